package uml

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
)

// Recognises reports whether a file is XMI, or a MagicDraw project.
func Recognises(f *format.File) bool {
	if f.Binary {
		return bytes.HasPrefix(f.Data, []byte("PK")) && (strings.HasSuffix(strings.ToLower(f.Path), ".mdzip") ||
			bytes.Contains(f.Data, []byte("com.nomagic.")) || bytes.Contains(f.Data, []byte(".mdxml")))
	}
	if !bytes.HasPrefix(bytes.TrimSpace(f.Data), []byte("<")) {
		return false
	}
	head := f.Data[:min(len(f.Data), 1<<14)]
	return slices.ContainsFunc([]string{"xmlns:xmi", "omg.org/XMI", "omg.org/spec/XMI", "xmi.version", "<xmi:XMI", "<uml:Model"},
		func(mark string) bool { return bytes.Contains(head, []byte(mark)) })
}

// isModelMember tells a project's own model from its options, diagrams, the proxies of other projects
// and what macOS adds to a zip.
func isModelMember(member *zip.File) bool {
	name := member.Name
	return name == "com.nomagic.magicdraw.uml_model.model" || name == "com.nomagic.magicdraw.uml_model.shared_model" ||
		strings.HasSuffix(name, ".mdxml") && !strings.HasPrefix(name, "__MACOSX/")
}

// parseZip parses the members of a MagicDraw project that hold its model.
func (m *Model) parseZip(f *file, saved *format.File) *rule.Finding {
	refuse := func(r *rule.Rule, message string, args ...any) *rule.Finding {
		return &rule.Finding{Rule: r, Pos: f.root.Pos(), Message: fmt.Sprintf(message, args...)}
	}
	// The library would make an entry for each of these marks before it could be asked how many there are.
	m.session.Budget(limit.ZipMembers).Draw(bytes.Count(saved.Data, []byte("PK\x01\x02")), f.root.Pos)
	archive, err := zip.NewReader(bytes.NewReader(saved.Data), int64(len(saved.Data)))
	if err != nil {
		return refuse(rule.Syntax, "the zip is damaged or cut off (%v); save the project again", err)
	}
	if !slices.ContainsFunc(archive.File, isModelMember) {
		return refuse(rule.UnsupportedXMI, "the zip holds no MagicDraw model; save the project as .mdzip, or export it as XMI")
	}
	for _, member := range archive.File {
		if !isModelMember(member) {
			continue
		}
		m.session.Budget(limit.UnpackedBytes).Draw(int(min(member.UncompressedSize64, math.MaxInt/2)), f.root.Pos)
		data, err := unpack(member)
		if err != nil {
			return refuse(rule.Syntax, "%q in the zip cannot be unpacked (%v); save the project again", member.Name, err)
		}
		m.session.Budget(limit.WideBytes).Draw(wideBytes(data), f.root.Pos)
		text, err := format.NewFile(member.Name, data)
		if err != nil {
			return refuse(rule.Syntax, "%q in the zip %v", member.Name, err)
		}
		if refused := m.parse(f, text, source.MemberNamed(member.Name)); refused != nil {
			return refused
		}
	}
	return nil
}

// wideBytes counts the bytes other than ASCII, which are slow to decode. A zip is one file to their limit.
func wideBytes(data []byte) (count int) {
	for _, b := range data {
		count += int(b >> 7)
	}
	return count
}

func unpack(member *zip.File) ([]byte, error) {
	reader, err := member.Open()
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	data := make([]byte, member.UncompressedSize64)
	if _, err := io.ReadFull(reader, data); err != nil {
		return nil, err
	}
	// Reading on checks the sum, and fails at once if the member holds more than its header says.
	_, err = io.Copy(io.Discard, reader)
	return data, err
}
