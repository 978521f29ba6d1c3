package equiv

import (
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// candidatesPerGoal is how many words against one goal are replayed before its
// failure is put down to alignment.
const candidatesPerGoal = 12

// compareAlignments proves that both sides allow the same strings of pairs,
// constraint by constraint, or records the differences that it meets.
func (c *comparison) compareAlignments() Result {
	if c.relations[0].IsLarge() || c.relations[1].IsLarge() {
		return Result{Verdict: Undecided}
	}
	b := c.budget.Fresh()
	var flats [2]*cascade.Flat
	budget.Each(2, func(side int) { flats[side] = c.relations[side].Flat(b) })
	if b.Err() != nil {
		return Result{Verdict: Undecided}
	}
	c.flats = flats
	var inclusions [2]*inclusion
	budget.Each(2, func(side int) { inclusions[side] = newInclusion(b, flats[side], flats[1-side]) })
	if b.Err() != nil {
		return Result{Verdict: Undecided}
	}
	total := len(inclusions[0].goals) + len(inclusions[1].goals)
	var done, proved atomic.Int64
	for side, in := range inclusions {
		var paths func() (*solve.Corpus, error)
		if c.words != nil {
			paths = sync.OnceValues(func() (*solve.Corpus, error) {
				own := b.Fresh()
				return in.corpus(own, c.words, c.relations[side].Symbols), own.Err()
			})
		}
		budget.Each(len(in.goals), func(i int) {
			if c.pursue(b.Fresh(), side, in, in.goals[i], paths) {
				proved.Add(1)
			}
			b.Report("proving", int(done.Add(1)), total)
		})
	}
	cancelled := inclusions[0].cancelled + inclusions[1].cancelled
	if int(proved.Load()) < total {
		return Result{Verdict: Undecided, Covered: fmt.Sprintf("%d of the %d constraints follow from the other side", cancelled+int(proved.Load()), cancelled+total)}
	}
	if total == 0 {
		return Result{Verdict: Equivalent, Method: "both sides compile to the same constraints"}
	}
	return Result{Verdict: Equivalent, Method: "every constraint of each side follows from the other side"}
}

// pursue reports whether a goal holds. If not, it records a difference when it can find one.
func (c *comparison) pursue(b *budget.Budget, side int, in *inclusion, g goal, paths func() (*solve.Corpus, error)) bool {
	q, find := in.query(g), in.theory.Find
	if paths != nil {
		if _, found := in.theory.Find(b, solve.Query{Must: q.Must, About: q.About, Without: q.Without, Hasty: true}); !found {
			return b.Err() == nil
		}
		var err error
		q.Corpus, err = paths()
		find = in.theory.FindIn
		b.Fail(err)
	}
	for try := range candidatesPerGoal {
		word, found := find(b, q)
		if !found {
			return try == 0 && b.Err() == nil
		}
		word = in.theory.Polish(q, word)
		if d, ok := c.replay(b, sparse.Uppers(sparse.Spelled(in.pairs, word))); ok {
			if d = c.attribute(b, d, side, in, g, word); b.Err() == nil {
				c.record(d)
			}
			if d.awkwardness == 0 {
				break
			}
			q.Must = append(q.Must, dfa.Word(b, word).Complement(dfa.Below(len(in.pairs))))
		} else {
			c.misaligned.Store(true)
			q.Must = append(q.Must, lookalikes(b, g.violation, word).Complement(dfa.Below(len(in.pairs))))
		}
	}
	return false
}

// lookalikes returns the words that d cannot tell from word, letter by letter.
func lookalikes(b *budget.Budget, d *dfa.DFA, word []int) *dfa.DFA {
	members, sets := d.Members(), make([]dfa.Set, len(word))
	for i, letter := range word {
		sets[i] = dfa.SetOf(members[d.Class(letter)]...)
	}
	return dfa.Pattern(b, sets)
}
