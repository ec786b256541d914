package format

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

var (
	utf8Mark    = []byte("\xef\xbb\xbf")
	xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']`)
)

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
	if bytes.IndexByte(text, 0) >= 0 {
		return &File{Path: path, Data: saved, Binary: true}, nil
	}
	text = bytes.TrimPrefix(text, utf8Mark)
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	return &File{Path: path, Data: norm.NFC.Bytes(text)}, nil
}

// isArchive knows zips, and the compound files of old Office versions.
func isArchive(saved []byte) bool {
	return bytes.HasPrefix(saved, []byte("PK\x03\x04")) || bytes.HasPrefix(saved, []byte("\xd0\xcf\x11\xe0"))
}

func toUTF8(saved []byte) ([]byte, error) {
	code, err := encodingOf(saved)
	if code == nil {
		return saved, err
	}
	text, err := code.NewDecoder().Bytes(saved)
	if err != nil {
		return nil, fmt.Errorf("cannot be decoded (%w); save it as UTF-8", err)
	}
	return text, nil
}

// encodingOf returns nil for UTF-8.
func encodingOf(saved []byte) (encoding.Encoding, error) {
	has := func(prefix string) bool { return bytes.HasPrefix(saved, []byte(prefix)) }
	wide := len(saved) >= 4
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return nil, errors.New("is saved as UTF-32; save it as UTF-8")
	case has("\xff\xfe"), wide && saved[0] != 0 && saved[1] == 0 && saved[2] != 0 && saved[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case has("\xfe\xff"), wide && saved[0] == 0 && saved[1] != 0 && saved[2] == 0 && saved[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	case utf8.Valid(saved):
		// An editor that saves as UTF-8 leaves an XML declaration as it was, and text in a legacy
		// code page is almost never valid UTF-8 by chance.
		return nil, nil
	case has(string(utf8Mark)):
		return nil, errors.New("is marked as UTF-8 but holds bytes that are not; save it again as UTF-8")
	}
	if declared := xmlEncoding.FindSubmatch(saved[:min(len(saved), 256)]); declared != nil {
		code, err := htmlindex.Get(string(declared[1]))
		if err != nil {
			return nil, fmt.Errorf("declares the unknown encoding %q; save it as UTF-8", declared[1])
		}
		if !bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
			return code, nil
		}
	}
	return charmap.Windows1252, nil
}

// Normal returns a name in the Unicode form that file content is given in.
func Normal(name string) string { return norm.NFC.String(name) }
