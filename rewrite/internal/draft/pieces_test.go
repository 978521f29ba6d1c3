package draft

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	file "github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/internal/testgen"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

func plannerOf(t *testing.T, text string) (*Planner, bool) {
	t.Helper()
	grammar, err := twolc.Read(file.New("rules.twol", text))
	if err != nil {
		t.Fatal(err)
	}
	b := budget.New(t.Context())
	return New(b, twolc.Compile(b, grammar, false), Options{})
}

func TestPiecesFindWhatTheWholeConditionFinds(t *testing.T) {
	var found, cleared int
	testenv.Check(t, func(r *rapid.T) {
		const grammarsPerCase = 10
		seed := rapid.Uint64().Draw(r, "seed")
		for i := range uint64(grammarsPerCase) {
			text := testgen.NewGrammarWith(seed+i, testgen.Features(i)&(testgen.Insertions|testgen.Diacritics)).String()
			p, ok := plannerOf(t, text)
			if !ok {
				continue
			}
			p.oracle.effort = budget.DefaultStates / 10
			for _, task := range p.tasks {
				done := dfa.SetWhere(len(p.pair), func(letter int) bool { return p.changing.Has(letter) && rapid.Bool().Draw(r, "done") })
				wrong, agree := comparePieces(p, task, p.scene(p.first.after(done), task.heads, plan.FeedsNothing))
				if !agree {
					r.Fatalf("task %d, after the letters %v:\n%s", task.index, slices.Collect(done.All()), text)
				}
				if wrong {
					found++
				} else if task.pieces != nil {
					cleared++
				}
			}
		}
	})
	if found == 0 || cleared == 0 {
		t.Errorf("%d tasks went wrong and %d did not, so the property says nothing", found, cleared)
	}
}

// comparePieces reports whether a task goes wrong in a scene, and whether its pieces say just that, at letters and in gaps.
func comparePieces(p *Planner, t *task, s *scene) (wrong, agree bool) {
	if t.pieces = p.truthInPieces(t); t.pieces == nil {
		return false, true
	}
	seen := p.sight(&unit{source: t.source, tasks: []*task{t}, reading: t.natural}, t, s)
	places := dfa.Disagreement(p.budget, seen.whole(), t.truth.Only(p.placed))
	for _, centres := range []dfa.Set{t.heads.Or(t.forbids), {}} {
		inPieces := false
		for d := range p.discrepancies(seen.pieces, t.pieces) {
			if x := p.oracle.findDiscrepancy(d, centres, excuse{task: t}); x != nil {
				if before, after := x.around(); !p.words.Holds(places, before, after) {
					return true, false
				}
				inPieces = true
			}
		}
		if inPieces != (p.oracle.find(places, centres, excuse{task: t}) != nil) {
			return true, false
		}
		wrong = wrong || inPieces
	}
	return wrong, true
}

func TestOnlyAConditionThatOutgrowsItsPiecesIsTakenApart(t *testing.T) {
	const alphabet = "Alphabet a b c d e f g h i j X:a X:b ;\nRules\n\"r\" X:a <=> "
	for contexts, apart := range map[string]bool{
		"a _ ; b _ ;": false,
		// Each context is small, but together they must remember every letter that has been seen.
		"a ?* _ a ; b ?* _ b ; c ?* _ c ; d ?* _ d ; e ?* _ e ; f ?* _ f ; g ?* _ g ; h ?* _ h ;": true,
		"a ? ? ? ? ? ? ? ? _ ; b _ ;": false,
	} {
		p, ok := plannerOf(t, alphabet+contexts)
		if !ok || (p.tasks[0].pieces != nil) != apart {
			t.Errorf("%s: a condition of %d states has the pieces %v", contexts, p.tasks[0].truth.States(), p.tasks[0].pieces)
		}
	}
}
