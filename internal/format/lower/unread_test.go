package lower_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/format/lower"
)

func TestASlipIsTakenForItsTag(t *testing.T) {
	for tag, slips := range map[string]string{
		"failureRate":        "falureRate failureRtae faliureRate failure_rat failurreRatte FailuerRate",
		"failureProbability": "falureProbability failurePorbability failureProbablty",
		"probability":        "probabilty probablity porbability propability",
		"reliability":        "reliabilty realiability relaibility",
		"MTBF":               "MTFB MBTF TMBF mtfb",
		"MTTR":               "MTRT",
		"lambda":             "lamda lambad",
		"commonCause":        "comonCause",
	} {
		for slip := range strings.FieldsSeq(slips) {
			if got := lower.Misspelt(slip); got != tag {
				t.Errorf("%s is taken for %q, want %s", slip, got, tag)
			}
		}
	}
}

func TestOrdinaryAttributesAreNoFailureData(t *testing.T) {
	const ordinary = "date state mass rate baudRate fillRate failureDate failureState failureType portability readability liability " +
		"attr mtu bit fitness profit bestFit sessionTime emissionTime reportTime deltaFactor lambda1 failCount top needs"
	for name := range strings.FieldsSeq(ordinary) {
		if lower.MayBeFailureData(name, "5") {
			t.Errorf("%s = 5 is taken for failure data", name)
		}
	}
}

func TestWhatMayBeFailureData(t *testing.T) {
	for name, value := range map[string]string{
		"MTBF_hours": "5", "lambdaDU": "2e-7", "PFDavg": "0.001", "PFH": "1e-8", "FIT_value": "40", "wear": "3 FPMH", "faultRate": "2",
		"unavailability": "0.01", "diagnosticCoverage": "90%", "pFail": "0.01", "rate": "2 furlongs", "PDF": "1e-3",
	} {
		if !lower.MayBeFailureData(name, value) {
			t.Errorf("%s = %s is not taken for failure data", name, value)
		}
	}
}
