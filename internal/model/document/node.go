// Package document holds a model as written: a tree of maps, lists and scalars with positions,
// in the shape of the native format. Every reader of system models produces one, so that
// including, converting and comparing are each written once for all formats.
package document

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/modellint/modellint/internal/diag/source"
)

// Kind is the type of a node.
type Kind uint8

// The kinds of node.
const (
	Null Kind = iota
	String
	Number
	Bool
	List
	Map
)

// Node is one value. The methods that only read accept a nil node, which is an absent value.
type Node struct {
	Kind   Kind
	Broken bool // an error was already reported in or below it

	Pos     source.Pos
	Text    string  // a scalar, as written
	Items   []*Node // of a list
	Entries []Entry // of a map, in the order written; add to them with Set

	index map[string]int
}

// Entry is one key of a map and its value.
type Entry struct {
	Key   string
	Pos   source.Pos // of the key
	Value *Node
}

// indexedFrom is the size at which a map's keys are hashed rather than scanned.
const indexedFrom = 12

// NewMap returns an empty map.
func NewMap(pos source.Pos) *Node { return &Node{Kind: Map, Pos: pos} }

// NewList returns a list of the items.
func NewList(pos source.Pos, items ...*Node) *Node { return &Node{Kind: List, Pos: pos, Items: items} }

// NewString returns a name, a text, or a quantity with its unit.
func NewString(pos source.Pos, text string) *Node { return &Node{Kind: String, Pos: pos, Text: text} }

// NewNumber returns a finite number.
func NewNumber(pos source.Pos, value float64) *Node {
	return &Node{Kind: Number, Pos: pos, Text: strconv.FormatFloat(value, 'g', -1, 64)}
}

// NewInt returns a whole number.
func NewInt(pos source.Pos, value int) *Node {
	return &Node{Kind: Number, Pos: pos, Text: strconv.Itoa(value)}
}

// NewBool returns true or false.
func NewBool(pos source.Pos, value bool) *Node {
	return &Node{Kind: Bool, Pos: pos, Text: strconv.FormatBool(value)}
}

// NewNull returns a blank, which in place of a number means that it is still to be given.
func NewNull(pos source.Pos) *Node { return &Node{Kind: Null, Pos: pos} }

// Is reports whether the node is present and of that kind.
func (n *Node) Is(kind Kind) bool { return n != nil && n.Kind == kind }

// IsScalar reports whether the node is a string, a number or a boolean.
func (n *Node) IsScalar() bool { return n.Is(String) || n.Is(Number) || n.Is(Bool) }

// Fields returns the entries of a map, and nothing for any other node.
func (n *Node) Fields() []Entry {
	if n == nil {
		return nil
	}
	return n.Entries
}

// Elements returns the items of a list, and nothing for any other node.
func (n *Node) Elements() []*Node {
	if n == nil {
		return nil
	}
	return n.Items
}

// Keys returns the keys of a map in the order written.
func (n *Node) Keys() []string {
	keys := make([]string, 0, len(n.Fields()))
	for _, entry := range n.Fields() {
		keys = append(keys, entry.Key)
	}
	return keys
}

// Entry looks a key up in a map.
func (n *Node) Entry(key string) (Entry, bool) {
	if i := n.find(key); i >= 0 {
		return n.Entries[i], true
	}
	return Entry{}, false
}

// Get follows keys down through maps, and returns nil where one is absent.
func (n *Node) Get(keys ...string) *Node {
	for _, key := range keys {
		entry, _ := n.Entry(key)
		n = entry.Value
	}
	return n
}

// Set gives a key its value, at the value's position, and returns the map.
func (n *Node) Set(key string, value *Node) *Node {
	n.Put(Entry{Key: key, Pos: value.Pos, Value: value})
	return n
}

// Put adds an entry to a map, or replaces the one with its key.
func (n *Node) Put(entry Entry) {
	if i := n.find(entry.Key); i >= 0 {
		n.Entries[i] = entry
		return
	}
	n.Entries = append(n.Entries, entry)
	if n.index != nil {
		n.index[entry.Key] = len(n.Entries) - 1
	} else if len(n.Entries) >= indexedFrom {
		n.index = make(map[string]int, 2*len(n.Entries))
		for i, e := range n.Entries {
			n.index[e.Key] = i
		}
	}
}

// Child returns the map under a key, adding an empty one at pos if there is none.
func (n *Node) Child(key string, pos source.Pos) *Node {
	child := n.Get(key)
	if !child.Is(Map) {
		child = NewMap(pos)
		n.Set(key, child)
	}
	return child
}

// Append adds an item to the list under a key, starting the list if there is none.
func (n *Node) Append(key string, item *Node) {
	list := n.Get(key)
	if !list.Is(List) {
		list = NewList(item.Pos)
		n.Set(key, list)
	}
	list.Items = append(list.Items, item)
}

// SortKeys puts the entries of a map in the order of their keys. Any other node stays as it is.
func (n *Node) SortKeys() {
	byKey := func(a, b Entry) int { return strings.Compare(a.Key, b.Key) }
	if slices.IsSortedFunc(n.Fields(), byKey) {
		return
	}
	slices.SortFunc(n.Entries, byKey)
	for i := 0; n.index != nil && i < len(n.Entries); i++ {
		n.index[n.Entries[i].Key] = i
	}
}

// Without returns a copy of a map that lacks the keys. The values are shared.
func (n *Node) Without(keys ...string) *Node {
	rest := &Node{Kind: Map, Pos: n.Pos, Broken: n.Broken}
	if !slices.ContainsFunc(keys, func(key string) bool { return n.find(key) >= 0 }) {
		rest.Entries, rest.index = slices.Clone(n.Entries), maps.Clone(n.index)
		return rest
	}
	for _, entry := range n.Entries {
		if !slices.Contains(keys, entry.Key) {
			rest.Put(entry)
		}
	}
	return rest
}

// Size counts the values in a node, itself included. A long text counts as several.
func (n *Node) Size() int {
	const bytesPerValue = 128
	size := 1 + len(n.Text)/bytesPerValue
	for _, item := range n.Items {
		size += item.Size()
	}
	for _, entry := range n.Entries {
		size += len(entry.Key)/bytesPerValue + entry.Value.Size()
	}
	return size
}

// Equal reports whether two nodes say the same, wherever they stand and in whatever order of keys.
func (n *Node) Equal(other *Node) bool {
	if n == nil || other == nil {
		return n == other
	}
	return n.Kind == other.Kind && n.Text == other.Text && slices.EqualFunc(n.Items, other.Items, (*Node).Equal) && len(n.Entries) == len(other.Entries) &&
		!slices.ContainsFunc(n.Entries, func(entry Entry) bool { return !entry.Value.Equal(other.Get(entry.Key)) })
}

func (n *Node) find(key string) int {
	if n == nil {
		return -1
	}
	if n.index != nil {
		if i, ok := n.index[key]; ok {
			return i
		}
		return -1
	}
	for i := range n.Entries {
		if n.Entries[i].Key == key {
			return i
		}
	}
	return -1
}
