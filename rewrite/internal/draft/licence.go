package draft

// This file has the tasks and clauses that stand for where some rules do not hold.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// addLicences adds a task for each => half whose pair may be made outside its contexts: as a default, or by a <= rule.
func (p *problem) addLicences() {
	for i, half := range p.Halves {
		pair := half.Centre()
		if half.Arrow != syntax.Restricts || pair == dfa.None || p.IsMark(pair) && areRestated(p.variantsFor(pair, syntax.Coerces), half.Variants) {
			continue
		}
		allowed := p.clausesOf(half.Variants)
		inside, _ := p.truthOf(claim{}, allowed)
		p.register(&task{
			source: p.sources[half.Variants[0].Rule.Index], forbids: p.letters[pair], own: dfa.SetOf(i),
			clauses: p.outside([]plan.Sites{p.Everywhere()}, allowed), truth: dfa.Minus(p.budget, p.words.Anywhere(p.budget), inside),
		})
	}
}

// withoutWinners returns the clauses of a claim, less the places of the rules that it has lost conflicts to.
func (p *problem) withoutWinners(c claim) (clauses []plan.Sites) {
	for i := range p.halves(c.variants, syntax.Coerces).All() {
		var winners []*twolc.Variant
		for _, winner := range p.Halves[i].Yields {
			winners = append(winners, winner.Variants...)
		}
		clauses = append(clauses, p.outside(p.clausesOf(p.Halves[i].Variants), p.SitesOfAll(winners))...)
	}
	return clauses
}

// mostOutside caps the clauses that say where other rules do not hold. Each rule with exceptions can double them.
// Past it they say too little, and if a word shows that, the exact construction takes over.
const mostOutside = 16

// outside returns clauses for the places that none of the others has: for each of those, outside its contexts or inside an exception.
func (p *problem) outside(clauses, others []plan.Sites) []plan.Sites {
	clauses = slices.Clone(clauses)
	for _, sites := range others {
		var excepted []plan.Sites
		for i, clause := range clauses {
			if both := p.both(clause.Contexts, sites.Exceptions); both != nil && len(clauses)+len(excepted) < mostOutside {
				excepted = append(excepted, plan.Sites{Contexts: both, Exceptions: clause.Exceptions})
			}
			clauses[i].Exceptions = slices.Concat(clause.Exceptions, sites.Contexts)
		}
		clauses = append(excepted, clauses...)
	}
	return clauses
}

// both returns contexts for the places that have one of xs and one of ys.
func (p *problem) both(xs, ys []plan.Context) (contexts []plan.Context) {
	further := p.Pool.Star(p.Pool.Letters(dfa.Below(p.Edge() + 1)))
	for _, x := range xs {
		for _, y := range ys {
			for _, side := range bothSides {
				whole := func(c plan.Context) *regex.Expr {
					return p.Pool.Concat(regex.FromFarEnd([]*regex.Expr{further, c.Context[side]}, side)...)
				}
				switch own := x.Context[side]; {
				case y.Context[side].IsEpsilon():
					y.Context[side] = own
				case !own.IsEpsilon() && own != y.Context[side]:
					y.Context[side] = p.Pool.Intersect(whole(x), whole(y))
				}
			}
			if !p.Condition(plan.Sites{Contexts: []plan.Context{y}}).IsEmpty() {
				contexts = append(contexts, y)
			}
		}
	}
	return contexts
}
