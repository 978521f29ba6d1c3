package equiv

import (
	"context"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
)

// What is spent on the words that only one side has an output for. They are examples, and no verdict rests on them.
const (
	statesPerGain = 20_000
	blockedTried  = 300
)

// Gains returns short words for which only the right side has an output, one for each cause.
// It is for sides that agree on all others. An empty result proves nothing.
func Gains(ctx context.Context, _ engine.Key, shelf *solve.Shelf, left, right *fst.Relation, options Options) []Counterexample {
	c := newComparison(budget.New(ctx), [2]*cascade.Cascade{left.Cascade(engine.Key{}), right.Cascade(engine.Key{})}, Options{Lexicon: options.Lexicon})
	c.shelf = shelf
	switch b := c.budget.Fresh(); {
	case !c.flatten():
	case c.words != nil:
		c.tryBlocked(b)
	default:
		in := newInclusion(b, c.flats[1], c.flats[0], c.marks, false)
		h := c.newHunt(1, in, false)
		budget.Each(len(in.goals), func(i int) { h.pursue(b.Attempt(statesPerGain), in.goals[i]) })
	}
	return c.counterexamples(max(options.Max, 1))
}

// tryBlocked replays the shortest words of the lexicon that the left side has no output for.
func (c *comparison) tryBlocked(b *budget.Budget) {
	words := c.flagged(c.hidden)
	for _, input := range composed(b, c.shelf, c.flats[0], c.relations[0].Symbols, words).Unread(b, words, blockedTried) {
		c.try(input)
	}
}
