// Package draft arranges a two-level grammar as the replace rules that an expert would write.
//
// A script passes a tape from step to step. A pair looks like its upper symbol until its
// rule has applied, and like its lower one afterwards, unless a mark keeps it apart. So
// a symbol may stand for several pairs, and each rule gets a reading: the symbols that
// each of its sets matches. Rules that are right on the same tape apply in parallel.
//
// The search is optimistic. It keeps each place where a rule went wrong as a sample, tries
// orders, readings and marks on the samples alone, and asks an oracle only about what passes.
// Where rules wait for one another, some pairs are guessed, and their rule confirms them later.
//
// A draft is only a proposal: the script printed from it is read back and proved.
package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// A Planner drafts scripts for one grammar.
type Planner struct {
	*problem
	Options
	oracle *oracle
	// strict means that the script must be right on every blocked word, which no corpus lists.
	strict bool
	// surveying means that doubtful samples are passed over.
	surveying bool
	// narrow means that a rule waits only for the letters that samples have shown it to need, and not for their kin.
	narrow bool
	// seesThrough means that a context may pass over a symbol whose rule is still to come.
	seesThrough bool
	// bold means that rules may feed one another whatever their size, since a lexicon will need few of their contexts.
	bold bool
	// trusted is the least effort after which a doubtful sample counts.
	trusted int
	// leftovers are inputs for which even a plain script needs a filter for the symbols that have no default.
	leftovers [][]string
	// occurring are the letters that the words have, and changing those that some task makes.
	occurring, changing dfa.Set
	// placed are the occurring letters and Here.
	placed dfa.Set
	// crowded are guessed insertions that have been seen in one gap with another.
	crowded dfa.Set
	// siblings has, for each letter, all those that its rule makes.
	siblings map[int]dfa.Set
	// gone, in a reading, stands for what cannot be seen. clash is the symbol that dooms a word.
	gone, clash int
	// models has, for each symbol after the edge, the pair that it is taken for, or dfa.None.
	models        []int
	guesses       map[string]int // the symbols of guesses, by their letters
	inspected     budget.Memo[inspection, []*sample]
	gapConditions budget.Memo[[3]string, gapPlaces]
	conditions    dfa.Cache[readKey]
	asked         budget.Memo[circumstances, answer]
	products      dfa.Cache[productKey]
	ambiguous     budget.Memo[string, Evidence]
	fitting       budget.Memo[string, bool]
	sieves        []*sieve
	sifted        budget.Memo[siftedKey, *sample]
	// fewestMarks are those that every layout has, and first is the tape that it starts with.
	fewestMarks []int
	first       tape
	// anything is the product of no rules.
	anything *dfa.DFA
	// ordered is the latest layout before it was polished, and latest the one after.
	ordered, latest *layout
	// runnersUp are the other layouts that were found, the best first.
	runnersUp []*layout
}

// Options say which words a script must be right for.
type Options struct {
	// Inputs, if not nil, are the only words that count.
	Inputs *sparse.Graph
	// Shelf keeps the grammar's paths for those words, which a proof needs too. It may be nil.
	Shelf *solve.Shelf
	// Plain lets the script give outputs to words that the grammar blocks.
	Plain bool
	// ByProcess keeps the rules that share a name in steps of their own, one after another, though that takes more steps and marks.
	ByProcess bool
	// Excepting makes the winners of conflicts exceptions to the rules that they beat. Otherwise they must simply apply first.
	Excepting bool
	// Hurried reports whether the planner should make do with what it has found. It may be nil.
	Hurried func() bool
}

func (o Options) isHurried() bool { return o.Hurried != nil && o.Hurried() }

// New returns a planner, or false if the grammar has what only the exact construction can write.
func New(b *budget.Budget, grammar *twolc.Compiled, options Options) (*Planner, bool) {
	if grammar.Framed {
		return nil, false
	}
	const fewestSpare = 64
	t := plan.NewTape(b, grammar.Spending(b), fewestSpare+grammar.Edge())
	p := &Planner{problem: newProblem(b, t, options.Excepting), Options: options, strict: !options.Plain && options.Inputs == nil, bold: options.Inputs != nil, guesses: map[string]int{}}
	p.oracle = newOracle(p.problem, options)
	p.occurring, p.anything = p.oracle.occurring, dfa.Strings(p.words.All)
	for symbol := t.Edge() + 1; symbol < t.Spare; symbol++ {
		pairs := dfa.SetWhere(t.Edge(), func(pair int) bool { return t.Resting[pair] == symbol })
		if pairs.IsEmpty() {
			pairs = dfa.SetWhere(t.Edge(), func(pair int) bool { return p.plain(pair) == symbol })
		}
		p.models = append(p.models, pairs.First())
	}
	p.gone, p.clash, p.models = t.Spare, t.Spare+1, append(p.models, dfa.None, dfa.None)
	p.readNaturally()
	p.settleOptions()
	p.placed = p.occurring.With(p.words.Here)
	for _, t := range p.tasks {
		p.takeApart(t)
	}
	if p.strict {
		p.findConflicts()
	} else {
		p.findOverruled()
	}
	p.siblings = map[int]dfa.Set{}
	for _, s := range p.sources {
		heads := headsOf(s.tasks)
		for head := range heads.All() {
			p.siblings[head] = heads
		}
		p.changing = p.changing.Or(heads)
	}
	p.fewestMarks = slices.Repeat([]int{dfa.None}, p.Edge())
	for pair := range p.pairsOf(p.changing).All() {
		if p.needsMark(pair) {
			p.fewestMarks[pair] = pair
		}
	}
	p.first = p.untouched(p.fewestMarks)
	p.findSieves()
	return p, b.Err() == nil
}

// units returns a unit for each rule that has something left to do after some steps. Insertions go apart from a rule's other changes.
func (p *Planner) units(l *layout) (units []*unit) {
	placed, uncaught := map[int]bool{}, p.uncaught(l.steps)
	for _, st := range l.steps {
		for _, u := range st.units {
			for _, t := range u.tasks {
				placed[t.index] = true
			}
		}
	}
	for _, s := range p.sources {
		first := len(units)
		for _, t := range s.tasks {
			switch {
			case placed[t.index] && !uncaught[t.index].IsEmpty():
				t = t.remainder(uncaught[t.index])
			case placed[t.index] || t.heads.IsEmpty() && t.watched.IsEmpty():
				continue
			case l.lenient.Has(t.index):
				t = p.relented(t)
			}
			at := slices.IndexFunc(units[first:], func(u *unit) bool { return u.tasks[0].inserts == t.inserts && u.tasks[0].optional == t.optional })
			if at < 0 {
				at, units = len(units)-first, append(units, &unit{source: s})
			}
			units[first+at].tasks = append(units[first+at].tasks, t)
		}
	}
	return units
}

// Draft returns a draft that is right on all that the planner has learnt, or nil if it finds none.
func (p *Planner) Draft() *Draft {
	if p.ordered != nil {
		p.ordered = p.repair(p.ordered)
	}
	if p.ordered == nil {
		p.ordered = p.arrange()
	}
	if p.ordered == nil || p.budget.Err() != nil {
		return nil
	}
	polished := p.polish(p.ordered)
	if p.bold && p.isTooHeavy(polished) {
		p.bold, p.ordered = false, nil
		return p.Draft()
	}
	p.latest = p.apart(p.justified(polished))
	return p.write(p.latest)
}
