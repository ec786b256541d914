package canvas

import (
	"strings"
	"testing"
)

func TestWrap(t *testing.T) {
	for text, want := range map[string]string{
		"the pump fails to start on demand": "the pump fails to|start on demand",
		"Station.Channel[1].Detector":       "Station.Channel[1].|Detector",
		"MainCoolantPumpBearing":            "MainCoolantPump|Bearing",
		"主冷却水ポンプの軸受が焼き付く":                   "主冷却水ポンプの軸|受が焼き付く",
		"a\n\tb\x00\u202e":                  "a b\uFFFD\uFFFD",
		"  ":                                "",
	} {
		if got := strings.Join(Normal.Wrap(text, 116, 3).Texts(), "|"); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestWhatDoesNotFitKeepsItsEnd(t *testing.T) {
	block := Normal.Wrap(strings.Repeat("Level.", 50)+"Valve", 116, 3)
	if last := block[len(block)-1].Text; len(block) != 3 || block.Size().W > 116 || !strings.HasPrefix(last, "…") || !strings.HasSuffix(last, "Valve") {
		t.Errorf("got %q", block.Texts())
	}
}

func TestALetterKeepsItsAccents(t *testing.T) {
	for _, line := range Normal.Wrap(strings.Repeat("e\u0301", 60), 50, 20) {
		if !strings.HasPrefix(line.Text, "e") {
			t.Errorf("a line starts with an accent: %q", line.Text)
		}
	}
}
