package project

import (
	"context"
	"slices"

	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/load"
	"github.com/modellint/modellint/internal/format/native"
)

// Foreign is a file in another tool's format that can be read.
type Foreign struct {
	Path   string
	Format *format.Format
	format.Links
}

// Files lists the wanted files below dir that git does not ignore, less those of installed packages.
func (p *Project) Files(dir string, wanted func(file string) bool) ([]string, error) {
	return p.walk(dir, func(file string) bool {
		return wanted(file) && (!isInstalled(file) || isInstalled(dir))
	})
}

func isInstalled(file string) bool { return matches("**/node_modules", file) }

// ForeignFiles finds the files below dir that are in the format of another tool.
func (p *Project) ForeignFiles(ctx context.Context, dir string) ([]Foreign, error) {
	names, err := p.Files(dir, load.MayBeForeign)
	if err != nil {
		return nil, err
	}
	files := make([]Foreign, len(names))
	err = Each(ctx, len(names), func(i int) { files[i] = p.recognise(ctx, names[i]) })
	return slices.DeleteFunc(files, func(f Foreign) bool { return f.Format == nil || f.Unrelated }), err
}

func (p *Project) recognise(ctx context.Context, name string) Foreign {
	found := Foreign{Path: name}
	file, err := format.ReadFile(p.FS, name, p.Limits)
	if err != nil {
		return found
	}
	kind := load.FormatOf(file)
	if kind == nil || kind == native.Format {
		return found
	}
	found.Format = kind
	if kind.Links != nil {
		// What is wrong with the file is reported when it is read as a model.
		unheard := &rule.Findings{}
		session := &format.Session{Context: ctx, Findings: unheard, Limits: p.Limits, Open: openNothing}
		rule.Guard(unheard, p.Limits, file.Start(), func() { found.Links = kind.Links(file, session) })
	}
	return found
}

func openNothing(source.Pos, string) (*format.File, error) { return nil, format.ErrAbsent }
