package format

import (
	"bytes"
	"errors"
	"fmt"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/modellint/modellint/internal/diag/limit"
)

const byteOrderMark = "\ufeff"

// EncodingError says that a file cannot be decoded from some line on.
// It reads as the end of a sentence about the file.
type EncodingError struct {
	Line    int
	problem string
}

func (e *EncodingError) Error() string { return e.problem }

// undecodable returns the error for what follows before. The problem has a %d for the line.
func undecodable(before []byte, problem string, args ...any) error {
	line := 1 + max(bytes.Count(before, []byte("\n")), bytes.Count(before, []byte("\r")))
	return &EncodingError{Line: line, problem: fmt.Sprintf(problem, append([]any{line}, args...)...)}
}

// NewFile decodes a file as people save it. It is the one place where encodings are handled.
// The error reads as the end of a sentence about the file.
func NewFile(path string, saved []byte) (*File, error) {
	if isArchive(saved) {
		return &File{Path: path, Data: saved, Binary: true}, nil
	}
	text, err := toUTF8(saved)
	if err != nil {
		return nil, err
	}
	// Files that were joined keep their marks, and DOS ends a file with Ctrl-Z.
	text = bytes.TrimSuffix(bytes.TrimPrefix(text, []byte(byteOrderMark)), []byte("\x1a"))
	for _, change := range [][2]string{{byteOrderMark, ""}, {"\r\n", "\n"}, {"\r", "\n"}} {
		if bytes.Contains(text, []byte(change[0])) {
			text = bytes.ReplaceAll(text, []byte(change[0]), []byte(change[1]))
		}
	}
	return &File{Path: path, Data: norm.NFC.Bytes(text)}, nil
}

// TooLarge is the error for a file past the limit that it describes.
type TooLarge string

func (e TooLarge) Error() string { return "is past " + string(e) }

// NewFileWithin is NewFile for a file that may be hostile. ASCII costs next to nothing to decode, but
// other text is converted and normalised at some tens of megabytes a second.
func NewFileWithin(path string, saved []byte, limits limit.Values) (*File, error) {
	if most := limits.Of(limit.WideBytes); len(saved) > most && !isArchive(saved) {
		for _, b := range saved {
			most -= int(b >> 7)
		}
		if most < 0 {
			return nil, TooLarge(limits.Describe(limit.WideBytes))
		}
	}
	return NewFile(path, saved)
}

// isArchive knows zips, and the compound files of old Office versions.
func isArchive(saved []byte) bool {
	return bytes.HasPrefix(saved, []byte("PK\x03\x04")) || bytes.HasPrefix(saved, []byte("\xd0\xcf\x11\xe0"))
}

func toUTF8(saved []byte) ([]byte, error) {
	if bytes.HasPrefix(saved, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(saved, []byte("\x00\x00\xfe\xff")) {
		return nil, errors.New("is saved as UTF-32; save it as UTF-8")
	}
	if high, wide := highByteOfUTF16(saved); wide {
		return fromUTF16(saved, high)
	}
	if at := bytes.IndexByte(saved, 0); at >= 0 {
		return nil, undecodable(saved[:at], notText)
	}
	// An editor that saves as UTF-8 leaves an XML declaration as it was, and text in a legacy code
	// page is almost never valid UTF-8 by chance. Only ISO-2022-JP, with its escapes, always is.
	isUTF8 := utf8.Valid(saved)
	if isUTF8 && !bytes.Contains(saved, []byte("\x1b$")) {
		return saved, nil
	}
	if label := declaredEncoding(saved); label != "" {
		return fromDeclared(saved, label)
	}
	if isUTF8 {
		return saved, nil
	}
	if err := checkWestern(saved); err != nil {
		return nil, err
	}
	return fromCodePage(saved, charmap.Windows1252), nil
}

const notText = "holds a zero byte on line %d, so it is not text, or not all in one encoding; save it as UTF-8"

// highByteOfUTF16 tells which byte of each pair is the high one, if the text is in UTF-16. With no
// byte-order mark, that is the one that is zero in the ASCII which every format is full of.
func highByteOfUTF16(saved []byte) (high int, wide bool) {
	switch {
	case bytes.HasPrefix(saved, []byte("\xfe\xff")):
		return 0, true
	case bytes.HasPrefix(saved, []byte("\xff\xfe")):
		return 1, true
	}
	const sampled = 1024
	sample := saved[:min(len(saved), sampled)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	if zeros[1] > zeros[0] {
		high = 1
	}
	return high, zeros[high] > len(sample)/16 && zeros[high] > 4*zeros[1-high]
}

// fromUTF16 refuses what the library's decoder would replace, by which two names could become one.
func fromUTF16(saved []byte, high int) ([]byte, error) {
	const broken = "breaks off as UTF-16 on line %d, as when text in another encoding is added to a file; save it as UTF-8"
	next := func() rune {
		if len(saved) < 2 {
			return -1
		}
		unit := rune(saved[high])<<8 | rune(saved[1-high])
		saved = saved[2:]
		return unit
	}
	text := make([]byte, 0, len(saved)/2)
	for len(saved) > 0 {
		r := next()
		if utf16.IsSurrogate(r) {
			r = utf16.DecodeRune(r, next())
			if r == utf8.RuneError {
				return nil, undecodable(text, broken)
			}
		}
		switch r {
		case -1:
			return nil, undecodable(text, broken)
		case 0:
			return nil, undecodable(text, notText)
		}
		text = utf8.AppendRune(text, r)
	}
	return text, nil
}

// Normal returns a name in the Unicode form that file content is given in.
func Normal(name string) string { return norm.NFC.String(name) }

// IsNamePart reports whether a character can stand inside a name that has no quotes. Indic scripts
// and Thai write vowels as marks, and Persian has joiners within its words.
func IsNamePart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || r >= utf8.RuneSelf && (unicode.IsMark(r) || r == '\u200c' || r == '\u200d')
}
