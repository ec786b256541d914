// Fingerprint door (Liu, Ma, He and Shao). Most of the numbers are illustrative.
package FingerprintDoor {
    private import ScalarValues::*;
    private import DoorParts::*;

    part def Employee { attribute probability : Real = 0.8; }
    part def Visitor { attribute probability : Real = 0.2; }

    part def Door {
        part control : Control {
            perform unlock.wake;
            perform unlock.permit;
            perform unlock.refuse;
        }
        part reader : Fingerprints {
            perform unlock.scan;
            perform unlock.identify;
        }
        part database : Database;
        part lock : Lock;

        allocate unlock.'look-up' to database;
        allocate unlock.open to lock;
    }

    use case unlock {
        subject door : Door;
        actor employee : Employee { attribute :>> probability = 0.9; }
        actor visitor : Visitor { attribute :>> probability = 0.5; }

        first start;
        then action wake;
        then action scan;
        then action identify;
        then action 'look-up' { out found : Boolean; }
        then decide known;
            if 'look-up'.found then permit { attribute probability : Real = 0.9; }
            else refuse;

        action permit;
        then action open;
        action refuse;
    }

    use case enrol {
        subject door : Door;
        actor employee : Employee { attribute :>> probability = 0.1; }
        actor visitor : Visitor { attribute :>> probability = 0.5; }
        attribute isNew : Boolean;

        message request from visitor to door.control;
        then message capture from door.control to door.reader;
        then message find from door.reader to door.database;
        then if isNew {
            attribute probability : Real = 0.8;
            message absent from door.database to door.reader;
            then message store from door.reader to door.database;
            then message stored from door.database to door.control;
        } else {
            message refused from door.database to door.control;
        }
    }
}
