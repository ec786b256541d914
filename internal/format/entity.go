package format

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Entity returns the character for what stands between & and ; in XML. It knows only XML's own
// five names and numbers, so no reader ever resolves an entity that a file declares.
func Entity(name string) (character rune, known bool) {
	switch name {
	case "lt":
		return '<', true
	case "gt":
		return '>', true
	case "amp":
		return '&', true
	case "quot":
		return '"', true
	case "apos":
		return '\'', true
	}
	digits, numeric := strings.CutPrefix(name, "#")
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 21)
	return rune(code), numeric && err == nil && code > 0 && utf8.ValidRune(rune(code))
}
