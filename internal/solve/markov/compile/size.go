package compile

// Size counts a term's operators and operands, with its formulas written out. No evaluation takes more steps.
func (t *Term) Size() int { return t.size }
