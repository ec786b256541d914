package xmi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/xmi/uml"
)

// index lists the elements of a model by what they are, and follows relations backwards.
// Only classifiers are listed from the files that the model merely refers to.
type index struct {
	packages, classifiers, activities, interactions, machines []*uml.Element
	actors, useCases, constraints, tagged                     []*uml.Element

	associations []*uml.Element
	valued       []*uml.Element                  // the attributes and slots that have a value
	worded       []*uml.Element                  // those whose name or text may hold a number
	dependencies map[*uml.Element][]*uml.Element // by client and by supplier
	needsOf      map[*uml.Element][]*uml.Element // dependencies by client alone
	methods      map[*uml.Element][]*uml.Element // by operation
	called       map[*uml.Element]bool           // the activities that something may call
	partsOfType  map[*uml.Element]int
	machineNamed map[string][]*uml.Element
	recursion    *lower.Recursion[*uml.Element]
}

func newIndex(model *uml.Model) *index {
	x := &index{partsOfType: map[*uml.Element]int{}, called: map[*uml.Element]bool{}, machineNamed: map[string][]*uml.Element{},
		needsOf: map[*uml.Element][]*uml.Element{}, dependencies: map[*uml.Element][]*uml.Element{}, methods: map[*uml.Element][]*uml.Element{}}
	for _, root := range model.Roots() {
		root.Walk(func(e *uml.Element) bool {
			x.addRelation(e)
			if e.Own() {
				x.addOwn(e)
			}
			return e.Role != "ownedTemplateSignature"
		})
	}
	x.recursion = lower.NewRecursion(x.behaviorsUsedBy)
	return x
}

func (x *index) addRelation(e *uml.Element) {
	if e.IsBlock() || e.Is("Interface", "InstanceSpecification") {
		define(&x.classifiers, e)
	}
	switch {
	case e.Is("Association", "AssociationClass", "CommunicationPath"):
		x.associations = append(x.associations, e)
	case isPart(e):
		e.Count(limit.XMIDefinitions)
		x.partsOfType[e.Ref("type")]++
	case e.IsDependency():
		for _, client := range e.Refs("client") {
			x.needsOf[client] = append(x.needsOf[client], e)
		}
		for _, end := range slices.Concat(e.Refs("client"), e.Refs("supplier")) {
			x.dependencies[end] = append(x.dependencies[end], e)
		}
	case e.IsActivity():
		if operation := e.Ref("specification"); operation != nil {
			x.methods[operation], x.called[e] = append(x.methods[operation], e), true
		}
	case e.IsAction(), e.IsEdge(), e.Is("Operation"):
		for _, role := range []string{"behavior", "method", "source", "target"} {
			for _, target := range e.Refs(role) {
				if target.IsActivity() {
					x.called[target] = true
				}
			}
		}
	}
}

func (x *index) addOwn(e *uml.Element) {
	if len(e.Applications()) > 0 {
		x.tagged = append(x.tagged, e)
	}
	if e.Role == "slot" || e.Role == "ownedAttribute" && e.Child("defaultValue") != nil {
		x.valued = append(x.valued, e)
	}
	if e.Is("Constraint") && !e.Has("Hazard") && e.Role != "guard" || strings.ContainsAny(e.Name, "=:") {
		x.worded = append(x.worded, e)
	}
	switch {
	case e.Is("Model", "Package"):
		x.packages = append(x.packages, e)
	case e.IsActivity() && !belongsToMachine(e):
		define(&x.activities, e)
	case e.Is("Interaction"):
		define(&x.interactions, e)
	case e.IsMachine():
		define(&x.machines, e)
		x.machineNamed[e.Name] = append(x.machineNamed[e.Name], e)
	case e.Is("Actor"):
		define(&x.actors, e)
	case e.Is("UseCase"):
		define(&x.useCases, e)
	case e.Has("Hazard") && e.Is("Constraint"):
		define(&x.constraints, e)
	}
}

// define lists an element that becomes one of the model's own, and so costs far more than any other.
func define(list *[]*uml.Element, e *uml.Element) {
	e.Count(limit.XMIDefinitions)
	*list = append(*list, e)
}

// belongsToMachine reports whether an activity is only the wrapper of what a transition or a state does.
func belongsToMachine(activity *uml.Element) bool {
	if !slices.Contains([]string{"effect", "entry", "exit", "doActivity"}, activity.Role) {
		return false
	}
	return !slices.ContainsFunc(activity.Children, func(e *uml.Element) bool {
		return (e.IsAction() || e.IsStructured()) && !e.Is("CallOperationAction", "SendSignalAction")
	})
}

// sortedByLook orders elements by their names, places and contents, and never by ids or by the order of the file.
func sortedByLook(elements []*uml.Element) []*uml.Element {
	if len(elements) < 2 {
		return slices.Clone(elements)
	}
	looks := map[*uml.Element]uint64{}
	lookOf := func(e *uml.Element) uint64 {
		if looks[e] == 0 {
			looks[e] = look(e)
		}
		return looks[e]
	}
	// Sorting places, with the place as the last resort, is stable and far quicker than a stable sort.
	places := make([]int, len(elements))
	for i := range places {
		places[i] = i
	}
	slices.SortFunc(places, func(i, j int) int {
		if order := strings.Compare(elements[i].Name, elements[j].Name); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(lookOf(elements[i]), lookOf(elements[j])), i-j)
	})
	sorted := make([]*uml.Element, len(elements))
	for i, place := range places {
		sorted[i] = elements[place]
	}
	return sorted
}

// look is a hash of an element's place, content and neighbours.
func look(e *uml.Element) uint64 {
	return content(e) + lower.Hash(e.Path())
}

func content(e *uml.Element) uint64 {
	texts := []string{e.Kind, e.Name, e.Get("value"), e.Get("body"), e.Get("kind"), e.Get("upper"),
		e.Ref("type").Title(), e.Ref("general").Title(), e.Ref("source").Title(), e.Ref("target").Title()}
	spendOnTexts(e, texts...)
	sum := lower.Hash(texts...)
	for _, tag := range e.Tags() {
		if len(tag.Targets()) == 0 && isNumberTag(tag) {
			sum += lower.Hash(tag.Name, tag.Value)
		}
	}
	e.Walk(func(child *uml.Element) bool {
		sum += content(child) * 31
		return false
	})
	return sum
}

// distinct returns the values in their order, each once.
func distinct[T comparable](values []T) []T {
	seen := make(map[T]bool, len(values))
	var kept []T
	for _, value := range values {
		if !seen[value] {
			seen[value] = true
			kept = append(kept, value)
		}
	}
	return kept
}
