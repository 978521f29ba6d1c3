package equiv

import (
	"sync"
	"sync/atomic"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// candidatesPerGoal is how many words against one goal are replayed before its
// failure is put down to alignment.
const candidatesPerGoal = 12

// A hunt looks for words against the goals of an inclusion, among the inputs that count.
type hunt struct {
	*comparison
	side int
	in   *inclusion
	// paths returns the side's paths for the words of the lexicon. It is nil without one.
	paths func() (*solve.Corpus, error)
	// beside returns the inclusion beside the paths of the other side. It is nil unless the domain needs that.
	beside func() *twoTracks
}

// newHunt returns a hunt. If it is limited, only inputs for which the other side has an output count.
func (c *comparison) newHunt(side int, in *inclusion, limited bool) *hunt {
	h := &hunt{comparison: c, side: side, in: in}
	switch {
	case c.words != nil:
		h.paths = sync.OnceValues(func() (*solve.Corpus, error) {
			b, words := c.budget.Fresh(), c.flagged(c.hidden)
			if limited {
				words = c.inDomain(b)
			}
			return in.corpus(b, c.shelf, words, c.relations[side].Symbols), b.Err()
		})
	case limited:
		h.beside = sync.OnceValue(func() *twoTracks { return newTwoTracks(in) })
	}
	return h
}

// A question asks for a word against a goal. Own turns its words into those of the inclusion.
type question struct {
	solve.Query
	theory  *solve.Theory
	letters int
	own     func(word []int) []int
}

// narrowed returns the question for the inputs that count, or reports that the goal holds for all inputs.
func (h *hunt) narrowed(b *budget.Budget, g goal) (q question, holds bool) {
	q = question{h.in.query(g), h.in.theory, len(h.in.pairs), func(word []int) []int { return word }}
	if h.paths == nil && h.beside == nil {
		return q, false
	}
	hasty := q.Query
	hasty.Hasty = true
	attempt := b
	if h.paths != nil {
		attempt = b.Attempt(h.statesWithoutWords())
	}
	if _, found := q.theory.Find(attempt, hasty); !found && attempt.Err() == nil {
		return q, true
	} else if b.Err() != nil {
		return q, false
	}
	if h.paths != nil {
		var err error
		q.Corpus, err = h.paths()
		b.Fail(err)
	} else if tracks := h.beside(); tracks != nil {
		q = tracks.question(q.Query)
	}
	return q, false
}

// statesWithoutWords is what a goal may cost before the lexicon is brought in, which settles a hard one sooner.
func (h *hunt) statesWithoutWords() int {
	const fewest, arcsPerState, draftShare = 20_000, 20, 10
	states := fewest + h.words.Size()/arcsPerState
	// A script that was drafted for a lexicon will need it anyway.
	if h.objects {
		return states / draftShare
	}
	return states
}

func (q question) find(b *budget.Budget) ([]int, bool) {
	if q.Corpus != nil {
		return q.theory.FindIn(b, q.Query)
	}
	return q.theory.Find(b, q.Query)
}

// pursueAll returns how many goals hold.
func (h *hunt) pursueAll(b *budget.Budget, progress func()) int {
	var proved atomic.Int64
	budget.Each(len(h.in.goals), func(i int) {
		if h.pursue(b.Fresh(), h.in.goals[i]) {
			proved.Add(1)
		}
		progress()
	})
	return int(proved.Load())
}

// pursue reports whether a goal holds. If not, it records a difference when it can find one.
func (h *hunt) pursue(b *budget.Budget, g goal) bool {
	q, holds := h.narrowed(b, g)
	if holds || b.Err() != nil {
		return holds
	}
	all := dfa.Below(q.letters)
	for try := range candidatesPerGoal {
		word, found := q.find(b)
		if !found {
			return try == 0 && b.Err() == nil
		}
		word = q.theory.Polish(q.Query, word)
		if d, ok := h.replay(b, sparse.Uppers(sparse.Spelled(h.in.pairs, q.own(word)))); ok {
			if d = h.attribute(b, d, h.side, h.in, g, q.own(word)); b.Err() == nil {
				h.record(d)
			}
			if d.awkwardness == 0 {
				break
			}
			q.Must = append(q.Must, dfa.Word(b, word).Complement(all))
		} else {
			h.misaligned.Store(true)
			q.Must = append(q.Must, lookalikes(b, q.Must[0], word).Complement(all))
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
