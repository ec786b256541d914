package space

import (
	"cmp"
	"slices"
	"strings"

	"github.com/modellint/modellint/internal/diag/limit"
	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/solve/guarded"
	"github.com/modellint/modellint/internal/solve/markov/compile"
)

// machine is a compiled program. It is not changed once built.
type machine struct {
	scope    *compile.Scope
	layout   layout
	discrete bool
	commands []command // those of one action are together, module by module
	urgent   []command // the most urgent first
	actions  []action
	heralds  commandSet
	guards   guardIndex
	most     int          // updates tried in one state
	mostBy   *limit.Limit // what sets it
	limits   limit.Values

	symmetries []copies
	variableAt []int32 // by bit of a packed state, if there are symmetries
}

type command struct {
	source   *guarded.Command
	guard    *compile.Term
	updates  []update
	shortcut *shortcut // or nil

	module string
	text   string
	action int // its place in machine.actions
	party  int // which of the action's modules has it
}

type update struct {
	weight      *compile.Term
	assignments []assignment
	cost        int
}

type assignment struct {
	field
	variable int
	value    *compile.Term
	source   *guarded.Assignment
}

// Validate checks a whole program's names and types, without exploring it.
func Validate(program *guarded.Program, limits limit.Values) error {
	m, err := newMachine(program, limits)
	if err != nil {
		return err
	}
	var conditions, numbers []*guarded.Expr
	for _, label := range program.Labels {
		conditions = append(conditions, guarded.Label(label.Name))
	}
	for _, rewards := range program.Rewards {
		for _, item := range rewards.Items {
			conditions, numbers = append(conditions, item.Guard), append(numbers, item.Value)
		}
	}
	for typ, expressions := range [][]*guarded.Expr{guarded.RealType: numbers, guarded.BoolType: conditions} {
		for _, e := range expressions {
			// A constant that only an unused label or reward needs may stay open.
			if _, err := m.scope.Typed(e, guarded.Type(typ)); err != nil && !guarded.IsFault(err, guarded.OpenConstant) {
				return err
			}
		}
	}
	return nil
}

func newMachine(program *guarded.Program, limits limit.Values) (*machine, error) {
	scope, err := compile.NewScope(program, limits)
	if err != nil {
		return nil, err
	}
	m := &machine{scope: scope, layout: newLayout(scope.Variables), discrete: program.Kind == guarded.DTMC, limits: limits}
	m.most, m.mostBy = limits.Of(limit.ChainTransitions)/8, limit.ChainTransitions // each takes that much more room before it is merged
	if states := mostWords(limits) / m.layout.words; states < m.most {
		m.most, m.mostBy = states, limit.ChainBytes
	}
	for _, module := range program.Modules {
		for _, source := range module.Commands {
			c, err := m.compile(source)
			if err != nil {
				return nil, err
			}
			c.module = module.Name
			m.commands = append(m.commands, c)
		}
	}
	// Sorting makes the numbering of states, and so all rounding, independent of the file's order.
	slices.SortStableFunc(m.commands, func(a, b command) int {
		return cmp.Or(strings.Compare(a.source.Action, b.source.Action), strings.Compare(a.module, b.module), strings.Compare(a.text, b.text))
	})
	m.separateUrgent()
	m.addSymmetries(program)
	if err := m.synchronise(); err != nil {
		return nil, err
	}
	if m.mostParties()*m.layout.words > mostWords(limits) {
		return nil, guarded.Errorf(guarded.TooLarge, program.Modules[0].Pos, "one step of the modules that synchronise is past %s", limits.Describe(limit.ChainBytes))
	}
	m.guards = newGuardIndex(m)
	m.chooseHeralds()
	m.addShortcuts()
	return m, nil
}

func (m *machine) compile(source *guarded.Command) (c command, err error) {
	c = command{source: source, text: source.String()}
	c.guard, err = m.scope.Typed(source.Guard, guarded.BoolType)
	if err != nil {
		return c, err
	}
	for _, u := range source.Updates {
		var compiled update
		compiled.weight, err = m.scope.Typed(cmp.Or(u.Weight, guarded.Int(1)), guarded.RealType)
		if err != nil {
			return c, err
		}
		assigned := map[string]bool{}
		for i, a := range u.Assignments {
			if assigned[a.Variable] {
				return c, guarded.Errorf(guarded.RepeatedName, a.Pos, "one update assigns %q twice", a.Variable)
			}
			assigned[a.Variable] = true
			next, err := m.compileAssignment(&u.Assignments[i])
			if err != nil {
				return c, err
			}
			compiled.assignments = append(compiled.assignments, next)
		}
		compiled.cost = compiled.work(m.layout.words)
		c.updates = append(c.updates, compiled)
	}
	return c, nil
}

func (m *machine) compileAssignment(a *guarded.Assignment) (assignment, error) {
	index := m.scope.Index(a.Variable)
	if index < 0 {
		var names []string
		for _, v := range m.scope.Variables {
			names = append(names, v.Name)
		}
		return assignment{}, guarded.Errorf(guarded.UnknownName, a.Pos, "there is no variable %q%s", a.Variable, phrase.Suggest(a.Variable, names))
	}
	value, err := m.scope.Typed(a.Value, m.scope.Variables[index].Type)
	return assignment{field: m.layout.fields[index], variable: index, value: value, source: a}, err
}
