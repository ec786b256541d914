package csv

import (
	"regexp"
	"strings"
	"sync"
)

// A spreadsheet runs a cell that starts like a formula, and rewrites one that looks like a number, a
// date or a truth value. An apostrophe in front keeps it text. Text that already has apostrophes
// there gets one more, so that taking one away always restores it.
var (
	notKeptAsText = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^'*(\s*[=+\-@＝＋－＠#]|[\d.(][\d\s.,:/%()e+\-]*$|(true|false)$|err:\d|` +
			`(\d+[ \-/])?(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)[ \-/]?\d*$)`)
	})

	// A spreadsheet that expects another separator starts cells in the middle of ours.
	formulaWithin = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`([;\t\n])('*[=+\-@])`) })
	guardWithin   = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`([;\t\n])'('*[=+\-@])`) })
)

func guard(text string) string {
	if strings.ContainsAny(text, ";\t\n") {
		text = formulaWithin().ReplaceAllString(text, "$1'$2")
	}
	if notKeptAsText().MatchString(text) {
		return "'" + text
	}
	return text
}

func unguard(text string) string {
	if !strings.Contains(text, "'") {
		return text
	}
	if text[0] == '\'' && notKeptAsText().MatchString(text) {
		text = text[1:]
	}
	return guardWithin().ReplaceAllString(text, "$1$2")
}
