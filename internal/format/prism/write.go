package prism

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/modellint/modellint/internal/solve/guarded"
)

// WriteModel writes a program as a model file. It takes the properties too, so that the two files agree on all names.
func WriteModel(out io.Writer, program *guarded.Program, properties []guarded.Property) error {
	program = program.Timed()
	w := &writer{dialect: newDialect(program, properties)}
	w.comment("", program.Comment)
	w.line("", "%s", program.Kind)
	w.constants()
	w.definitions(program.Formulas, "formula %s = %s;", w.value)
	w.globals()
	for _, module := range program.Modules {
		if err := w.writeModule(module); err != nil {
			return err
		}
	}
	if len(program.Modules) == 0 {
		w.paragraph()
		w.line("", "module %s\nendmodule", "nothing_moves")
	}
	w.paragraph()
	if program.Initial != nil {
		w.line("", "init %s endinit", w.expr(program.Initial))
	}
	w.definitions(program.Labels, `label "%s" = %s;`, w.label)
	for _, rewards := range w.program.Rewards {
		w.writeRewards(rewards)
	}
	return w.flush(out)
}

// WriteProperties writes the property file that goes with WriteModel's file.
func WriteProperties(out io.Writer, program *guarded.Program, properties []guarded.Property) error {
	w := &writer{dialect: newDialect(program.Timed(), properties)}
	for _, p := range properties {
		w.paragraph()
		w.comment("", p.Comment)
		w.line("", `"%s": %s;`, w.property(p.Name), w.expr(p.Formula))
	}
	return w.flush(out)
}

type writer struct {
	*dialect
	text strings.Builder
	gap  bool
}

func (w *writer) flush(out io.Writer) error {
	_, err := io.WriteString(out, w.text.String())
	return err
}

// paragraph puts a blank line before whatever comes next.
func (w *writer) paragraph() { w.gap = w.text.Len() > 0 }

func (w *writer) line(indent, format string, args ...any) {
	if w.gap {
		w.text.WriteByte('\n')
	}
	w.gap = false
	fmt.Fprintf(&w.text, indent+format+"\n", args...)
}

// comment keeps a model's text inside the comment, whatever it holds.
func (w *writer) comment(indent, text string) {
	for line := range strings.Lines(text) {
		w.line(indent, "%s", strings.TrimSpace("// "+strings.Map(func(r rune) rune {
			if !unicode.IsGraphic(r) {
				return ' '
			}
			return r
		}, line)))
	}
}

func (w *writer) constants() {
	w.paragraph()
	for _, c := range w.program.Constants {
		w.comment("", c.Comment)
		if c.Value == nil {
			w.line("", "const %s %s;", c.Type, w.value(c.Name))
		} else {
			w.line("", "const %s %s = %s;", c.Type, w.value(c.Name), w.expr(c.Value))
		}
	}
}

func (w *writer) definitions(all []*guarded.Definition, format string, name func(string) string) {
	w.paragraph()
	for _, d := range all {
		w.comment("", d.Comment)
		w.line("", format, name(d.Name), w.expr(d.Value))
	}
}

func (w *writer) globals() {
	w.paragraph()
	for i, v := range w.program.Variables() {
		if i < len(w.program.Globals) || w.shared[v.Name] {
			w.variable("", "global ", v)
		}
	}
}

func (w *writer) variable(indent, keyword string, v *guarded.Variable) {
	domain := "bool"
	if v.Low != nil {
		domain = fmt.Sprintf("[%s..%s]", w.expr(v.Low), w.expr(v.High))
	}
	if v.Initial != nil {
		domain += " init " + w.expr(v.Initial).String()
	}
	w.comment(indent, v.Comment)
	w.line(indent, "%s%s : %s;", keyword, w.value(v.Name), domain)
}

func (w *writer) writeModule(m *guarded.Module) error {
	w.paragraph()
	w.comment("", m.Comment)
	w.line("", "module %s", w.module(m.Name))
	for _, v := range m.Variables {
		if !w.shared[v.Name] {
			w.variable("  ", "", v)
		}
	}
	for _, c := range m.Commands {
		legal, err := w.command(c)
		if err != nil {
			return err
		}
		w.comment("  ", c.Comment)
		w.line("  ", "%s", legal)
	}
	w.line("", "endmodule")
	return nil
}

func (w *writer) writeRewards(r *guarded.Rewards) {
	w.paragraph()
	if r.Name == "" {
		w.line("", "rewards")
	} else {
		w.line("", `rewards "%s"`, w.rewards(r.Name))
	}
	for _, item := range r.Items {
		action := ""
		if item.OnStep {
			action = "[" + w.action(item.Action) + "] "
		}
		w.line("  ", "%s%s : %s;", action, w.expr(item.Guard), w.expr(item.Value))
	}
	w.line("", "endrewards")
}
