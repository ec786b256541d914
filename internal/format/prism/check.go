package prism

import (
	"maps"
	"slices"

	"github.com/modellint/modellint/internal/diag/phrase"
	"github.com/modellint/modellint/internal/solve/guarded"
)

// checkModel holds a file to those rules of PRISM that guarded commands as such do not have.
// Breaking one is almost always a slip that would change the figures.
func checkModel(program *guarded.Program) error {
	if len(program.Modules) == 0 {
		return guarded.Errorf(guarded.BadSyntax, program.Pos, "the model has no module")
	}
	owners, modules := map[string]*guarded.Module{}, map[string]bool{}
	for _, module := range program.Modules {
		if modules[module.Name] {
			return guarded.Errorf(guarded.RepeatedName, module.Pos, "there are two modules called %q; rename one", module.Name)
		}
		modules[module.Name] = true
		for _, v := range module.Variables {
			if other := owners[v.Name]; other != nil {
				return guarded.Errorf(guarded.RepeatedName, v.Pos, "the module %q already has a variable %q; rename one", other.Name, v.Name)
			}
			owners[v.Name] = module
		}
	}
	for _, v := range program.Variables() {
		if v.Initial != nil && program.Initial != nil {
			return guarded.Errorf(guarded.RepeatedName, v.Pos, "%q has an initial value, and there is an init block too; keep one of them", v.Name)
		}
	}
	actions := map[string]bool{}
	for _, module := range program.Modules {
		for _, command := range module.Commands {
			actions[command.Action] = true
			if err := checkOwnership(module, command, owners); err != nil {
				return err
			}
		}
	}
	return checkRewards(program.Rewards, actions)
}

func checkOwnership(module *guarded.Module, command *guarded.Command, owners map[string]*guarded.Module) error {
	for _, u := range command.Updates {
		for _, a := range u.Assignments {
			if owner := owners[a.Variable]; owner != nil && owner != module {
				return guarded.Errorf(guarded.BadType, a.Pos, "the module %q assigns %q, which belongs to %q; make it global, or synchronise the two",
					module.Name, a.Variable, owner.Name)
			}
		}
	}
	return nil
}

func checkRewards(all []*guarded.Rewards, actions map[string]bool) error {
	named := map[string]bool{}
	for _, rewards := range all {
		if rewards.Name != "" && named[rewards.Name] {
			return guarded.Errorf(guarded.RepeatedName, rewards.Pos, "there are two reward structures called %q; rename one", rewards.Name)
		}
		named[rewards.Name] = true
		for _, item := range rewards.Items {
			if item.Action != "" && !actions[item.Action] {
				delete(actions, "")
				return guarded.Errorf(guarded.UnknownName, item.Pos, "no command has the action %q%s",
					item.Action, phrase.Suggest(item.Action, slices.Sorted(maps.Keys(actions))))
			}
		}
	}
	return nil
}
