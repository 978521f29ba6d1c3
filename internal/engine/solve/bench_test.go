package solve_test

import (
	"path/filepath"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

// BenchmarkFind asks of each half of each rule of a real grammar whether the others imply it.
func BenchmarkFind(b *testing.B) {
	file, err := source.Read(filepath.Join(testenv.Shared(b, "grammars", "kaz"), "rules.twol"), "")
	if err != nil {
		b.Fatal(err)
	}
	grammar, err := twolc.Read(file)
	if err != nil {
		b.Fatal(err)
	}
	allowance := budget.New(b.Context())
	stage := twolc.Compile(allowance, grammar, false).Relation().Stages[0]
	for b.Loop() {
		theory := solve.New(stage.Pairs, stage.Constraints)
		for i, c := range stage.Constraints {
			violation := c.DFA.Complement(dfa.Below(len(stage.Pairs)))
			theory.Find(allowance, solve.Query{Must: []*dfa.DFA{violation}, About: c.Centre, Without: func(j int) bool { return j == i }, Hasty: true})
		}
	}
	if err := allowance.Err(); err != nil {
		b.Fatal(err)
	}
}
