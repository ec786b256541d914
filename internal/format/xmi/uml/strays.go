package uml

import "cmp"

// gatherStrays moves each edge and transition into the behaviour that its ends stand in. Several
// tools write them elsewhere: in a package, in a node, or all together in one nameless behaviour.
func (f *file) gatherStrays() {
	var strays []*Element
	home := map[*Element]*Element{}
	f.root.Walk(func(e *Element) bool {
		var at, belongs *Element
		switch {
		case e.IsEdge():
			at, belongs = e.Activity(), cmp.Or(activityOfEnd(e.Ref("source")), activityOfEnd(e.Ref("target")))
		case e.IsTransition():
			at, belongs = e.Machine(), cmp.Or(machineOfEnd(e.Ref("source")), machineOfEnd(e.Ref("target")))
		}
		if belongs != nil && belongs != at && belongs.file == f {
			strays = append(strays, e)
			home[e] = belongs
		}
		return !e.foreign
	})
	move(strays, home)
}

func activityOfEnd(end *Element) *Element {
	if !end.IsNode() && !end.IsPin() {
		return nil
	}
	return end.Activity()
}

func machineOfEnd(end *Element) *Element {
	// The entry points of a submachine are used from outside it.
	if !end.IsVertex() || end.Role == "connectionPoint" && end.Parent.IsMachine() {
		return nil
	}
	return end.Machine()
}
