package testrun

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/blame"
	"github.com/twol2rx/twol2rx/internal/budget"
	"github.com/twol2rx/twol2rx/internal/dfa"
	"github.com/twol2rx/twol2rx/internal/graph"
	"github.com/twol2rx/twol2rx/internal/pairtest"
	"github.com/twol2rx/twol2rx/internal/rel"
	"github.com/twol2rx/twol2rx/internal/solve"
)

// flatStates caps the work of finding a cascade's own alignments, without which tests go by strings alone.
const flatStates = 200_000

// A cascade is a script or a transducer under test. It need not align words as the tests do.
type cascade struct {
	Subject
	relation  *rel.Relation
	runner    *rel.Runner
	explained int

	flattened bool
	judge     *blame.Judge // nil if the cascade is too large
}

// Cascade returns the subject for a script or a transducer. The file may be nil.
//
// A positive test holds if its lower string is an output of its upper string. A
// negative test may object only to an alignment, so where the cascade has all the
// pairs of the test, it fails only if the cascade aligns the strings that way too.
func Cascade(file *source.File, relation *fst.Relation) Subject {
	c := &cascade{Subject: Subject{File: file, Relation: relation, Explain: relation.Explain}, relation: rel.Open((*rel.Handle)(relation))}
	c.runner, c.Try = c.relation.Runner(), c.try
	return c.Subject
}

func (c *cascade) try(b *budget.Budget, test pairtest.Test, result *corpus.TestResult) bool {
	input, output := graph.Uppers(test.Pairs), strings.Join(graph.Lowers(test.Pairs), "")
	_, gives := blame.PathSpelling(b, c.runner.Image(b, input), output)
	if !gives && !test.Negative {
		explainFailure(b, c.Subject, &c.explained, strings.Join(input, ""), output, result)
	}
	return gives && (!test.Negative || !c.alignsOtherwise(b.Attempt(flatStates), test.Pairs))
}

// alignsOtherwise reports whether the cascade has each of the pairs, yet not their string.
func (c *cascade) alignsOtherwise(b *budget.Budget, pairs []graph.Pair) bool {
	if !c.flattened {
		if flat := c.relation.Flat(b); b.Err() == nil {
			c.judge = blame.New(&flat.Stage, c.relation.Symbols)
		}
		c.flattened = true
	}
	if c.judge == nil {
		return false
	}
	having := func(pair graph.Pair) dfa.Set {
		return dfa.SetOf(slices.DeleteFunc(slices.Clone(c.judge.Reading(pair.Upper)), func(letter int) bool {
			own := c.judge.Stage.Pairs[letter]
			return own != pair && (own.Upper != graph.Identity || !pair.IsCopy())
		})...)
	}
	var pattern []dfa.Set
	for _, pair := range pairs {
		if pair != (graph.Pair{}) {
			pattern = append(pattern, having(pair))
		}
	}
	if slices.ContainsFunc(pattern, dfa.Set.IsEmpty) {
		return false
	}
	histories := dfa.Ignore(b, dfa.Pattern(b, pattern), dfa.OneOf(having(graph.Pair{})))
	_, found := c.judge.Find(b, solve.Query{Must: []*dfa.DFA{histories}, Hasty: true})
	return !found && b.Err() == nil
}
