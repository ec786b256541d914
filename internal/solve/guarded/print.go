package guarded

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// How tightly PRISM's operators bind, from the loosest.
const (
	bindsIf = iota + 1
	bindsImplies
	bindsIff
	bindsOr
	bindsAnd
	bindsNot
	bindsEquality
	bindsOrder
	bindsSum
	bindsProduct
	bindsSign
	bindsAtom
)

var operators = [...]struct {
	symbol string
	binds  int
}{
	OpIf: {"?", bindsIf}, OpImplies: {"=>", bindsImplies}, OpIff: {"<=>", bindsIff},
	OpOr: {"|", bindsOr}, OpAnd: {"&", bindsAnd}, OpNot: {"!", bindsNot},
	OpEq: {"=", bindsEquality}, OpNe: {"!=", bindsEquality},
	OpLt: {"<", bindsOrder}, OpLe: {"<=", bindsOrder}, OpGt: {">", bindsOrder}, OpGe: {">=", bindsOrder},
	OpAdd: {"+", bindsSum}, OpSub: {"-", bindsSum}, OpMul: {"*", bindsProduct}, OpDiv: {"/", bindsProduct},
	OpNeg: {"-", bindsSign},
	OpMin: {symbol: "min"}, OpMax: {symbol: "max"}, OpFloor: {symbol: "floor"}, OpCeil: {symbol: "ceil"},
	OpRound: {symbol: "round"}, OpPow: {symbol: "pow"}, OpMod: {symbol: "mod"}, OpLog: {symbol: "log"},
	OpFilter: {symbol: "filter"},
}

// String gives the operator's symbol, or the function's name.
func (op Op) String() string { return operators[op].symbol }

// String writes the expression in PRISM's syntax, with its names as they are.
func (e *Expr) String() string { return e.within(0) }

// within writes the expression, in parentheses if it binds less tightly than its place needs.
func (e *Expr) within(needs int) string {
	binds := operators[e.Op].binds
	switch {
	case e.Op <= OpReal && e.Number < 0:
		binds = bindsSign
	case binds == 0:
		binds = bindsAtom
	}
	if binds < needs {
		return "(" + e.text(binds) + ")"
	}
	return e.text(binds)
}

func (e *Expr) text(binds int) string {
	switch e.Op {
	case OpInt:
		return strconv.FormatFloat(e.Number, 'f', 0, 64)
	case OpReal:
		return realText(e.Number)
	case OpBool:
		return strconv.FormatBool(e.Number != 0)
	case OpName:
		return e.Name
	case OpLabel:
		return `"` + e.Name + `"`
	case OpQuery:
		return e.Query.String()
	case OpFilter:
		return "filter(" + e.Name + ", " + joined(e.Args, ", ", 0) + ")"
	case OpNot, OpNeg:
		return e.Op.String() + e.Args[0].within(bindsAtom)
	case OpIf:
		return e.Args[0].within(binds+1) + " ? " + joined(e.Args[1:], " : ", binds+1)
	case OpOr:
		return joined(e.Args, " | ", bindsAnd+1)
	case OpAnd, OpImplies, OpIff:
		return joined(e.Args, " "+e.Op.String()+" ", binds+1)
	case OpEq, OpNe, OpLt, OpLe, OpGt, OpGe:
		return joined(e.Args, e.Op.String(), bindsSum)
	case OpAdd, OpSub, OpMul, OpDiv:
		return e.Args[0].within(binds) + e.Op.String() + e.Args[1].within(binds+1)
	}
	return e.Op.String() + "(" + joined(e.Args, ", ", 0) + ")"
}

func joined(args []*Expr, separator string, needs int) string {
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = arg.within(needs)
	}
	return strings.Join(texts, separator)
}

// realText reads back as the same number, and as a real one.
func realText(number float64) string {
	if math.IsInf(number, 0) {
		return "(" + strconv.Itoa(int(math.Copysign(1, number))) + "/0)"
	}
	format := byte('g')
	if size := math.Abs(number); size >= 1 && size < 1e15 {
		format = 'f'
	}
	text := strconv.FormatFloat(number, format, -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return text
}

// String writes the query in PRISM's syntax.
func (q *Query) String() string {
	head := "P"
	switch {
	case q.Measure == LongRun:
		head = "S"
	case q.Measure == TimeToReach:
		head = "T"
	case q.Rewards != "":
		head = `R{"` + q.Rewards + `"}`
	case q.RewardsIndex != nil:
		head = "R{" + q.RewardsIndex.String() + "}"
	case q.Measure.UsesRewards():
		head = "R"
	}
	if q.Threshold == nil {
		return head + "=? [ " + q.body() + " ]"
	}
	return head + q.Relation.String() + q.Threshold.within(bindsAtom) + " [ " + q.body() + " ]"
}

func (q *Query) body() string {
	switch q.Measure {
	case LongRun:
		return q.Right.String()
	case RewardUpTo:
		return "C" + q.window()
	case RewardAt:
		return "I=" + q.To.within(bindsAtom)
	case RewardLongRun:
		return "S"
	}
	letter := [...]string{Next: "X", Until: "U", Eventually: "F", Globally: "G", WeakUntil: "W", Release: "R",
		RewardToReach: "F", TimeToReach: "F"}[q.Measure]
	text := letter + q.window() + " " + q.Right.String()
	if q.Left != nil {
		return q.Left.String() + " " + text
	}
	return text
}

func (q *Query) window() string {
	switch {
	case q.From != nil && q.To != nil:
		return "[" + q.From.String() + "," + q.To.String() + "]"
	case q.From != nil && q.FromStrict:
		return ">" + timeText(q.From)
	case q.From != nil:
		return ">=" + timeText(q.From)
	case q.To != nil && q.ToStrict:
		return "<" + timeText(q.To)
	case q.To != nil:
		return "<=" + timeText(q.To)
	}
	return ""
}

// timeText keeps a name from reading as a function of the operand that follows it.
func timeText(time *Expr) string {
	if time.Op <= OpReal && time.Number >= 0 {
		return time.String()
	}
	return "(" + time.String() + ")"
}

// String writes the command in PRISM's syntax.
func (c *Command) String() string {
	updates := make([]string, len(c.Updates))
	for i, u := range c.Updates {
		assignments := make([]string, len(u.Assignments))
		for j, a := range u.Assignments {
			assignments[j] = "(" + a.Variable + "'=" + a.Value.String() + ")"
		}
		updates[i] = cmp.Or(strings.Join(assignments, " & "), "true")
		if u.Weight != nil || len(c.Updates) > 1 {
			updates[i] = cmp.Or(u.Weight, Int(1)).within(bindsSum) + " : " + updates[i]
		}
	}
	return "[" + c.Action + "] " + c.Guard.String() + " -> " + strings.Join(updates, " + ") + ";"
}
