package revise

import (
	"testing"

	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/draft"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// slipping returns a draft in which each step has one context, and that is a slip.
func slipping(steps int) *draft.Draft {
	grammar := &twolc.Grammar{Pool: new(regex.Pool), Slips: []int{0}}
	d := &draft.Draft{Tape: &plan.Tape{Compiled: &twolc.Compiled{Grammar: grammar}}}
	for range steps {
		clause := draft.Clause{Changes: []draft.Change{{From: []int{1}, To: []int{2}}}, Sites: d.Everywhere()}
		d.Steps = append(d.Steps, &draft.Step{Parts: []*draft.Part{{Clauses: []draft.Clause{clause}}}})
	}
	return d
}

func slipsIn(d *draft.Draft) (count int) {
	for _, step := range d.Steps {
		if step.Slip {
			count++
		}
	}
	return count
}

func TestNoMoveStaysWithoutAProof(t *testing.T) {
	d, asked := slipping(3), 0
	got := Draft(d, func(*draft.Draft) bool {
		asked++
		return asked == 2
	})
	if asked != 3 || slipsIn(got) != 1 || !got.Steps[1].Slip || slipsIn(d) != 0 {
		t.Errorf("after %d proofs, %d steps are slips, and %d of the given draft", asked, slipsIn(got), slipsIn(d))
	}
}

func TestAPartWithoutClausesIsPassedOver(t *testing.T) {
	d := slipping(2)
	d.Steps[0].Guess = true
	d.Steps[1].Parts = []*draft.Part{{Confirms: true}}
	if got := Draft(d, func(*draft.Draft) bool { return true }); len(got.Steps) != 1 || len(d.Steps) != 2 {
		t.Errorf("%d steps are left, and %d of the given draft", len(got.Steps), len(d.Steps))
	}
}

func TestTheTrialsAreCapped(t *testing.T) {
	if got := slipsIn(Draft(slipping(2*mostTrials), func(*draft.Draft) bool { return true })); got != mostTrials {
		t.Errorf("%d moves were made", got)
	}
}
