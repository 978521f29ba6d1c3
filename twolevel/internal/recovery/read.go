package recovery

// This file reads one table as rules: those of its name, its states, phrases or its attempts, whichever are plainest.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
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

// To read a table state by state takes cubic time.
const (
	// mostStatesWalked is the largest that is so read although phrases say all that it does.
	mostStatesWalked = 40
	// mostStatesUnravelled is the largest that is so read at all. The rules of a larger one would be longer than the table.
	mostStatesUnravelled = 100
)

// read returns few rules that together allow what a table does. Earlier tables have restricted some letters already.
func (r *recoverer) read(index int, restricted dfa.Set) []*rule {
	states := r.Tables[index].Word.States()
	quoted, centres := r.quoted(index)
	byStates := r.newReading(index)
	byPhrases, byAttempts := new(*byStates), new(*byStates)
	if byStates.take(quoted...); byStates.isWhole() {
		return byStates.fewest()
	}
	// A small table that falls short of its name has a slip, which its states show better.
	isLarge := states > mostStatesWalked
	isSlipped := !isLarge && quoted != nil
	if !isSlipped {
		byPhrases.takePhrases(centres)
	}
	if byPhrases.isWhole() && isLarge {
		return byPhrases.fewest()
	}
	if states <= mostStatesUnravelled {
		byStates.takeStates(centres, restricted, quoted)
	}
	if !isLarge && (!byStates.isWhole() || !isSlipped && byStates.isWordy()) {
		byAttempts.takeAttempts()
	}
	if !byStates.isWhole() && !byAttempts.isWhole() && states <= mostStatesUnravelled {
		byStates.take(r.failures(index)...)
	}
	if isSlipped && !byStates.isWhole() {
		byPhrases.takePhrases(centres)
	}
	return r.plainest(byStates, byPhrases, byAttempts, restricted)
}

// isWordy reports whether a scan might shorten some left context.
func (g *reading) isWordy() bool {
	isWordy := func(c context) bool { return g.costOf(c[regex.Left]) > perScan }
	return slices.ContainsFunc(g.rules, func(u *rule) bool {
		return slices.ContainsFunc(u.clauses, func(c clause) bool { return isWordy(c.context) || slices.ContainsFunc(c.except, isWordy) })
	})
}

// takeStates adds the rules that say where the table refuses a letter, until they are whole.
func (g *reading) takeStates(centres, restricted dfa.Set, quoted []*rule) {
	for _, candidates := range []func() []*rule{
		func() []*rule { return g.choices(g.index, centres, restricted, quoted, dfa.Set{}) },
		// Where a table makes several changes, they may share the states that wait for a right context.
		func() []*rule { return g.choices(g.index, centres, restricted, quoted, g.chosenBy(g.Tables[g.index])) },
		func() []*rule { return g.demands(g.index) },
	} {
		if !g.isWhole() {
			g.take(candidates()...)
		}
	}
}

// plainest returns the rules of the best reading that is whole. If there is none, the budget fails.
func (r *recoverer) plainest(byStates, byPhrases, byAttempts *reading, restricted dfa.Set) (rules []*rule) {
	switch {
	case byStates.isWhole() && byPhrases.isWhole():
		rules = r.plainer(byStates.fewest(), byPhrases.fewest(), restricted)
	case byStates.isWhole():
		rules = byStates.fewest()
	case byPhrases.isWhole():
		rules = byPhrases.fewest()
	case byAttempts.isWhole():
		return byAttempts.fewest()
	default:
		r.budget.Fail(errTangled)
	}
	if byAttempts.isWhole() {
		if other := byAttempts.fewest(); r.areBetterAttempts(other, rules, restricted) {
			return other
		}
	}
	r.scans = slices.DeleteFunc(r.scans, func(s scan) bool { return s.table == byAttempts.index })
	return rules
}

// unrepeated returns some rules without the exclusions that only say again what earlier restrictions do. Each table that allows a pair must allow it where the others do.
func (r *recoverer) unrepeated(rules, earlier []*rule) []*rule {
	return slices.DeleteFunc(rules, func(u *rule) bool {
		restrictions := slices.DeleteFunc(slices.Clone(earlier), func(other *rule) bool { return other.arrow != syntax.Restricts || !other.centre.Meets(u.centre) })
		return u.arrow == syntax.Excludes && u.doubt != quotedRule && len(restrictions) > 0 && r.isEmpty(r.slipping(restrictions, u))
	})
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

// named returns the changes that a table has a column for.
func (r *recoverer) named(table *kimmo.Table) (changes dfa.Set) {
	for _, column := range table.Columns {
		if column.Covers.Len() == 1 && column.Upper.Kind != kimmo.SubsetHead && column.Lower.Kind != kimmo.SubsetHead {
			changes = changes.Or(column.Covers.And(r.All).Minus(r.idle))
		}
	}
	return changes
}
