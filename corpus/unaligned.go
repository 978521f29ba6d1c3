package corpus

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/explain"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// flatStates caps the work of finding a cascade's own alignments, without which tests go by strings alone.
const flatStates = 200_000

// An unaligned subject is a script or a transducer, which need not align words as the tests do.
type unaligned struct {
	*run
	cascade   *cascade.Cascade
	runner    *cascade.Runner
	flattened bool
	judge     *explain.Judge // nil if the cascade is too large
}

func (c *unaligned) try(test *TestResult) bool {
	b, pairs := c.budget, test.Pairs
	if c.runner == nil {
		c.runner = c.cascade.Runner(b)
	}
	input, output := sparse.Uppers(pairs), strings.Join(sparse.Lowers(pairs), "")
	_, gives := sparse.PathSpelling(b, c.runner.Image(b, input), output)
	if !gives && test.Expect == Accept {
		c.explainFailure(strings.Join(input, ""), output, test)
	}
	return gives && (test.Expect == Accept || !c.alignsOtherwise(b.Attempt(flatStates), pairs))
}

// alignsOtherwise reports whether the cascade has each of the pairs, yet not their string.
func (c *unaligned) alignsOtherwise(b *budget.Budget, pairs []sparse.Pair) bool {
	if !c.flattened {
		if flat := c.cascade.Flat(b); b.Err() == nil {
			c.judge = explain.New(&flat.Stage, c.cascade.Symbols)
		}
		c.flattened = true
	}
	if c.judge == nil {
		return false
	}
	having := func(pair sparse.Pair) dfa.Set {
		return dfa.SetOf(slices.DeleteFunc(slices.Clone(c.judge.Reading(pair.Upper)), func(letter int) bool {
			own := c.judge.Stage.Pairs[letter]
			return own != pair && (own.Upper != sparse.Identity || !pair.IsCopy())
		})...)
	}
	var pattern []dfa.Set
	for _, pair := range pairs {
		pattern = append(pattern, having(pair))
	}
	if slices.ContainsFunc(pattern, dfa.Set.IsEmpty) {
		return false
	}
	histories := dfa.Ignore(b, dfa.Pattern(b, pattern), dfa.OneOf(having(sparse.Pair{})))
	_, found := c.judge.Find(b, solve.Query{Must: []*dfa.DFA{histories}, Hasty: true})
	return !found && b.Err() == nil
}
