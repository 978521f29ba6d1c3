package rewrite

import (
	"context"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/testrun"
)

// Test runs the pair tests in the script's comments, and then the given tests.
//
// A positive pair test holds if its lower string is an output of its upper string.
// A negative one fails if the script gives that output, unless it has all the pairs
// of the test and aligns the strings in another way. The outcome has no gaps.
func (s *Script) Test(ctx context.Context, tests corpus.Tests) (corpus.Outcome, error) {
	return testrun.Run(budget.New(ctx), testrun.Cascade(s.file, s.relation), tests)
}
