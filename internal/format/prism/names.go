package prism

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// reserved holds PRISM's keywords, functions and built-in labels.
const reserved = " A bool C ceil clock const csg ctmc ctmdp deadlock double dtmc E endinit endinvariant endmodule endobservables" +
	" endplayer endrewards endsystem F false filter floor formula func G global I init int invariant label log lts max maxmax maxmin" +
	" mdp min minmax minmin mod module nondeterministic observable observables of P player Pmax Pmaxmax Pmaxmin Pmin Pminmax Pminmin" +
	" pomdp popta pow prob probabilistic pta R rate rewards Rmax Rmaxmax Rmaxmin Rmin Rminmax Rminmin round S smg stochastic system T true U W X "

// namespace turns the model's own names into distinct identifiers, as close to them as it can.
type namespace struct{ taken map[string]bool }

// assign gives identifiers to one kind of name. Those that already are one keep it, and the result
// does not depend on the order.
func (n *namespace) assign(names []string) func(string) string {
	if n.taken == nil {
		n.taken = map[string]bool{}
	}
	identifiers := map[string]string{"": ""}
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	for _, unchanged := range []bool{true, false} {
		for _, name := range names {
			base := identifier(name)
			if name == "" || (base == name) != unchanged {
				continue
			}
			chosen := base
			for number := 2; n.taken[chosen]; number++ {
				chosen = base + "_" + strconv.Itoa(number)
			}
			n.taken[chosen], identifiers[name] = true, chosen
		}
	}
	return func(name string) string { return cmp.Or(identifiers[name], name) }
}

func identifier(name string) string {
	name = strings.NewReplacer("(", "", ")", "").Replace(name)
	id := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r): // the accent of a letter
			return -1
		case r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)):
			return r
		}
		return '_'
	}, norm.NFD.String(name))
	switch {
	case id == "" || unicode.IsDigit(rune(id[0])):
		return "_" + id
	case strings.Contains(reserved, " "+id+" "):
		return id + "_"
	}
	return id
}
