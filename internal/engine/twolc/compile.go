package twolc

import (
	"slices"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// Compiled is a grammar as a list of constraints.
type Compiled struct {
	*Grammar
	*Conditions
	Halves []*Half
	// Warnings are those of reading and of compiling.
	Warnings []source.Diagnostic
	// Outside are the insertion rules that hold somewhere outside the word's edges.
	Outside []*Variant
	// Frame puts the edges in their places. It is nil unless Framed.
	Frame *dfa.DFA
	// Resolved means that conflicts between <= rules were resolved.
	Resolved bool
	// met are the conflicts that resolving met.
	met []Conflict
}

// A Half is what one arrow demands for one centre. A <=> rule has two for each variant.
type Half struct {
	// Arrow is Restricts, Coerces or Excludes.
	Arrow syntax.Arrow
	// Variants has one element, but for Restricts all that share the centre pair: their contexts are united.
	Variants []*Variant
	// Yields are the halves that win over this one, when conflicts are resolved.
	Yields []*Half
	// Places is the condition of the contexts.
	Places *dfa.DFA
	// Targets are the letters that the half may reject.
	Targets dfa.Set
	DFA     *dfa.DFA
}

// arrows are those of halves.
var arrows = []syntax.Arrow{syntax.Restricts, syntax.Coerces, syntax.Excludes}

// Spending returns c with conditions of its own, which spend b. A compiled grammar outlives the budget that it was made with.
func (c *Compiled) Spending(b *budget.Budget) *Compiled {
	own := *c
	own.Conditions = newConditions(b, c.Grammar, c.Framed)
	return &own
}

// Centre returns the centre letter, or dfa.None for a centre that is an expression.
func (h *Half) Centre() int { return h.Variants[0].Centre }

// CoercesPair reports whether h is the <= of a single pair.
func (h *Half) CoercesPair() bool { return h.Arrow == syntax.Coerces && h.Centre() != dfa.None }

// Compile makes the constraints of g. With resolve, a <= context that lies inside another wins over it.
func Compile(b *budget.Budget, g *Grammar, resolve bool) *Compiled {
	outside, framed := g.reachingOutside(b)
	return compile(b, g, resolve, outside, framed)
}

// WithEdges returns c with the edges of the word as letters that may stand anywhere, as they are in the transducers of hfst-twolc.
// Those are also looked up directly, in words without edges.
func (c *Compiled) WithEdges(b *budget.Budget) *Compiled {
	if c.Framed {
		return c
	}
	return compile(b, c.Grammar, c.Resolved, c.Outside, true)
}

func compile(b *budget.Budget, g *Grammar, resolve bool, outside []*Variant, framed bool) *Compiled {
	c := &Compiled{Grammar: g, Conditions: newConditions(b, g, framed), Outside: outside, Resolved: resolve}
	if framed {
		c.Frame = c.Expression(g.frame())
	}
	c.Warnings = slices.Clone(g.Warnings)
	for i, v := range outside {
		if i == 0 || outside[i-1].Rule != v.Rule {
			c.Warnings = append(c.Warnings, g.File.Warning(v.Rule.Centre.From, g.Spell(v.Centre)+" may also stand outside the edges of the word, as it does in hfst-twolc",
				"give the context something on each side of the _"))
		}
	}
	var variants []*Variant
	for _, rule := range g.Rules {
		variants = append(variants, rule.Variants...)
	}
	places := make([]*dfa.DFA, len(variants))
	budget.Each(len(variants), func(i int) { places[i] = c.variant(variants[i]) })
	united := c.makeHalves(variants, places)
	if resolve {
		c.resolve(b)
	}
	budget.Each(len(c.Halves), func(i int) {
		half := c.Halves[i]
		if b.Report("compiling rules", i, len(c.Halves)); len(united[half]) > 1 {
			half.Places = dfa.Union(b, united[half]...)
		}
		half.DFA = c.Demand(b, half, half.Places)
	})
	return c
}

// makeHalves lists the halves, and returns the conditions that each must unite.
func (c *Compiled) makeHalves(variants []*Variant, places []*dfa.DFA) map[*Half][]*dfa.DFA {
	united, restricting := map[*Half][]*dfa.DFA{}, map[int]*Half{}
	for i, v := range variants {
		for _, arrow := range arrows {
			if v.Rule.Arrow&arrow == 0 {
				continue
			}
			half := restricting[v.Centre]
			if arrow != syntax.Restricts || half == nil {
				half = &Half{Arrow: arrow, Places: places[i], Targets: c.targets(v, arrow)}
				c.Halves = append(c.Halves, half)
			}
			if arrow == syntax.Restricts && v.Long == nil {
				restricting[v.Centre] = half
			}
			half.Variants, united[half] = append(half.Variants, v), append(united[half], places[i])
		}
	}
	return united
}

func (c *Compiled) targets(v *Variant, arrow syntax.Arrow) dfa.Set {
	switch {
	case v.Long != nil:
		return c.Expression(c.Forbidden(v, arrow)).Letters()
	case arrow == syntax.Coerces:
		return c.Rivals(v.Centre)
	}
	return dfa.SetOf(v.Centre)
}

// Demand returns the words that obey a half, were its condition the given one.
func (c *Compiled) Demand(b *budget.Budget, half *Half, places *dfa.DFA) *dfa.DFA {
	v := half.Variants[0]
	switch {
	case v.Table != nil && c.Framed:
		return dfa.Minimize(b, v.Table.Enclosed(c.Edge()))
	case v.Table != nil:
		return dfa.Minimize(b, v.Table)
	case v.Long != nil:
		if half.Arrow == syntax.Restricts {
			places = dfa.Minus(b, c.Anywhere(b), places)
		}
		return dfa.Minimize(b, c.skipping(c.ForbidStrings(b, c.Expression(c.Forbidden(v, half.Arrow)), places), v.Sees).Only(c.All))
	case half.Arrow == syntax.Restricts:
		return c.Restrict(b, half.Targets, places)
	case half.Arrow == syntax.Coerces && c.IsInsertion(v.Centre):
		return c.ForbidGaps(b, half.Targets, places)
	}
	return c.Forbid(b, half.Targets, places)
}

// Forbidden returns the strings that one arrow of a rule with a long centre
// watches: the centre, or for <== the other strings with its upper side.
func (c *Compiled) Forbidden(v *Variant, arrow syntax.Arrow) *regex.Expr {
	if arrow != syntax.Coerces {
		return v.Long
	}
	plain := v.Long
	v.Long.Walk(func(e *regex.Expr) bool {
		if e.Op == regex.Minus || e.Op == regex.Intersect {
			plain = nil
		}
		return plain != nil
	})
	if plain == nil {
		plain = c.Pool.FromDFA(c.budget, c.Expression(v.Long))
	}
	return c.Pool.Minus(c.Pool.Map(plain, func(letters dfa.Set) *regex.Expr {
		for letter := range letters.Without(c.Edge()).All() {
			letters = letters.Or(c.Rivals(letter))
		}
		if letters.Meets(c.Insertions()) {
			return c.Pool.Option(c.Pool.Letters(letters))
		}
		return c.Pool.Letters(letters)
	}), v.Long)
}

// Origin names a rule and its place.
func (g *Grammar) Origin(rule *Rule) cascade.Rule {
	return cascade.Rule{Name: rule.Name, Position: g.Position(rule)}
}

// Relation returns the grammar as a relation of one stage. Its letters are the
// grammar's, and its constraints are those of Halves, in order, and then Frame.
func (c *Compiled) Relation() *cascade.Cascade {
	stage := &cascade.Stage{Pairs: c.Pairs, Origin: cascade.Rule{Name: "Alphabet", Position: c.File.Position(0)}}
	if len(c.Alphabet) > 0 {
		stage.Origin.Position = c.File.Position(c.Alphabet[0].From)
	}
	for _, half := range c.Halves {
		constraint := cascade.Constraint{DFA: half.DFA, Centre: half.Targets, Licenses: half.Arrow == syntax.Restricts}
		for _, v := range half.Variants {
			constraint.Credit(c.Origin(v.Rule))
		}
		stage.Constraints = append(stage.Constraints, constraint)
	}
	if c.Framed {
		stage.Pairs = append(slices.Clip(c.Pairs), sparse.Pair{})
		stage.Constraints = append(stage.Constraints, cascade.Constraint{DFA: c.Frame, Centre: dfa.SetOf(c.Edge())})
	}
	return &cascade.Cascade{Name: c.File.Name(), Symbols: sparse.SymbolsOf(c.Pairs), Stages: []*cascade.Stage{stage}}
}
