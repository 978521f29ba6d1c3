package plan

import (
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A Filter is a half of a rule, or a part of one, that the stages do not ensure.
type Filter struct {
	Half *twolc.Half
	// Centre may stand only in the sites if the half restricts, and otherwise never there.
	Centre *regex.Expr
	// Sites are united. Where they cannot say it, Marked is the condition, over symbols and Here.
	Sites  []Sites
	Marked *regex.Expr
	// After is the number of stages that precede it.
	After int
	// Example is a string of pairs that it rejects and the stages let through, or nil.
	Example []int

	automaton *dfa.DFA // over symbols
}

// Rules returns the rules that f comes from.
func (f *Filter) Rules() (rules []*twolc.Rule) {
	for _, v := range f.Half.Variants {
		rules = AddRules(rules, v.Rule)
	}
	return rules
}

// Filter returns the whole of a half as a filter.
func (t *Tape) Filter(half *twolc.Half) *Filter {
	first := half.Variants[0]
	f := &Filter{Half: half, Centre: t.Pool.Letters(half.Targets), Sites: t.SitesOfAll(half.Variants)}
	switch {
	case first.Long != nil:
		// Unless the edges are letters, no centre can have one, and the peers know .#. only in a context.
		f.Centre = t.Translate(t.Pool.Map(t.Forbidden(first, half.Arrow), func(letters dfa.Set) *regex.Expr { return t.Pool.Letters(letters.And(t.All)) }), first.Sees)
	case half.Arrow == syntax.Coerces && t.IsInsertion(first.Centre):
		f.Centre = t.Pool.Option(f.Centre)
	}
	if len(half.Yields) > 0 {
		t.yield(f)
	}
	return f
}

// yield takes out of a filter the contexts that win over it.
func (t *Tape) yield(f *Filter) {
	for _, winner := range f.Half.Yields {
		f.Sites[0].Exceptions = append(f.Sites[0].Exceptions, t.sitesOf(winner.Variants[0]).Contexts...)
	}
	want := f.Half.Places.Lift(t.Space.Here+1, func(symbol int) int {
		switch {
		case symbol == t.Space.Here:
			return t.Here
		case t.All.Has(symbol) && !t.Unseen.Has(symbol):
			return symbol
		}
		return dfa.None
	})
	seen := t.All.Minus(t.Unseen).With(t.Space.Here)
	if !dfa.Disagreement(t.budget, want, t.Condition(f.Sites[0]).Only(seen)).IsEmpty() {
		f.Sites, f.Marked = nil, t.Pool.FromDFA(t.budget, dfa.Minimize(t.budget, want))
	}
}

// compile gives a filter its automaton.
func (t *Tape) compile(f *Filter) *Filter {
	b, space := t.budget, t.Space
	var conditions []*dfa.DFA
	for _, sites := range f.Sites {
		conditions = append(conditions, t.Condition(sites))
	}
	if f.Marked != nil {
		conditions = append(conditions, t.expressions.DFA(f.Marked))
	}
	places, restricts := dfa.Union(b, conditions...), f.Half.Arrow == syntax.Restricts
	switch {
	case f.Centre.Op == regex.Letters && restricts:
		f.automaton = space.Restrict(b, f.Centre.Set, places)
	case f.Centre.Op == regex.Letters:
		f.automaton = space.Forbid(b, f.Centre.Set, places)
	case restricts:
		places = dfa.Minus(b, space.Anywhere(b), places)
		fallthrough
	default:
		f.automaton = space.ForbidStrings(b, t.expressions.DFA(f.Centre), places)
	}
	return f
}

// parts returns filters that together are f: one for each context and each symbol of the centre.
func (t *Tape) parts(f *Filter) (parts []*Filter) {
	if f.Half.Arrow == syntax.Restricts || f.Marked != nil {
		return []*Filter{f}
	}
	centres := []*regex.Expr{f.Centre}
	if f.Half.Centre() != dfa.None {
		if centres = nil; f.Centre.Nullable {
			centres = append(centres, t.Pool.Epsilon())
		}
		for symbol := range f.Half.Targets.All() {
			centres = append(centres, t.Pool.Letters(dfa.SetOf(symbol)))
		}
	}
	for _, centre := range centres {
		for _, context := range f.Sites[0].Contexts {
			parts = append(parts, &Filter{Half: f.Half, Centre: centre, Sites: []Sites{{[]Context{context}, f.Sites[0].Exceptions}}})
		}
	}
	return parts
}

// constraint returns what a filter demands of the cascade's words.
func (c *Plan) constraint(f *Filter) cascade.Constraint {
	if f.automaton == nil {
		c.compile(f)
	}
	var constraint cascade.Constraint
	constraint.Centre = dfa.SetWhere(len(c.base), func(letter int) bool { return c.words.All.Has(letter) && f.Half.Targets.Has(c.base[letter]) })
	constraint.DFA = f.automaton.Lift(len(c.base), func(letter int) int {
		switch {
		case !c.words.All.Has(letter):
			return dfa.None
		case c.Unseen.Has(letter):
			return dfa.Skip
		case c.born[letter] < f.After:
			return c.Written(c.base[letter])
		}
		return c.base[letter]
	})
	return constraint
}

// sieve returns a filter as a behaviour.
func (c *Plan) sieve(f *Filter) behaviour {
	constraint := c.constraint(f)
	constraint.DFA = dfa.Minimize(c.budget, constraint.DFA)
	return behaviour{does: []cascade.Constraint{constraint}}
}

// fits reports whether a filter can tell all that it must from the symbols on the way into stage k.
func (c *Plan) fits(f *Filter, k int) bool {
	view := c.view(k)
	for letter := range c.words.All.Minus(c.StandIns(true)).Minus(c.Unseen).All() {
		if !f.automaton.Alike(c.base[letter], view[letter]) {
			return false
		}
	}
	return true
}

// placeFilters puts the filters of each rule together, as early as they all can be, which keeps wrong guesses short-lived.
func (c *Plan) placeFilters() {
	after := map[*twolc.Rule]int{}
	for _, f := range c.Filters {
		for f.After = len(c.Stages); f.After > 0 && c.fits(f, f.After-1); f.After-- {
		}
		after[f.Rules()[0]] = max(after[f.Rules()[0]], f.After)
	}
	for _, f := range c.Filters {
		f.After = after[f.Rules()[0]]
	}
}
