// Package equiv decides whether two relations are the same, and shows where they differ.
//
// It compares pairs of strings, not alignments. That is undecidable in general,
// so there are three verdicts: Equivalent is proved, Different has been replayed
// on both sides, and anything else is Undecided.
package equiv

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Options adjust a comparison. The zero value compares on all inputs and asks for one counterexample.
type Options struct {
	// Lexicon, if not nil, limits the inputs to the lower side of its entries.
	Lexicon *corpus.Lexicon
	// Max is the most counterexamples wanted, each with a cause of its own.
	Max int
	// Domain, if it is Left or Right, limits the inputs to those for which that side has an output.
	Domain Side
	// TryEdits asks what each edit does, if left is an older version of the grammar, script or tables of right.
	// The trials keep to Lexicon, but not to Domain.
	TryEdits bool
}

// Check compares two relations. When ctx ends, or a limit set by [fst.WithLimits]
// is reached, the verdict is Undecided unless a difference has been found.
func Check(ctx context.Context, left, right *fst.Relation, options Options) Result {
	c := newComparison(budget.New(ctx), [2]*cascade.Cascade{left.Cascade(engine.Key{}), right.Cascade(engine.Key{})}, options)
	result := c.result(options)
	if options.TryEdits {
		newTrials(budget.New(ctx), left, right, options.Lexicon).explain(&result)
	}
	return result
}

func (c *comparison) result(options Options) Result {
	result := c.decide()
	if c.hasObjections() {
		return result
	}
	if c.compareTexts(); len(c.differences) > 0 {
		c.shorten()
		result = Result{Verdict: Different, Counterexamples: c.counterexamples(max(options.Max, 1))}
	} else if err := c.unfinished; err != nil && result.Verdict == Equivalent {
		result = Result{Verdict: Undecided, Covered: "the words that both sides split alike", Stopped: err.Error()}
	}
	if c.lexicon != nil {
		result.Lexicon = c.lexicon.Name()
	}
	if c.domain != bothSides {
		result.Domain = sides[c.domain]
	}
	result.Assumptions = c.assumptions(result.Verdict)
	return result
}

// A comparison holds two relations over the same known symbols.
type comparison struct {
	budget *budget.Budget
	// given are the relations as they came, and relations as they meet the inputs.
	given, relations [2]*cascade.Cascade
	flats            [2]*cascade.Flat // nil if they do not fit the budget
	// domain is the side whose inputs count, or bothSides.
	domain  int
	lexicon *corpus.Lexicon
	// words are the inputs of the lexicon, or nil. Texts are words of a list that the sides split differently, which words lacks.
	words *sparse.Graph
	texts []string
	shelf *solve.Shelf
	// strangers are two symbols that neither side names. They stand in for unknown symbols in every example.
	strangers []string
	// marks and respelled are the symbols that are left out of the inputs.
	marks, respelled []string
	// hidden are the flag diacritics that a side obeys, and seen those that are taken for symbols.
	hidden, seen []string
	// alone has, for each side, the symbols of several characters that only it finds in a typed word.
	alone [2][]string
	// cramped has, for each side, the limit on size that ended the search of words with those symbols, or nil.
	cramped [2]error

	mutex     sync.Mutex
	splitters [2]func() *cascade.Splitter
	// replayers take strings of symbols, and typists the symbols of a typed word, which may be respelled ones.
	replayers, typists [2]func() *cascade.Runner
	differences        []difference
	// misaligned means that the sides align some word differently, so a search may have passed over a shorter input.
	misaligned atomic.Bool
	// unfinished says why some typed words were not replayed, or not looked for.
	unfinished error
	// objects means that the comparison ends at the first objections, which are by side.
	objects    bool
	hasty      bool
	objections [2][][]sparse.Pair
}

const bothSides = -1

var sides = [2]Side{Left, Right}

// decide tries the methods from cheap to dear, until one gives a proof or a difference.
func (c *comparison) decide() Result {
	aligned := c.compareAlignments()
	if aligned.Verdict == Equivalent || len(c.differences) > 0 || c.hasObjections() || c.hasty {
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
