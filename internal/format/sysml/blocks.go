package sysml

import (
	"cmp"
	"slices"

	"github.com/modellint/modellint/internal/format/lower"
	"github.com/modellint/modellint/internal/format/sysml/syntax"
)

// block draws an if or a loop.
func (b *flowBuilder) block(e *element, in setting) span {
	exit := b.node(lower.Merge, "", e, in)
	branch := func(body *element, name string) span {
		inner := in
		b.placed[body], inner.place = true, in.place.Within(name)
		if isBlock(body) {
			return b.action(body, inner)
		}
		// Here a plain `probability` is that of taking the branch.
		figures := slices.DeleteFunc(b.figuresOf(body, lower.OnAction), func(f figure) bool { return lower.IsWord(nameOf(f.attribute), "probability") })
		return b.headed(body, b.keysFrom(figures, body, lower.OnAction, b.reasons), inner)
	}
	if e.Kind != syntax.If {
		return b.loop(e, branch(e.Body, "loop"), exit, in)
	}
	test := b.node(lower.Decision, cmp.Or(e.Name, e.Guard.Text), e, in)
	for i, body := range []*element{e.Body, e.Other} {
		guard := []string{"then", "else"}[i]
		if body == nil {
			b.way(test, exit, guard, e, nil)
			continue
		}
		drawn := branch(body, test.Name+": "+guard)
		b.way(test, drawn.first, guard, body, b.keysOf(body, lower.OnBranch, b.reasons).Get("probability"))
		b.Connect(drawn.last, exit, e.Pos)
	}
	return span{test, exit}
}

func (b *flowBuilder) loop(e *element, body span, exit *lower.Node, in setting) span {
	again := b.keysOf(e.Body, lower.OnLoop, b.reasons).Get("again")
	head := b.node(lower.Merge, "", e, in)
	head.Waits = true
	if e.Guard == nil {
		b.Connect(head, body.first, e.Pos)
	} else {
		test := b.node(lower.Decision, cmp.Or(e.Name, e.Guard.Text), e, in)
		b.Connect(head, test, e.Pos)
		b.way(test, body.first, "again", e.Body, again)
		b.way(test, exit, "exit", e, nil).Never = lower.AlwaysHolds(e.Guard.Text)
		again = nil
	}
	if e.Until == nil && (e.Guard != nil || again == nil) {
		b.Connect(body.last, head, e.Pos)
		return span{head, exit}
	}
	name := cmp.Or(e.Name, "loop")
	if e.Until != nil && (e.Guard != nil || e.Name == "") {
		name = e.Until.Text
	}
	test := b.node(lower.Decision, name, e, in)
	b.Connect(body.last, test, e.Pos)
	b.way(test, head, "again", e.Body, again)
	b.way(test, exit, "exit", e, nil).Never = e.Until != nil && e.Until.Text == "false"
	return span{head, exit}
}
