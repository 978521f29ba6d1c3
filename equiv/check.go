// Package equiv decides whether two relations are the same, and shows where they differ.
//
// It compares pairs of strings, not alignments. That is undecidable in general,
// so there are three verdicts: Equivalent is proved, Different has been replayed
// on both sides, and anything else is Undecided.
package equiv

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Options adjust a comparison. The zero value compares on all inputs and asks for one counterexample.
type Options struct {
	// Lexicon, if not nil, limits the inputs to the lower side of its entries.
	Lexicon *corpus.Lexicon
	// Max is the most counterexamples wanted, each with a cause of its own.
	Max int
}

// Check compares two relations. When ctx ends, or a limit set by [fst.WithLimits]
// is reached, the verdict is Undecided unless a difference has been found.
func Check(ctx context.Context, left, right *fst.Relation, options Options) Result {
	c := newComparison(budget.New(ctx), [2]*cascade.Cascade{left.Cascade(engine.Key{}), right.Cascade(engine.Key{})}, options.Lexicon)
	result := c.decide()
	if c.lexicon != nil {
		result.Lexicon = c.lexicon.Name()
	}
	if len(c.differences) > 0 {
		c.shorten()
		return Result{Verdict: Different, Lexicon: result.Lexicon, Counterexamples: c.counterexamples(max(options.Max, 1))}
	}
	return result
}

// A comparison holds two relations over the same known symbols.
type comparison struct {
	budget    *budget.Budget
	relations [2]*cascade.Cascade
	flats     [2]*cascade.Flat // nil if they do not fit the budget
	lexicon   *corpus.Lexicon
	// words are the inputs of the lexicon, or nil.
	words *sparse.Graph
	// strangers are two symbols that neither side names. They stand in for unknown symbols in every example.
	strangers []string

	mutex       sync.Mutex
	splitters   [2]func() *cascade.Splitter
	replayers   [2]func() *cascade.Runner
	differences []difference
	// misaligned means that the sides align some word differently, so a search may have passed over a shorter input.
	misaligned atomic.Bool
}

var sides = [2]Side{Left, Right}

func newComparison(b *budget.Budget, given [2]*cascade.Cascade, lex *corpus.Lexicon) *comparison {
	c := &comparison{budget: b, lexicon: lex}
	symbols := slices.Concat(given[0].Symbols, given[1].Symbols)
	genuine := map[string]bool{}
	var inputs *cascade.Cascade
	if lex != nil {
		inputs = cascade.FromGraph(sparse.Empty(), cascade.Rule{})
		if r, err := lex.Inputs(b.Context()); err == nil {
			inputs = r.Cascade(engine.Key{})
		} else {
			b.Fail(err)
		}
		for _, symbol := range inputs.Symbols {
			symbols, genuine[symbol] = append(symbols, symbol), true
		}
	}
	c.strangers = cascade.Strangers(symbols, 2)
	if symbols = append(symbols, c.strangers...); lex != nil {
		c.words = inputs.Acceptor(symbols)
	}
	for _, r := range given {
		marks := cascade.SetOf(r.Marks)
		for _, symbol := range r.Symbols {
			genuine[symbol] = genuine[symbol] || !marks[symbol]
		}
	}
	marks := slices.DeleteFunc(slices.Concat(given[0].Marks, given[1].Marks), func(mark string) bool { return genuine[mark] })
	for side, r := range given {
		wider := *r.Knowing(symbols)
		wider.Marks = marks
		c.relations[side] = &wider
		c.replayers[side] = sync.OnceValue(wider.Replayer)
		c.splitters[side] = sync.OnceValue(func() *cascade.Splitter { return r.Splitter() })
	}
	return c
}

// decide tries the methods from cheap to dear, until one gives a proof or a difference.
func (c *comparison) decide() Result {
	aligned := c.compareAlignments()
	if aligned.Verdict == Equivalent || len(c.differences) > 0 {
		return aligned
	}
	whole := c.compareWholes()
	if whole.Verdict == Equivalent || len(c.differences) > 0 {
		return whole
	}
	result := Result{Verdict: Undecided, Stopped: whole.Stopped}
	for _, covered := range []string{aligned.Covered, whole.Covered, c.tryShortInputs(mostInputs, mostInputs)} {
		if result.Covered != "" && covered != "" {
			result.Covered += "; "
		}
		result.Covered += covered
	}
	if result.Covered == "" {
		result.Covered = "nothing"
	}
	if err := c.budget.Err(); err != nil {
		result.Stopped = err.Error()
	}
	return result
}
