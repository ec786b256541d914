package csv

import (
	"strings"

	"github.com/modellint/modellint/internal/model/document"
)

// betweenFaults parts the faults in one cell. A name that holds one of these is quoted inside the cell.
const betweenFaults = ",;\n"

// appendFaults stops once there are more than most.
func appendFaults(faults []*document.Node, c cell, most int) []*document.Node {
	rest, at := unguard(c.text), c.pos
	if strings.HasPrefix(rest, "[") && strings.HasSuffix(rest, "]") && !strings.ContainsAny(rest[1:len(rest)-1], "[]") {
		rest, at = rest[1:len(rest)-1], after(at, "[")
	}
	for rest != "" && len(faults) <= most {
		start := strings.TrimLeftFunc(rest, func(r rune) bool { return isBlank(r) || strings.ContainsRune(betweenFaults, r) })
		at = after(at, rest[:len(rest)-len(start)])
		name, length := nextFault(start)
		if fault := newCell(name, at); fault.text != "" {
			faults = append(faults, document.NewString(fault.pos, fault.text))
		}
		rest, at = start[length:], after(at, start[:length])
	}
	return faults
}

func nextFault(text string) (name string, length int) {
	if strings.HasPrefix(text, `"`) {
		if name, length, closed := unquote(text); closed {
			return name, length
		}
	}
	length = strings.IndexAny(text, betweenFaults)
	if length < 0 {
		length = len(text)
	}
	return text[:length], length
}

func joinFaults(faults []string) string {
	written := make([]string, len(faults))
	for i, name := range faults {
		written[i] = name
		if strings.ContainsAny(name, betweenFaults) || strings.HasPrefix(name, `"`) || strings.HasPrefix(name, "[") {
			written[i] = quote(name)
		}
	}
	return strings.Join(written, ", ")
}

func quote(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }
