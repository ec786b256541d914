package xmi

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/modellint/modellint/internal/format/xmi/uml"
	"github.com/modellint/modellint/internal/model/document"
)

// variable is an attribute that holds a whole number or a truth value.
type variable struct {
	attribute *uml.Element
	home      *component
	truth     bool
	bounds    []int // the least and the greatest value, if they are given
	initial   string
	assigned  bool
	readers   []*document.Node
}

var (
	integerType = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:e?u?(?:int|integer|long|short|byte)\d*(?:_t)?|unsigned.*|(?:unlimited)?natural)\b`)
	})
	rangeText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(-?\d{1,9})\s*(?:\.\.|,)\s*(-?\d{1,9})`) })
)

// variableOf returns the variable for an attribute that a component has or inherits, or nil.
func (b *behaviors) variableOf(c *component, name string) *variable {
	for _, home := range c.chain() {
		for attribute := range home.class.Each("ownedAttribute") {
			if attribute.Name != name {
				continue
			}
			if _, seen := b.variables[attribute]; !seen {
				b.variables[attribute] = newVariable(attribute, home)
			}
			return b.variables[attribute]
		}
	}
	return nil
}

func newVariable(attribute *uml.Element, home *component) *variable {
	kind := strings.ToLower(attribute.Ref("type").Title())
	v := &variable{attribute: attribute, home: home, bounds: boundsOf(attribute), initial: strings.ToLower(attribute.Child("defaultValue").Value())}
	v.truth = strings.Contains(kind, "bool") || kind == "" && (v.initial == "true" || v.initial == "false")
	if !v.truth && v.bounds == nil && !integerType().MatchString(kind) && (kind != "" || !isLiteral(v.initial)) {
		return nil
	}
	if v.truth && (v.initial == "0" || v.initial == "1") {
		v.initial = strconv.FormatBool(v.initial == "1")
	}
	if v.initial != "" && !isLiteral(v.initial) {
		return nil
	}
	return v
}

func boundsOf(attribute *uml.Element) []int {
	written := attribute.Ref("type").Title()
	if tag := attribute.Tag("range"); tag != nil {
		written = tag.Value
	} else if high := attribute.Tag("max"); high != nil {
		written = "0.." + high.Value
		if low := attribute.Tag("min"); low != nil {
			written = low.Value + ".." + high.Value
		}
	}
	match := rangeText().FindStringSubmatch(written)
	if match == nil {
		return nil
	}
	low, _ := strconv.Atoi(match[1])
	high, _ := strconv.Atoi(match[2])
	return []int{low, high}
}

func isLiteral(value string) bool {
	_, err := strconv.Atoi(value)
	return err == nil || value == "true" || value == "false"
}

// declareRanged makes variables of the attributes that have a range, or that redefine an inherited
// one, whether or not a machine mentions them.
func (b *behaviors) declareRanged(c *component) {
	for attribute := range c.class.Each("ownedAttribute") {
		if attribute.Tag("range", "max") != nil || c.like.moves() && b.variableOf(c.like, attribute.Name) != nil {
			b.variableOf(c, attribute.Name)
		}
	}
}

// variableNames returns the names of the attributes that a guard could read.
func (b *behaviors) variableNames() map[string]bool {
	if b.guarded == nil {
		b.guarded = map[string]bool{}
		for _, m := range b.all {
			for _, class := range lineage(m.owner.class) {
				for attribute := range class.Each("ownedAttribute") {
					b.guarded[attribute.Name] = b.guarded[attribute.Name] || newVariable(attribute, nil) != nil
				}
			}
		}
	}
	return b.guarded
}

// writeVariables leaves the range of an integer blank where the drawing has none.
func (b *behaviors) writeVariables() {
	variables := slices.DeleteFunc(slices.Collect(maps.Values(b.variables)), func(v *variable) bool { return v == nil })
	slices.SortFunc(variables, func(a, b *variable) int { return cmp.Compare(a.attribute.Name, b.attribute.Name) })
	for _, v := range variables {
		inherited := b.variableOf(v.home.like, v.attribute.Name)
		if !v.assigned && v.readers == nil && v.bounds == nil && inherited == nil {
			continue
		}
		at := v.attribute.Pos()
		node := v.home.node.Child("variables", at).Child(v.attribute.Name, at)
		low, high := document.NewNull(at), document.NewNull(at)
		if constant, err := strconv.Atoi(v.initial); v.bounds == nil && !v.assigned && err == nil {
			v.bounds = []int{constant, constant}
		}
		if v.bounds != nil {
			low, high = document.NewInt(at, v.bounds[0]), document.NewInt(at, v.bounds[1])
		}
		if !v.truth && (inherited == nil || inherited.bounds == nil || boundsOf(v.attribute) != nil) {
			node.Set("range", document.NewList(at, low, high))
		}
		if number, err := strconv.Atoi(v.initial); err == nil {
			node.Set("initial", document.NewInt(at, number))
		} else if v.initial != "" {
			node.Set("initial", document.NewBool(at, v.initial == "true"))
		}
		for _, reader := range v.readers {
			if !v.assigned && v.initial == "" && v.bounds == nil {
				b.note(reader, v.attribute, "nothing gives %s a value; give it a default, or assign it in a transition")
			}
		}
	}
}
