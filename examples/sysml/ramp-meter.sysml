// Ramp meter control cycle (Dickerson, Roslan and Ji). The probabilities are illustrative.
package RampMeter {
    private import ScalarValues::*;

    enum def Mode { fixedTime; responsive; collaborative; }

    action def 'control-cycle' {
        first start;
        then action collect { attribute failureProbability : Real = 1e-3; }
        then fork split;
            then analyze;
            then 'send';

        action analyze { attribute failureProbability : Real = 2e-4; }
        then sync;

        action 'send' { attribute failureProbability : Real = 5e-4; }
        then action instruct {
            attribute failureProbability : Real = 2e-3;
            attribute external : Boolean = true;
        }
        then action receive { attribute failureProbability : Real = 5e-4; }
        then sync;

        join sync;
        then action select {
            out chosen : Mode;
            attribute failureProbability : Real = 1e-4;
        }
        then decide mode;
            if select.chosen == Mode::fixedTime then 'run-fixed' { attribute probability : Real = 0.2; }
            if select.chosen == Mode::responsive then 'run-responsive' { attribute probability : Real = 0.5; }
            else 'run-collaborative';

        action 'run-fixed' { attribute failureProbability : Real = 1e-4; }
        then implemented;
        action 'run-responsive' { attribute failureProbability : Real = 4e-4; }
        then implemented;
        action 'run-collaborative' { attribute failureProbability : Real = 9e-4; }
        then implemented;

        merge implemented;
        then action control { attribute failureProbability : Real = 3e-4; }
        then done;
    }
}
