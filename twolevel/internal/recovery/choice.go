package recovery

// This file reads a table state by state, for where it refuses a letter and allows a rival. That suits one that was written by hand.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A choice is letters that a table treats alike, or a gap, with the letters that could stand there instead. dfa.Skip is no letter.
type choice struct {
	centre dfa.Set
	rivals []int
	// isStray marks a gap whose rivals include the insertions of other tables. Those escape a rule by breaking its context.
	isStray bool
}

// choicesOf returns the choices that a table has a say in.
func (r *recoverer) choicesOf(table *kimmo.Table) (choices []choice) {
	d, places, gap := table.Word, map[string]int{}, choice{}
	for letter := range r.All.All() {
		if r.Pairs[letter].Upper == sparse.Epsilon {
			gap.rivals = append(gap.rivals, letter)
		}
		rivals := slices.DeleteFunc(r.Rivals(letter), func(rival int) bool { return rival != dfa.Skip && d.Class(rival) == d.Class(letter) })
		var classes []int32
		for _, rival := range rivals {
			if classes = append(classes, dfa.Skip); rival != dfa.Skip {
				classes[len(classes)-1] = d.Class(rival)
			}
		}
		key := fmt.Sprint(d.Class(letter), slices.Compact(slices.Sorted(slices.Values(classes))))
		if _, ok := places[key]; !ok && len(rivals) > 0 {
			places[key], choices = len(choices), append(choices, choice{rivals: rivals})
		}
		if len(rivals) > 0 {
			choices[places[key]].centre = choices[places[key]].centre.With(letter)
		}
	}
	// A table's own insertions are those that it does not allow just anywhere.
	own := slices.DeleteFunc(slices.Clone(gap.rivals), func(letter int) bool { return d.Accepts([]int{letter}) })
	if len(own) > 0 && len(own) < len(gap.rivals) {
		choices, gap.isStray = append(choices, choice{rivals: own}), true
	}
	if gap.rivals != nil {
		choices = append(choices, gap)
	}
	return choices
}

// chosenBy returns the letters of all the choices that a table has a say in.
func (r *recoverer) chosenBy(table *kimmo.Table) (letters dfa.Set) {
	for _, c := range r.choicesOf(table) {
		letters = letters.Or(c.centre)
	}
	return letters
}

// An outlook has, for each state of a table, what may follow a choice there, and what may follow only a rival.
type outlook struct {
	choice
	good, bad []*dfa.DFA
}

// outlooks returns one for each choice of a table. The table is not at rest after the symbol of the choice, or after a restless letter.
func (r *recoverer) outlooks(index int, restless dfa.Set) (outlooks []outlook) {
	d := r.Tables[index].Word
	rests := make([]*dfa.DFA, d.States())
	for state := range rests {
		rests[state] = dfa.Minimize(r.budget, d.From(int32(state)))
	}
	after := func(state int32, letter int) int32 {
		if letter == dfa.Skip {
			return state
		}
		return d.Step(state, letter)
	}
	// beyond returns what may follow some states and not another. Most letters lead to the same few.
	known := map[string]*dfa.DFA{}
	beyond := func(states dfa.Set, other int32) *dfa.DFA {
		key := fmt.Sprint(other, " ", states.Key())
		if known[key] == nil {
			known[key] = dfa.Nothing()
			for state := range states.Without(int(other)).All() {
				known[key] = dfa.Union(r.budget, known[key], dfa.Minus(r.budget, rests[state], rests[other]))
			}
		}
		return known[key]
	}
	for _, c := range r.choicesOf(r.Tables[index]) {
		own := dfa.Skip
		if !c.centre.IsEmpty() {
			own = c.centre.First()
		}
		// A failure that comes after the table has come to rest is the fault of a later choice.
		troubles := r.troubles(d, restless.Or(c.centre).Or(r.rivalsOf(c.centre)))
		good, bad := make([]*dfa.DFA, d.States()), make([]*dfa.DFA, d.States())
		for state := range int32(d.States()) {
			var targets dfa.Set
			for _, rival := range c.rivals {
				targets = targets.With(int(after(state, rival)))
			}
			good[state], bad[state] = rests[after(state, own)], beyond(targets, after(state, own))
			if own != dfa.Skip {
				bad[state] = dfa.Intersect(r.budget, bad[state], troubles(d.Step(state, own)))
			}
		}
		outlooks = append(outlooks, outlook{c, good, bad})
	}
	return outlooks
}

// choices returns, for each choice, the rule that says where the table refuses it and allows a rival. The likeliest come first.
func (r *recoverer) choices(index int, centres, restricted dfa.Set, quoted []*rule, restless dfa.Set) (rules []*rule) {
	d := r.Tables[index].Word
	for _, c := range r.outlooks(index, restless) {
		refusing, _ := r.clauses(d, c.bad, c.good, true)
		u := &rule{table: index, centre: c.centre, arrow: syntax.Excludes, clauses: refusing, doubt: otherCentre}
		if c.centre.Meets(centres) || c.centre.IsEmpty() && !c.isStray && centres.Meets(dfa.SetOf(c.rivals...)) {
			u.doubt = sameCentre
		}
		if len(u.clauses) == 0 {
			continue
		}
		allowing, complete := r.clauses(d, c.good, c.bad, true)
		if other := (&rule{table: index, centre: c.centre, arrow: syntax.Restricts, clauses: allowing, doubt: u.doubt}); complete && r.readsBetter(other, u, restricted) {
			if rules = append(rules, other); other.doubt == sameCentre {
				other.doubt = samePlace
			}
			continue
		}
		for _, own := range u.clauses {
			single := u.with([]clause{own})
			if rules = append(rules, single); u.doubt == sameCentre && r.isAtOwnPlace(single, quoted) {
				single.doubt = samePlace
			}
		}
	}
	slices.SortStableFunc(rules, func(x, y *rule) int { return cmp.Or(x.doubt-y.doubt, r.cost(x)-r.cost(y)) })
	return rules
}

// isAtOwnPlace reports whether an exclusion of one clause holds at the place that its table is about: that of the
// quoted rule or, if there is none, one where the file allows another letter.
func (r *recoverer) isAtOwnPlace(u *rule, quoted []*rule) bool {
	if quoted == nil {
		return r.leavesRival(u)
	}
	return slices.ContainsFunc(quoted, func(q *rule) bool { return r.holdsAsQuoted(u.clauses[0], q) })
}

// readsBetter reports whether a restriction should stand for an exclusion. A change is thought of by where it
// may stand, unless the other way is far shorter, or an earlier table has said that already.
func (r *recoverer) readsBetter(restriction, exclusion *rule, restricted dfa.Set) bool {
	switch centre := restriction.centre; {
	case centre.IsEmpty() || centre.Meets(r.idle) || slices.ContainsFunc(restriction.clauses, clause.isEverywhere):
		return false
	case centre.Meets(restricted):
		return 3*r.cost(restriction) <= 2*r.cost(exclusion)
	}
	return 2*r.cost(restriction) <= 3*r.cost(exclusion)
}

// troubles returns, for each state of d, the strings that it rejects from there before it is at rest:
// in a state that can be reached without some letters.
func (r *recoverer) troubles(d *dfa.DFA, restless dfa.Set) func(from int32) *dfa.DFA {
	others := r.All.Minus(restless)
	atRest := make([]bool, d.States())
	for queue := []int32{d.Start()}; len(queue) > 0; queue = queue[1:] {
		if state := queue[0]; state != dfa.Dead && !atRest[state] {
			atRest[state] = true
			for letter := range others.All() {
				queue = append(queue, d.Step(state, letter))
			}
		}
	}
	classes := dfa.Joint(d)
	classes.SplitSet(r.All)
	// Each state is one higher, so that the dead one can accept.
	next, final := make([]int32, classes.Len()), []bool{false}
	for state := range int32(d.States()) {
		next, final = append(next, dfa.Dead), append(final, !atRest[state] && !d.Final(state))
		for class := 1; class < classes.Len(); class++ {
			if next = append(next, dfa.Dead); !atRest[state] {
				next[len(next)-1] = d.Step(state, classes.First(class)) + 1
			}
		}
	}
	return func(from int32) *dfa.DFA { return dfa.FromTable(classes, next, final, from+1) }
}

// clauses returns contexts that hold wherever a string of in follows its state of d, and nowhere that a string of out does.
// They are not complete if one was too tangled.
func (r *recoverer) clauses(d *dfa.DFA, in, out []*dfa.DFA, withException bool) (clauses []clause, complete bool) {
	return r.clausesBy(in, out, withException, func(wanted, barred dfa.Set) (side, bool) { return r.lookingBack(d, wanted, barred, withException) })
}

// lookingBack returns a left side that holds in the wanted states of d and in no barred one, unless it is too tangled.
func (r *recoverer) lookingBack(d *dfa.DFA, wanted, barred dfa.Set, withException bool) (side, bool) {
	return r.separate(dfa.Reverse(r.budget, endingIn(d, wanted)), dfa.Reverse(r.budget, endingIn(d, barred)), regex.Left, withException)
}

// clausesBy is clauses with some way to find a left side.
func (r *recoverer) clausesBy(in, out []*dfa.DFA, withException bool, leftSide func(wanted, barred dfa.Set) (side, bool)) (clauses []clause, complete bool) {
	b, covered := r.budget, make([]bool, len(in))
	for first := range covered {
		if covered[first] || in[first].IsEmpty() {
			continue
		}
		members, wanted, unwanted := dfa.Set{}, dfa.Nothing(), dfa.Nothing()
		for state := first; state < len(in); state++ {
			if !covered[state] && !in[state].IsEmpty() && !r.meet(in[state], unwanted) && !r.meet(out[state], wanted) {
				members, covered[state] = members.With(state), true
				wanted, unwanted = dfa.Union(b, wanted, in[state]), dfa.Union(b, unwanted, out[state])
			}
		}
		right, ok := r.separate(wanted, unwanted, regex.Right, withException)
		if !ok {
			return clauses, false
		}
		follows := r.sides.Of(right.main, regex.Right)
		if right.except != nil {
			follows = dfa.Minus(b, follows, r.sides.Of(right.except, regex.Right))
		}
		left, ok := leftSide(members, dfa.SetWhere(len(in), func(state int) bool { return r.meet(out[state], follows) }))
		if !ok {
			return clauses, false
		}
		clauses = append(clauses, r.clauseOf(left, right))
	}
	return clauses, true
}

func (r *recoverer) clauseOf(left, right side) clause {
	c := clause{context: context{left.main, right.main}}
	if left.except != nil {
		c.except = append(c.except, context{left.except, r.pool.Epsilon()})
	}
	if right.except != nil {
		c.except = append(c.except, context{r.pool.Epsilon(), right.except})
	}
	return c
}

func ending(d *dfa.DFA, wanted func(state int32) bool) *dfa.DFA {
	return d.Ending(func(state int32) bool { return state != dfa.Dead && wanted(state) })
}
