package testkit

import (
	"strconv"
	"strings"
)

// Series repeats a text, with each @ numbered from 0 and each ^ numbered one higher.
func Series(count int, text string) string {
	var all strings.Builder
	for i := range count {
		all.WriteString(strings.ReplaceAll(strings.ReplaceAll(text, "@", strconv.Itoa(i)), "^", strconv.Itoa(i+1)))
	}
	return all.String()
}

// List is a Series with commas between its items.
func List(count int, item string) string { return strings.TrimSuffix(Series(count, item+", "), ", ") }
