package load

import (
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/format"
	"github.com/modellint/modellint/internal/format/native"
	"github.com/modellint/modellint/internal/model/document"
)

// readTogether reads a file with those of Options.Also. A native file includes them before its own
// includes. Any other is included among them by a model that has no file.
func (r *reader) readTogether(file *format.File) *document.Node {
	if len(r.options.Also) == 0 {
		return r.read(file)
	}
	if FormatOf(file) != native.Format {
		files := append([]string{file.Path}, r.options.Also...)
		slices.Sort(files)
		return r.withIncludes(including(document.NewMap(file.Start()), files, file))
	}
	r.within = []string{file.Path}
	defer func() { r.within = nil }()
	own := r.content(file)
	if own == nil {
		return nil
	}
	return r.withIncludes(including(own, r.options.Also, file))
}

// including returns own with the files added that its `include` lacks.
func including(own *document.Node, files []string, from *format.File) *document.Node {
	written := own.Get("include").Elements()
	listed := map[string]bool{}
	for _, entry := range written {
		name, _ := format.RelativeTo(from.Path, entry.Text) // a bad one is reported when it is opened
		listed[name] = true
	}
	list := document.NewList(from.Start())
	for _, file := range files {
		if !listed[file] {
			list.Items = append(list.Items, document.NewString(from.Start(), PathFrom(from.Path, file)))
		}
	}
	list.Items = append(list.Items, written...)
	return own.Without("include").Set("include", list)
}

// PathFrom returns the path by which one file names another.
func PathFrom(from, to string) string {
	up := ""
	for dir := path.Dir(from); dir != "."; dir = path.Dir(dir) {
		if rest, below := strings.CutPrefix(to, dir+"/"); below {
			return up + rest
		}
		up += "../"
	}
	return up + to
}
