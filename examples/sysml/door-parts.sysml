package DoorParts {
    private import ScalarValues::*;

    abstract part def Device { attribute reliability : Real; }

    part def Control :> Device { attribute :>> reliability = 0.99; }
    part def Fingerprints :> Device { attribute :>> reliability = 0.85; }
    part def Database :> Device { attribute :>> reliability = 0.95; }
    part def Lock :> Device { attribute :>> reliability = 0.9; }
}
