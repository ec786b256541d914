package uml

import (
	"fmt"
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/algo/slab"
	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/rule"
	"github.com/modellint/modellint/internal/diag/source"
	"github.com/modellint/modellint/internal/format"
)

// Model is one XMI file and the files under the root that it refers to.
type Model struct {
	// Damage lists what a merge has broken, apart from references.
	Damage []Damage

	// Comments lists the failure data that comments hold, which is not read.
	Comments []Mention

	// Partial says that a file which holds part of the model itself could not be read.
	Partial bool

	session *format.Session
	files   []*file
	byPath  map[string]*file

	elements   slab.Slab[Element]
	attributes slab.Slab[attribute]

	// The budgets that are drawn on too often to be looked up each time.
	steps, elementCount, attributeCount *format.Budget
}

// Mention is the name of a number in a free text.
type Mention struct {
	Name string
	Pos  source.Pos
}

type file struct {
	model  *Model
	path   string
	packed bool
	own    bool
	tool   string
	root   *Element

	// problem says why the file could not be read, as the end of a sentence about it.
	problem string

	ids       int // how many elements have one
	byID      map[string]*Element
	twins     [][2]*Element     // elements with one id, the first and a later one
	ambiguous map[string]bool   // ids that different elements have
	outsiders map[string]string // ids of what is not read, with their names
	stubs     map[string]*Element

	passedOver map[*Element][]*Element // the profiles in each element, which a path counts though they are not read
	steps      map[step][]*Element
}

// Read reads a file and those that it refers to. It returns nil after a finding if there is no model to be had.
// It, and all work on the elements, must run in the session's Exit.
func Read(f *format.File, session *format.Session) *Model {
	m := &Model{session: session, byPath: map[string]*file{}, steps: session.Budget(limit.XMISteps),
		elementCount: session.Budget(limit.XMIElements), attributeCount: session.Budget(limit.XMIAttributes)}
	first, refused := m.add(f)
	if refused != nil {
		session.Findings.Add(refused.Rule, refused.Pos, "%s", refused.Message)
		return nil
	}
	for i := 0; i < len(m.files); i++ {
		m.openReferenced(m.files[i])
	}
	m.own(first)
	for _, each := range m.files {
		m.findDamage(each)
		each.readStereotypes()
		each.readAnnotations()
		each.readEnterpriseArchitect()
		each.readMagicDraw()
		each.readStarUML()
		each.readVisualParadigm()
		each.gatherStrays()
	}
	return m
}

// Roots returns the element above everything in each file, starting with the file that was asked for.
func (m *Model) Roots() []*Element {
	roots := make([]*Element, len(m.files))
	for i, f := range m.files {
		roots[i] = f.root
	}
	return roots
}

func (m *Model) add(saved *format.File) (*file, *rule.Finding) {
	f := &file{model: m, path: saved.Path, packed: saved.Binary,
		ambiguous: map[string]bool{}, outsiders: map[string]string{}, stubs: map[string]*Element{},
		passedOver: map[*Element][]*Element{}, steps: map[step][]*Element{}}
	f.root = &Element{place: place{page: &page{file: f}}}
	var refused *rule.Finding
	if f.packed {
		refused = m.parseZip(f, saved)
	} else {
		f.root.line, f.root.column = 1, 1
		refused = m.parse(f, saved, source.Member{})
	}
	if refused != nil {
		return nil, refused
	}
	if !slices.ContainsFunc(f.root.Children, func(e *Element) bool { return e.Kind != "" && !e.foreign }) {
		return nil, &rule.Finding{Rule: rule.UnsupportedXMI, Pos: f.root.Pos(),
			Message: "the file is XMI but holds no UML or SysML model; name the file that the tool exported the model to"}
	}
	f.byID = make(map[string]*Element, f.ids)
	f.index(f.root)
	m.files = append(m.files, f)
	m.byPath[f.path] = f
	return f, nil
}

// index notes the ids of an element and of those below it.
func (f *file) index(e *Element) {
	if e.id != "" && !e.link {
		if first := f.byID[e.id]; first != nil {
			f.twins = append(f.twins, [2]*Element{first, e})
		} else {
			f.byID[e.id] = e
		}
	}
	for _, child := range e.Children {
		f.index(child)
	}
}

// links visits the elements of a file that point out of it. The target is empty for a library.
func (f *file) links(visit func(link *Element, target string)) {
	var walk func(*Element)
	walk = func(e *Element) {
		for _, child := range e.Children {
			if !child.link {
				walk(child)
			} else if target, _ := f.locate(child.attribute("href")); target != f.path {
				visit(child, target)
			}
		}
	}
	walk(f.root)
}

// locate splits an href into a path from the root and an id. The path is empty for a tool's library.
func (f *file) locate(href string) (target, id string) {
	f.root.Spend(stepsPerHref + len(href))
	name, id, _ := strings.Cut(href, "#")
	id, _, _ = strings.Cut(id, "?") // Rational Software Architect adds the name
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	if project, ok := strings.CutPrefix(name, "platform:/resource/"); ok {
		return f.inWorkspace(project), id
	}
	switch {
	case name == "", f.byID[id] != nil && strings.Contains(name, "?resource="):
		return f.path, id
	case isMagicDrawLibrary(name):
		return "", id
	case isAbsolute(name):
		return name, id
	case strings.Contains(name, "?resource="), strings.Contains(name, ":/"):
		return "", id
	}
	return path.Join(path.Dir(f.path), strings.ReplaceAll(name, `\`, "/")), id
}

// isAbsolute knows the paths that only hold on the machine where the model was drawn.
func isAbsolute(name string) bool {
	return strings.HasPrefix(name, "file:") || strings.IndexAny(name, `/\`) == 0 || strings.IndexByte(name, ':') == 1
}

func (m *Model) openReferenced(from *file) {
	first := map[string]*Element{}
	from.links(func(link *Element, target string) {
		if target != "" && first[target] == nil {
			first[target] = link
			if len(first) > m.session.Limits.Of(limit.Files) {
				link.Refuse(limit.Files)
			}
		}
	})
	for _, target := range slices.Sorted(maps.Keys(first)) {
		if m.byPath[target] == nil {
			if problem := m.open(from, first[target], target); problem != "" {
				m.byPath[target] = &file{path: target, problem: problem}
			}
		}
	}
}

func (m *Model) open(from *file, link *Element, target string) (problem string) {
	if len(m.byPath) >= m.session.Limits.Of(limit.Files) {
		link.Refuse(limit.Files)
	}
	if isAbsolute(target) {
		return "is named by its place on one machine; move it into the repository, and refer to it by a relative path"
	}
	saved, err := m.session.Open(link.Pos(), relative(from.path, target))
	if err != nil {
		return err.Error()
	}
	if known := m.byPath[saved.Path]; known != nil {
		m.byPath[target] = known
		return ""
	}
	if !Recognises(saved) {
		return "is not XMI"
	}
	f, refused := m.add(saved)
	if refused != nil {
		return fmt.Sprintf("cannot be read (%s: %s)", refused.Pos, refused.Message)
	}
	m.byPath[target] = f
	return ""
}

// relative returns the way from one file to another, both given from the root.
func relative(from, to string) string {
	up := ""
	for dir := path.Dir(from); dir != "." && dir != "/"; dir = path.Dir(dir) {
		if rest, ok := strings.CutPrefix(to, dir+"/"); ok {
			return up + rest
		}
		up += "../"
	}
	return up + to
}

// own marks a file as part of the model, with those that its packages are stored in.
func (m *Model) own(f *file) {
	if f.own {
		return
	}
	f.own = true
	f.links(func(link *Element, target string) {
		if link.Role != "packagedElement" && link.Role != "nestedClassifier" && link.Role != "ownedBehavior" || isRhapsodyBuild(target) {
			return
		}
		unit := m.byPath[target]
		if target == "" {
			m.noteElsewhere(link)
			return
		}
		if unit.problem != "" {
			m.Partial = true
			m.session.Findings.Add(rule.UnreadableFile, link.Pos(), "part of the model is stored in %q, which %s", target, unit.problem)
			return
		}
		m.own(unit)
	})
}

// noteElsewhere speaks of a part of the model that is stored where only the tool can find it.
// MagicDraw lists the projects that one uses in this way, and those are no part of it.
func (m *Model) noteElsewhere(link *Element) {
	if href := link.attribute("href"); !strings.Contains(href, "?resource=") && !isMagicDrawLibrary(href) {
		m.session.Findings.Add(rule.Untranslated, link.Pos(),
			"part of the model is stored at %.200q, which is never fetched; move it into the repository, and refer to it by a relative path", href)
	}
}
