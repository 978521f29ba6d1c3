package testrun

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/explain"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/pairtest"
)

// flatStates caps the work of finding a cascade's own alignments, without which tests go by strings alone.
const flatStates = 200_000

// A script is a script or a transducer under test. It need not align words as the tests do.
type script struct {
	Subject
	relation  *cascade.Relation
	runner    *cascade.Runner
	explained int

	flattened bool
	judge     *explain.Judge // nil if the cascade is too large
}

// Cascade returns the subject for a script or a transducer. The file may be nil.
//
// A positive test holds if its lower string is an output of its upper string. A
// negative test may object only to an alignment, so where the cascade has all the
// pairs of the test, it fails only if the cascade aligns the strings that way too.
func Cascade(file *source.File, relation *fst.Relation) Subject {
	c := &script{Subject: Subject{File: file, Relation: relation, Explain: relation.Explain}, relation: cascade.Open((*cascade.Handle)(relation))}
	c.runner, c.Try = c.relation.Runner(), c.try
	return c.Subject
}

func (c *script) try(b *budget.Budget, test pairtest.Test, result *corpus.TestResult) bool {
	input, output := sparse.Uppers(test.Pairs), strings.Join(sparse.Lowers(test.Pairs), "")
	_, gives := explain.PathSpelling(b, c.runner.Image(b, input), output)
	if !gives && !test.Negative {
		explainFailure(b, c.Subject, &c.explained, strings.Join(input, ""), output, result)
	}
	return gives && (!test.Negative || !c.alignsOtherwise(b.Attempt(flatStates), test.Pairs))
}

// alignsOtherwise reports whether the cascade has each of the pairs, yet not their string.
func (c *script) alignsOtherwise(b *budget.Budget, pairs []sparse.Pair) bool {
	if !c.flattened {
		if flat := c.relation.Flat(b); b.Err() == nil {
			c.judge = explain.New(&flat.Stage, c.relation.Symbols)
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
		if pair != (sparse.Pair{}) {
			pattern = append(pattern, having(pair))
		}
	}
	if slices.ContainsFunc(pattern, dfa.Set.IsEmpty) {
		return false
	}
	histories := dfa.Ignore(b, dfa.Pattern(b, pattern), dfa.OneOf(having(sparse.Pair{})))
	_, found := c.judge.Find(b, solve.Query{Must: []*dfa.DFA{histories}, Hasty: true})
	return !found && b.Err() == nil
}
