package recovery

// This file reads a table as rules whose contexts are phrases. That suits one that was made from such rules, however many its states.

import (
	"fmt"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// takePhrases takes the changes that stand wherever they may, then what is excluded, then the changes that are only allowed.
// The table is likeliest to be about the letters of centres.
func (g *reading) takePhrases(centres dfa.Set) {
	restricted := g.restrictedLetters()
	changes, choices := g.alike(restricted), restricted.Or(g.rivalsOf(restricted))
	var optional []dfa.Set
	for _, centre := range changes {
		if !g.isWhole() && !g.takeObligation(centre, choices) {
			optional = append(optional, centre)
		}
	}
	others := g.All.Minus(restricted)
	if !g.takeExclusions(g.rejected.Only(others), centres.Or(choices)) {
		return
	}
	for _, centre := range optional {
		clauses, ok := g.clausesFor(g.briefFor(restricted, g.placesIn(g.allowed, centre.First(), g.All), g.placesIn(g.rejected, centre.First(), others)))
		if !ok {
			return
		}
		g.take(&rule{table: g.index, centre: centre, arrow: syntax.Restricts, clauses: clauses, doubt: samePlace})
	}
	g.takeExclusions(g.rejected, centres.Or(choices))
}

// restrictedLetters returns those that the table allows somewhere, but not alone or amid letters that it has no interest in. One that is no choice must fail both tests.
func (g *reading) restrictedLetters() dfa.Set {
	d := g.allowed
	var neutral dfa.Set
	for _, letters := range g.classesOf(d) {
		if first := letters.First(); letters.Len() > neutral.Len() && d.Accepts([]int{first, first, first}) {
			neutral = letters
		}
	}
	return dfa.SetWhere(g.edge, func(letter int) bool {
		alone := d.Accepts([]int{letter})
		amid := neutral.IsEmpty() || d.Accepts([]int{neutral.First(), letter, neutral.First()})
		return !alone && !amid || (!alone || !amid) && !g.idle.Has(letter) && g.Rivals(letter) != nil
	}).And(d.Letters())
}

// alike parts some letters into those that the table treats alike, and whose rivals too. The defaults come last.
func (g *reading) alike(letters dfa.Set) (sets []dfa.Set) {
	places := map[string]int{}
	for _, letter := range slices.Concat(slices.Collect(letters.Minus(g.idle).All()), slices.Collect(letters.And(g.idle).All())) {
		var classes dfa.Set
		for rival := range g.rivalsOf(dfa.SetOf(letter)).All() {
			classes = classes.With(int(g.allowed.Class(rival)))
		}
		key := fmt.Sprint(g.allowed.Class(letter), g.insertions().Has(letter), classes.Key())
		if _, ok := places[key]; !ok {
			places[key], sets = len(sets), append(sets, dfa.Set{})
		}
		sets[places[key]] = sets[places[key]].With(letter)
	}
	return sets
}

// placesIn returns the places of a letter, or the gaps for dfa.Skip, in the strings of d that have only some letters besides.
func (r *recoverer) placesIn(d *dfa.DFA, letter int, besides dfa.Set) *dfa.DFA {
	lifted := d.Lift(r.Here+1, func(other int) int {
		switch {
		case other == r.Here:
			return letter
		case besides.Has(other):
			return other
		}
		return dfa.None
	})
	return dfa.Intersect(r.budget, lifted, r.Anywhere(r.budget))
}

// takeObligation takes both halves of a <=> rule, if the table allows no rival where it allows a centre. The table chooses among some letters.
func (g *reading) takeObligation(centre, choices dfa.Set) bool {
	own, isInsertion := centre.First(), centre.Meets(g.insertions())
	in := g.placesIn(g.allowed, own, g.All)
	var out []*dfa.DFA
	// Where the rest of a word can do no wrong, the centre is to blame, even if no rival would do either.
	if innocent := g.All.Minus(choices); g.allowed.AcceptsAll(innocent) {
		out = append(out, g.placesIn(dfa.Not(g.budget, g.allowed, g.All), own, innocent))
	}
	var classes dfa.Set
	for _, rival := range g.Rivals(own) {
		if !isInsertion && classes.Has(int(g.allowed.Class(rival))) {
			continue
		}
		if classes, out = classes.With(int(g.allowed.Class(rival))), append(out, g.placesIn(g.allowed, rival, g.All)); g.meet(in, out[len(out)-1]) {
			return false
		}
	}
	if isInsertion {
		// The table's other insertions are rivals too, though they may share a place with this one.
		for other := range g.insertions().And(choices).Minus(centre).All() {
			out = append(out, dfa.Minus(g.budget, g.placesIn(g.allowed, other, g.All), in))
		}
	}
	clauses, ok := g.clausesFor(g.briefFor(choices, in, out...))
	if !ok {
		return false
	}
	halves := []*rule{{centre: centre, arrow: syntax.Restricts}}
	if isInsertion {
		halves = append(halves, &rule{arrow: syntax.Excludes})
	}
	if rivals := g.rivalsOf(centre); !rivals.IsEmpty() {
		halves = append(halves, &rule{centre: rivals, arrow: syntax.Excludes})
	}
	for _, u := range halves {
		u.table, u.clauses, u.doubt = g.index, clauses, samePlace
	}
	g.take(halves...)
	return true
}

// takeExclusions takes rules that refuse some words, and reports whether it found any that do.
func (g *reading) takeExclusions(words *dfa.DFA, centres dfa.Set) bool {
	enclosed := g.allowed.Enclosed(g.edge)
	b := g.briefFor(dfa.Set{}, words, g.allowed)
	b.lead = func(p phrase) int {
		if from, to := g.centreOf(p.fitTo(enclosed), centres); from < to {
			return from
		}
		return dfa.None
	}
	phrases, ok := g.cover(b)
	var rules []*rule
	for _, p := range phrases {
		from, to := g.centreOf(p.fitTo(enclosed), centres)
		if from < 0 {
			return false
		}
		u := &rule{table: g.index, arrow: syntax.Excludes, clauses: []clause{g.clauseAround(p, from, to)}, doubt: sameCentre}
		if rules = append(rules, u); from < to {
			u.centre = p[from].letters
		}
	}
	rules = joinWhere(rules, func(x, y *rule) *rule {
		// Gaps may want different insertions.
		if x.centre.IsEmpty() || !x.centre.Equal(y.centre) {
			return nil
		}
		return x.with(slices.Concat(x.clauses, y.clauses))
	})
	for _, u := range rules {
		g.take(u.with(g.factoredClauses(u.clauses)))
	}
	return ok
}

// centreOf returns where the slot or gap starts and ends that a refused phrase is likeliest to be about, or dfa.None if it has only edges.
func (g *reading) centreOf(f fit, centres dfa.Set) (from, to int) {
	from, to = dfa.None, dfa.None
	var fewest []int
	var own dfa.Set
	for _, column := range g.Tables[g.index].Columns {
		if column.Upper.Kind != kimmo.AnyHead && column.Lower.Kind != kimmo.AnyHead && !column.Takes.Meets(g.idle) {
			own = own.Or(column.Takes)
		}
	}
	consider := func(centre, instead dfa.Set, start, end int) {
		forces := !instead.IsEmpty() && (centre.IsEmpty() || g.favoured(centre).Meets(instead))
		// A change that only breaks the context is seldom allowed there by the other tables.
		if forces {
			changed := f.phrase.replacing(start, end, slot{letters: instead}).automaton(g.budget, g.All.With(g.edge))
			forces = !g.lacks(g.whole, changed.Between(g.edge))
		}
		hasCopies := slices.ContainsFunc(slices.Collect(centre.All()), func(letter int) bool { return g.Pairs[letter].IsCopy() })
		var doubts []int
		for _, isLikely := range []bool{forces && instead.Meets(own), !centre.IsEmpty() && centre.Within(own), instead.Meets(centres), forces, centre.Within(centres), !hasCopies} {
			if doubts = append(doubts, 0); !isLikely {
				doubts[len(doubts)-1]++
			}
		}
		if doubts = append(doubts, centre.Len()); fewest == nil || slices.Compare(doubts, fewest) < 0 {
			from, to, fewest = start, end, doubts
		}
	}
	for i, s := range f.phrase {
		if s.repetition == once && !s.letters.Has(g.edge) {
			consider(s.letters, f.inSlot(i, g.rivalsOf(s.letters)), i, i+1)
		}
		if inserted := f.bridging(i, i, g.insertions().And(centres)); i > 0 && !inserted.IsEmpty() {
			consider(dfa.Set{}, inserted, i, i)
		}
	}
	return from, to
}

// briefFor allows no more phrases than the table has states. A string that is longer than that goes round a loop for which no slot could stand.
func (g *reading) briefFor(unsure dfa.Set, in *dfa.DFA, out ...*dfa.DFA) brief {
	const edgesAndHere = 3
	return brief{in: in, out: out, unsure: unsure, most: g.allowed.States() + edgesAndHere}
}

// clausesFor covers a brief of places.
func (r *recoverer) clausesFor(b brief) (clauses []clause, ok bool) {
	phrases, ok := r.cover(b)
	for _, p := range phrases {
		here := slices.IndexFunc(p, func(s slot) bool { return s.letters.Has(r.Here) })
		clauses = append(clauses, r.clauseAround(p, here, here+1))
	}
	return r.factoredClauses(clauses), ok
}

// clauseAround returns the context of the slots from one index up to another.
func (r *recoverer) clauseAround(p phrase, from, to int) clause {
	return clause{context: context{r.expressionOf(p[:from]), r.expressionOf(p[to:])}}
}

func (r *recoverer) expressionOf(p phrase) *regex.Expr {
	parts := make([]*regex.Expr, len(p))
	for i, s := range p {
		switch parts[i] = r.pool.Letters(s.letters); s.repetition {
		case atMostOnce:
			parts[i] = r.pool.Option(parts[i])
		case anyNumber:
			parts[i] = r.pool.Star(parts[i])
		case once:
		}
	}
	return r.tidy(r.pool.Concat(parts...), false)
}

// factoredClauses makes one of each two clauses that have the same side, unless that is empty and the others share nothing.
func (r *recoverer) factoredClauses(clauses []clause) []clause {
	for i := 0; i < len(clauses); i++ {
		for k := range i {
			for which := range clauses[i].context {
				x, y := clauses[k], clauses[i]
				if x.context[1-which] != y.context[1-which] || len(x.except)+len(y.except) > 0 {
					continue
				}
				both := x
				if both.context[which] = r.tidy(r.pool.Union(x.context[which], y.context[which]), false); r.costOfClause(both)+perContext < r.costOfClause(x)+r.costOfClause(y) {
					clauses[k] = both
					return r.factoredClauses(slices.Delete(clauses, i, i+1))
				}
			}
		}
	}
	return clauses
}
