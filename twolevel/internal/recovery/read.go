package recovery

// This file reads one table as rules.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// The grades of doubt.
const (
	// quotedRule is the one in the table's name. One of samePlace holds where that does, and one of sameCentre is for its symbol.
	quotedRule = iota
	samePlace
	sameCentre
	otherCentre
	// spelledOut is the table's own way of failing, at the letter or the edge that it fails on.
	spelledOut
)

// readingOrder returns the indexes of the tables. The first that restricts a change is taken to say where that stands,
// and the others for exceptions to it, so those that know it only through a subset come last.
func (r *recoverer) readingOrder() []int {
	var first, last []int
	for index, table := range r.Tables {
		if r.named(table).IsEmpty() {
			last = append(last, index)
		} else {
			first = append(first, index)
		}
	}
	return append(first, last...)
}

// mostStatesWalked is the largest table that is read state by state although phrases say all that it does. That takes cubic time.
const mostStatesWalked = 40

// read returns few rules that together allow what a table does. Earlier tables have restricted some letters already.
func (r *recoverer) read(index int, restricted dfa.Set) []*rule {
	table := r.Tables[index]
	quoted, centres := r.quoted(index)
	byStates := r.newReading(index)
	if byStates.take(quoted...); byStates.isWhole() {
		return byStates.fewest()
	}
	byPhrases := r.newReading(index)
	isLarge := table.Word.States() > mostStatesWalked
	if isLarge || quoted == nil {
		byPhrases.takePhrases(centres)
	}
	if byPhrases.isWhole() && isLarge {
		return byPhrases.fewest()
	}
	for _, candidates := range []func() []*rule{
		func() []*rule { return r.choices(index, centres, restricted, quoted, dfa.Set{}) },
		// Where a table makes several changes, they may share the states that wait for a right context.
		func() []*rule { return r.choices(index, centres, restricted, quoted, r.chosenBy(table)) },
		func() []*rule { return r.demands(index) },
		func() []*rule { return r.failures(index) },
	} {
		if !byStates.isWhole() {
			byStates.take(candidates()...)
		}
	}
	if !byPhrases.isWhole() {
		return byStates.fewest()
	}
	return r.plainer(byStates.fewest(), byPhrases.fewest(), restricted)
}

// plainer returns the rules that were read by states, unless those of phrases are far shorter, or shorter and with a <=> among them.
func (r *recoverer) plainer(byStates, byPhrases []*rule, restricted dfa.Set) []*rule {
	old, other := r.costOfAll(byStates, restricted), r.costOfAll(byPhrases, restricted)
	if 5*other < 4*old || other < old && len(r.paired(slices.Clone(byPhrases))) < len(byPhrases) {
		return byPhrases
	}
	return byStates
}

// A reading is some rules that a table obeys.
type reading struct {
	*recoverer
	index int
	// allowed are the words of the table, and rejected those outside it that no rule refuses yet.
	allowed, rejected *dfa.DFA
	rules             []*rule
}

func (r *recoverer) newReading(index int) *reading {
	d := r.Tables[index].Word
	return &reading{recoverer: r, index: index, allowed: d, rejected: dfa.Not(r.budget, d, r.All)}
}

// take adds those of some rules that the table obeys, and that refuse something new.
func (g *reading) take(rules ...*rule) {
	for _, u := range rules {
		d := g.automaton(u)
		if rest := dfa.Intersect(g.budget, g.rejected, d); !rest.Equal(g.rejected) && !g.meet(g.allowed, d.Complement(g.All)) {
			g.rules, g.rejected, g.automata[u] = append(g.rules, u), rest, d
		}
	}
}

func (g *reading) isWhole() bool { return g.rejected.IsEmpty() }

// fewest returns the rules of a whole reading, without those and the clauses that the others do without.
func (g *reading) fewest() []*rule {
	return g.halved(g.simplify(g.paired(g.rules), g.wordsOf(g.allowed), false))
}

// quoted returns the halves of the rule in a table's name, and all letters with an upper symbol of its centre.
func (r *recoverer) quoted(index int) (rules []*rule, centres dfa.Set) {
	table := r.Tables[index]
	text, quotes := r.QuotedRule(r.budget, table.Origin.Name)
	if !quotes {
		if centres = r.Restricted(table); centres.IsEmpty() {
			centres = r.named(table)
		}
		return nil, centres.Or(r.rivalsOf(centres))
	}
	g, err := twolc.Read(source.New("", r.Header()+text.Text))
	if err != nil {
		return nil, centres
	}
	own := func(letters dfa.Set) dfa.Set {
		return dfa.SetWhere(r.edge+1, func(letter int) bool {
			return letter < r.edge && letters.Has(twolc.UnknownLetter+1+letter) || letter == r.edge && letters.Has(g.Edge())
		})
	}
	for _, v := range g.Rules[0].Variants {
		centre := own(dfa.SetOf(max(v.Centre, twolc.UnknownLetter)))
		if centres = centres.Or(centre).Or(r.rivalsOf(centre)); centre.IsEmpty() {
			continue
		}
		var clauses []clause
		for _, c := range v.Contexts {
			mapped := func(e *regex.Expr) *regex.Expr {
				return r.pool.Map(e, func(letters dfa.Set) *regex.Expr { return r.pool.Letters(own(letters)) })
			}
			clauses = append(clauses, clause{context: context{mapped(c[regex.Left]), mapped(c[regex.Right])}})
		}
		add := func(wanted, arrow syntax.Arrow, centre dfa.Set) {
			if v.Rule.Arrow&wanted != 0 {
				rules = append(rules, &rule{table: index, centre: centre, arrow: arrow, clauses: clauses, doubt: quotedRule})
			}
		}
		add(syntax.Restricts, syntax.Restricts, centre)
		add(syntax.Excludes, syntax.Excludes, centre)
		if rivals := r.rivalsOf(centre); !rivals.IsEmpty() {
			add(syntax.Coerces, syntax.Excludes, rivals)
		}
		if r.Pairs[centre.First()].Upper == sparse.Epsilon {
			add(syntax.Coerces, syntax.Excludes, dfa.Set{})
		}
	}
	return rules, centres
}

// named returns the changes that a table has a column for.
func (r *recoverer) named(table *kimmo.Table) (changes dfa.Set) {
	for _, column := range table.Columns {
		if column.Covers.Len() == 1 && column.Upper.Kind != kimmo.SubsetHead && column.Lower.Kind != kimmo.SubsetHead {
			changes = changes.Or(column.Covers.And(r.All).Minus(r.idle))
		}
	}
	return changes
}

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

// choices returns, for each choice, the rule that says where the table refuses it and allows a rival. The likeliest come first.
// The table is not at rest after the symbol of the choice, or after a restless letter.
func (r *recoverer) choices(index int, centres, restricted dfa.Set, quoted []*rule, restless dfa.Set) (rules []*rule) {
	d := r.Tables[index].Word
	rests := make([]*dfa.DFA, d.States())
	for state := range rests {
		rests[state] = dfa.Minimize(r.budget, d.From(int32(state)))
	}
	after := func(state int32, letter int) *dfa.DFA {
		if letter != dfa.Skip {
			state = d.Step(state, letter)
		}
		return rests[state]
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
			good[state], bad[state] = after(state, own), dfa.Nothing()
			for _, rival := range c.rivals {
				bad[state] = dfa.Union(r.budget, bad[state], dfa.Minus(r.budget, after(state, rival), good[state]))
			}
			if own != dfa.Skip {
				bad[state] = dfa.Intersect(r.budget, bad[state], troubles(d.Step(state, own)))
			}
		}
		refusing, _ := r.clauses(d, bad, good, true)
		u := &rule{table: index, centre: c.centre, arrow: syntax.Excludes, clauses: refusing, doubt: otherCentre}
		if c.centre.Meets(centres) || c.centre.IsEmpty() && !c.isStray && centres.Meets(dfa.SetOf(c.rivals...)) {
			u.doubt = sameCentre
		}
		if len(u.clauses) == 0 {
			continue
		}
		allowing, complete := r.clauses(d, good, bad, true)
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

// holdsAsQuoted reports whether a clause holds in the shortest word that has a context of a quoted rule.
func (r *recoverer) holdsAsQuoted(c clause, quoted *rule) bool {
	return slices.ContainsFunc(quoted.clauses, func(q clause) bool {
		word, found := r.placesOf(q.context).Shortest()
		return found && r.placesOf(c.context).Accepts(word)
	})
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
	b, covered := r.budget, make([]bool, d.States())
	for first := range covered {
		if covered[first] || in[first].IsEmpty() {
			continue
		}
		members, wanted, unwanted := make([]bool, d.States()), dfa.Nothing(), dfa.Nothing()
		for state := first; state < d.States(); state++ {
			if !covered[state] && !in[state].IsEmpty() && !r.meet(in[state], unwanted) && !r.meet(out[state], wanted) {
				members[state], covered[state] = true, true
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
		left, ok := r.separate(r.reaching(d, func(state int32) bool { return members[state] }), r.reaching(d, func(state int32) bool { return r.meet(out[state], follows) }), regex.Left, withException)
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

// reaching returns, written backwards, the strings that lead to some live states of d.
func (r *recoverer) reaching(d *dfa.DFA, wanted func(state int32) bool) *dfa.DFA {
	return dfa.Reverse(r.budget, ending(d, wanted))
}

func ending(d *dfa.DFA, wanted func(state int32) bool) *dfa.DFA {
	return d.Ending(func(state int32) bool { return state != dfa.Dead && wanted(state) })
}
