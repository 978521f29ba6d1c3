package recovery

import (
	"iter"
	"slices"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

func recovererOfDefaults(t *testing.T) *recoverer {
	t.Helper()
	b := budget.New(t.Context())
	f, err := kimmo.Read(b, source.New("t.rul", "ALPHABET a b NULL 0 ANY @\nRULE \"defaults\" 1 2\na b\na b\n1: 1 1\nEND\n"))
	if err != nil {
		t.Fatal(err)
	}
	return newRecoverer(b, f)
}

// exclusion returns a rule that forbids the first letter after some of the second, and says so several times.
func exclusion(r *recoverer, letters, clauses int) *rule {
	left := r.pool.Concat(slices.Repeat([]*regex.Expr{r.pool.Letters(dfa.SetOf(1))}, letters)...)
	return &rule{centre: dfa.SetOf(0), arrow: syntax.Excludes, clauses: slices.Repeat([]clause{{context: context{left, r.pool.Epsilon()}}}, clauses), doubt: otherCentre}
}

func TestARuleIsShortenedWhileChangesAreLeft(t *testing.T) {
	for tried, want := range map[int]int{0: 1, mostChangesInAll - 1: 2, mostChangesInAll: 3} {
		r := recovererOfDefaults(t)
		u := exclusion(r, 1, 3)
		whole := r.automaton(u)
		r.tried = tried
		if got := r.shortened(u, r.withoutClauses, r.wordsOf(whole), r.wordsOf(whole.Complement(r.All))); len(got.clauses) != want {
			t.Errorf("after %d changes: %d clauses, want %d", tried, len(got.clauses), want)
		}
	}
}

func TestOneRuleGetsOnlyItsShareOfChanges(t *testing.T) {
	for useless, reached := range map[int]bool{mostChanges - 1: true, mostChanges: false} {
		r := recovererOfDefaults(t)
		long, short := exclusion(r, 1, 2), exclusion(r, 1, 1)
		changes := func(*rule) iter.Seq[*rule] {
			return slices.Values(append(slices.Repeat([]*rule{short.with(nil)}, useless), short))
		}
		whole := r.automaton(long)
		if got := r.shortened(long, changes, r.wordsOf(whole), r.wordsOf(whole.Complement(r.All))); (got == short) != reached {
			t.Errorf("after %d useless changes, the rule has %d clauses", useless, len(got.clauses))
		}
	}
}

func TestWhatIsTooLongIsOnlyLeftOut(t *testing.T) {
	r := recovererOfDefaults(t)
	if got := r.changedContexts(exclusion(r, longestChanged, 1).clauses[0].context); slices.ContainsFunc(got, func(c context) bool { return c[regex.Left].Size <= longestChanged }) {
		t.Error("a long expression was changed")
	}
	for clauses, changed := range map[int]bool{2: true, costliestChanged: false} {
		if got := len(slices.Collect(r.changes(exclusion(r, 2, clauses)))); got > clauses != changed {
			t.Errorf("a rule of %d clauses has %d changes", clauses, got)
		}
	}
}

func TestOnlyASmallReaderIsMergedOrSpelledOut(t *testing.T) {
	// The first letter leads round a ring of states, and the second to a verdict.
	ring := func(states, other int) reader {
		d := reader{classes: [][]int{{0}, {1}}}
		for state := range states {
			d.next = append(d.next, []int{(state + 1) % states, other})
		}
		return d
	}
	for states, want := range map[int]int{mostMerged: 0, mostMerged + 1: 1} {
		if got := ring(states, holds).merged().next[0][0]; got != want {
			t.Errorf("of %d like states, the first leads to %d, want %d", states, got, want)
		}
	}
	r := recovererOfDefaults(t)
	for states, spelled := range map[int]bool{3: true, mostSpelled + 1: false} {
		d := ring(states, fails)
		d.next[states-1][0] = holds
		if got := r.expression(d, regex.Right); (got != nil) != spelled {
			t.Errorf("a reader of %d states gives %v", states, got)
		}
	}
}
