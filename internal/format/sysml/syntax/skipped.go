package syntax

import "slices"

// isSkipped knows the declarations that no analysis reads.
func isSkipped(kind Kind) bool {
	switch kind {
	case "requirement", "concern", "constraint", "calc", "objective", "satisfy", "verify", "frame", "stakeholder",
		"view", "viewpoint", "rendering", "render", "expose", "filter", "dependency", "enum", "interface", "connection", "port":
		return true
	}
	return false
}

// bearsOnResults knows the words that begin what an analysis reads, wherever it stands.
func (t token) bearsOnResults() bool {
	return t.is("part", "item", "action", "state", "perform", "exhibit", "include", "allocate", "allocation",
		"message", "event", "transition", "succession", "first", "then", "actor", "package", "import", "alias")
}

func (t token) mayGiveValue() bool { return t.is("attribute", ":>>", "redefines", "@", "metadata") }

// excuse marks the last problem as Skipped if nothing that an analysis reads was lost with the member
// that began at start, and that the parser has just passed. member is nil for a result or a comment.
func (p *parser) excuse(owner, member *Element, start int) {
	lost := p.tokens[start:p.at]
	if p.failed || len(lost) == 0 || slices.ContainsFunc(lost, func(t token) bool { return t.hidesText }) {
		return
	}
	if p.peek().kind == endOfFile && (owner.Owner != nil || !lost[len(lost)-1].is(";", "}")) {
		return // a brace may be open
	}
	if !isDispensable(owner, member, lost) {
		return
	}
	if member != nil { // or another declaration could take a part of its value, or an inherited one, for the value
		member.Value = &Expr{Op: Opaque, Pos: member.Pos}
	}
	p.problems[len(p.problems)-1].Skipped = true
	p.skipped++
}

func isDispensable(owner, member *Element, lost []token) bool {
	if liesInSkipped(owner) {
		declares := len(lost) > 1 && lost[0].bearsOnResults() && (lost[1].kind == nameToken || lost[1].kind == keywordToken)
		return !declares && (member == nil || member.Kind != Import)
	}
	if slices.ContainsFunc(lost, token.bearsOnResults) || slices.ContainsFunc(lost[1:], token.mayGiveValue) {
		return false
	}
	if member == nil {
		return endsInResult(owner.Kind) && owner.Kind != UseCase
	}
	return isSkipped(member.Kind) || member.Has(Result)
}

// liesInSkipped reports whether the members of an element are read by no analysis.
func liesInSkipped(e *Element) bool {
	for ; e != nil; e = e.Owner {
		if isSkipped(e.Kind) || e.Has(Result) {
			return true
		}
		if e.Kind != Plain && e.Kind != Attribute && e.Kind != Metadata && e.Kind != "subject" {
			return false
		}
	}
	return false
}
