package load_test

import (
	"strings"
	"testing"

	"github.com/modellint/modellint/internal/modeltest"
)

func TestALongTableIsValidatedLikeAShortOne(t *testing.T) {
	const head = "components: {R: {failures: [open]}}\ngroups:\n  G:\n    members: [R]\n    cases:\n"
	const valid = "      - {faults: [R.open], effect: x}\n"
	for _, odd := range []string{
		"{faults: [R.open], efect: x}", "{faults: R.open, effect: x}", "{faults: [[R.open]], effect: x}",
		`{faults: [""], effect: x}`, "{faults: [R.open], effect: [x]}", "R.open", "{faults: [R.open], notes: {a: b}}",
	} {
		short := modeltest.Analyze(t, head+valid+"      - "+odd+"\n"+valid)
		long := modeltest.Analyze(t, head+valid+"      - "+odd+"\n"+strings.Repeat(valid, 1500))
		shortCases, longCases := short.Model.Groups.Get("G").Cases, long.Model.Groups.Get("G").Cases
		if short.Unread != long.Unread || short.Unread && short.Report() != long.Report() || len(longCases) != len(shortCases)+1499 {
			t.Errorf("%s in a short table gives\n%s\nand among %d cases\n%s", odd, short.Report(), len(longCases), long.Report())
		}
	}
}
