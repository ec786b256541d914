package canvas

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/clipperhouse/uax29/v2/graphemes"
	"golang.org/x/text/width"
)

// longestText is the most characters of one text that a picture holds.
const longestText = 400

// Font is a way to set text.
type Font struct {
	Size  float64
	Bold  bool
	Color string
}

// The fonts.
var (
	Heading = Font{Size: 14, Bold: true, Color: Ink}
	Normal  = Font{Size: 12, Color: Ink}
	Small   = Font{Size: 11, Color: Grey}
	Tiny    = Font{Size: 9, Color: Ink}
)

// Line is one line of text.
type Line struct {
	Text string
	Font Font
}

// Block is lines of text, one below the other.
type Block []Line

// Plain makes any text one line of bounded length, with no character that XML forbids or that
// reorders what follows it.
func Plain(text string) string {
	var runes []rune
	for _, r := range text {
		switch {
		case len(runes) == longestText:
			return strings.TrimSpace(string(runes)) + "…"
		case unicode.IsSpace(r):
			if len(runes) > 0 && runes[len(runes)-1] != ' ' {
				runes = append(runes, ' ')
			}
		case unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Noncharacter_Code_Point):
			runes = append(runes, unicode.ReplacementChar)
		default:
			runes = append(runes, r)
		}
	}
	return strings.TrimSpace(string(runes))
}

// Width estimates the room that text takes. The viewer chooses the typeface, so it errs on the wide side.
func (f Font) Width(text string) float64 {
	hundredths := 0
	for clusters := graphemes.FromString(text); clusters.Next(); {
		for i, r := range clusters.Value() {
			if i == 0 || unicode.In(r, unicode.L, unicode.Mc) {
				hundredths += advance(r)
			}
		}
	}
	if f.Bold {
		hundredths += hundredths / 10
	}
	return math.Ceil(float64(hundredths) * f.Size / 100)
}

// advance is in hundredths of the font's size.
func advance(r rune) int {
	switch kind := width.LookupRune(r).Kind(); {
	case strings.ContainsRune(" ijltfrI.,:;'|!()[]/-", r):
		return 33
	case strings.ContainsRune("mwMW@%", r):
		return 98
	case r < utf8.RuneSelf && unicode.IsUpper(r), r == '&':
		return 76
	case r < utf8.RuneSelf:
		return 58
	case r >= 0x1F000:
		return 130
	case kind == width.EastAsianWide, kind == width.EastAsianFullwidth, unicode.IsUpper(r), strings.ContainsRune("æœжмфшщыюω", r):
		return 104
	case unicode.In(r, unicode.Latin, unicode.Cyrillic, unicode.Greek, unicode.Hebrew, unicode.Arabic, unicode.Thai):
		return 66
	}
	return 100
}

// Wrap breaks text into at most so many lines that fit the room. What is left over becomes an ellipsis.
func (f Font) Wrap(text string, room float64, most int) Block {
	var block Block
	for rest := Plain(text); rest != ""; {
		if len(block) == most-1 && f.Width(rest) > room {
			return append(block, Line{"…" + f.ending(rest, room-f.Width("…")), f})
		}
		end := f.lineEnd(rest, room)
		block, rest = append(block, Line{strings.TrimSpace(rest[:end]), f}), strings.TrimSpace(rest[end:])
	}
	return block
}

// ending returns as much of the end of text as fits, since that is where long paths differ.
func (f Font) ending(text string, room float64) string {
	excess := f.Width(text) - room
	for clusters := graphemes.FromString(text); clusters.Next(); {
		if excess <= f.Size && f.Width(text[clusters.Start():]) <= room {
			return text[clusters.Start():]
		}
		excess -= f.Width(clusters.Value())
	}
	return ""
}

// lineEnd prefers to break at a space, then after punctuation, then before a capital, and else anywhere.
func (f Font) lineEnd(text string, room float64) int {
	var breaks [4]int
	for clusters := graphemes.FromString(text); clusters.Next(); {
		start := clusters.Start()
		before, _ := utf8.DecodeLastRuneInString(text[:start])
		r, _ := utf8.DecodeRuneInString(text[start:])
		switch {
		case r == ' ':
			breaks[0] = start
		case strings.ContainsRune("._-/=+,、。", before) && !unicode.IsDigit(r):
			breaks[1] = start
		case unicode.IsLower(before) && unicode.IsUpper(r):
			breaks[2] = start
		}
		breaks[3] = start
		if start > 0 && f.Width(text[:clusters.End()]) > room {
			for _, end := range breaks {
				if end > start/3 {
					return end
				}
			}
		}
	}
	return len(text)
}

// Size is the room that the block takes.
func (b Block) Size() Size {
	var size Size
	for _, line := range b {
		size = Size{max(size.W, line.Font.Width(line.Text)), size.H + line.height()}
	}
	return size
}

// Texts returns the lines without their fonts.
func (b Block) Texts() []string {
	texts := make([]string, len(b))
	for i, line := range b {
		texts[i] = line.Text
	}
	return texts
}

func (l Line) height() float64 { return l.Font.Size + 3 }
