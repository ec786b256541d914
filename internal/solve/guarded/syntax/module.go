package syntax

import (
	"math"

	"github.com/modellint/modellint/internal/solve/guarded"
)

func (p *parser) declaration(s *Source) {
	program := s.Program
	switch t := p.token; {
	case p.accept("global"):
		program.Globals = append(program.Globals, p.variable())
	case p.accept("module"):
		p.module(s)
	case p.accept("rewards"):
		program.Rewards = append(program.Rewards, p.rewards(t))
	case p.accept("init"):
		if program.Initial != nil {
			p.fail(guarded.RepeatedName, t.pos, "the initial states are given twice")
		}
		program.Initial = p.expression()
		p.expect("endinit")
	case t.is("system"):
		p.system(program)
	default:
		p.expected("const, formula, label, global, module, rewards or init")
	}
}

// system accepts only what it would mean to leave it out: all the modules, fully synchronised.
func (p *parser) system(program *guarded.Program) {
	pos, named := p.take().pos, map[string]bool{}
	for p.token.class == word {
		named[p.take().text] = true
		if !p.token.is("|") || !p.peek(1).is("|") {
			break
		}
		p.take()
		p.take()
	}
	whole := len(named) == len(program.Modules)
	for _, module := range program.Modules {
		whole = whole && named[module.Name]
	}
	if !whole || !p.accept("endsystem") {
		p.fail(guarded.Unsupported, pos, "a system block may only join all the modules before it with ||; rename actions in the modules instead")
	}
}

func (p *parser) module(s *Source) {
	name := p.expectClass(word, "the module's name")
	module := &guarded.Module{Name: name.text, Pos: name.pos}
	s.Program.Modules = append(s.Program.Modules, module)
	if p.accept("=") {
		s.Renamings = append(s.Renamings, p.renaming(module))
		p.expect("endmodule")
		return
	}
	for !p.accept("endmodule") {
		switch {
		case p.token.is("["):
			module.Commands = append(module.Commands, p.command())
		case p.token.class == word && p.peek(1).is(":"):
			module.Variables = append(module.Variables, p.variable())
		default:
			p.expected("a variable, a command or endmodule")
		}
	}
}

func (p *parser) renaming(module *guarded.Module) Renaming {
	r := Renaming{Module: module, Base: p.expectClass(word, "the module to copy").text, Names: map[string]string{}}
	p.expect("[")
	for more := true; more; more = p.accept(",") {
		old := p.expectClass(word, "a name to replace")
		if r.Names[old.text] != "" {
			p.fail(guarded.RepeatedName, old.pos, "%q is renamed twice", old.text)
		}
		p.expect("=")
		r.Names[old.text] = p.expectClass(word, "the new name").text
	}
	p.expect("]")
	return r
}

func (p *parser) variable() *guarded.Variable {
	name := p.expectClass(word, "the variable's name")
	v := &guarded.Variable{Name: name.text, Pos: name.pos}
	p.expect(":")
	unbounded := p.accept("int")
	switch {
	case unbounded:
		v.Low, v.High = guarded.Int(-math.MaxInt32), guarded.Int(math.MaxInt32)
	case p.accept("["):
		v.Low = p.expression()
		p.expect("..")
		v.High = p.expression()
		p.expect("]")
	case p.token.is("clock"):
		p.fail(guarded.Unsupported, p.token.pos, "clocks belong to timed automata (pta); only ctmc and dtmc models are analysed")
	case !p.accept("bool"):
		p.expected("a range such as [0..3], or bool")
	}
	if p.accept("init") {
		v.Initial = p.expression()
	} else if unbounded {
		v.Initial = guarded.Int(0)
	}
	p.terminator()
	return v
}

func (p *parser) action() (name string) {
	p.expect("[")
	if !p.token.is("]") {
		name = p.expectClass(word, `an action or "]"`).text
	}
	p.expect("]")
	return name
}

func (p *parser) command() *guarded.Command {
	c := &guarded.Command{Pos: p.token.pos}
	c.Action, c.Guard = p.action(), p.expression()
	p.expect("->")
	for more := true; more; more = p.accept("+") {
		var u guarded.Update
		if !p.token.is("true") && !(p.token.is("(") && p.peek(2).is("'")) {
			if p.token.is("[") {
				p.fail(guarded.Unsupported, p.token.pos, "intervals of probabilities are not supported; give one number")
			}
			u.Weight = p.expression()
			p.expect(":")
		}
		if !p.accept("true") {
			for more := true; more; more = p.accept("&") {
				u.Assignments = append(u.Assignments, p.assignment())
			}
		}
		c.Updates = append(c.Updates, u)
	}
	p.terminator()
	return c
}

func (p *parser) assignment() guarded.Assignment {
	if !p.accept("(") {
		p.expected("an update such as (x'=1), or true")
	}
	name := p.expectClass(word, "a variable")
	p.expect("'")
	p.expect("=")
	a := guarded.Assignment{Variable: name.text, Pos: name.pos, Value: p.expression()}
	p.expect(")")
	return a
}

func (p *parser) rewards(keyword token) *guarded.Rewards {
	r := &guarded.Rewards{Pos: keyword.pos}
	if p.token.class == quoted {
		r.Name = p.take().text
	}
	for !p.accept("endrewards") {
		item := guarded.Reward{Pos: p.token.pos, OnStep: p.token.is("[")}
		if item.OnStep {
			item.Action = p.action()
		}
		item.Guard = p.expression()
		p.expect(":")
		item.Value = p.expression()
		p.terminator()
		r.Items = append(r.Items, item)
	}
	return r
}
