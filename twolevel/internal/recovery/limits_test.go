package recovery

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

func recovererOf(t *testing.T, text string) *recoverer {
	t.Helper()
	b := budget.New(t.Context())
	f, err := kimmo.Read(b, source.New("t.rul", text))
	if err != nil {
		t.Fatal(err)
	}
	return newRecoverer(b, f)
}

// recovererOfLetters returns one for a file that only copies some letters.
func recovererOfLetters(t *testing.T, letters int) *recoverer {
	t.Helper()
	var list string
	for letter := range letters {
		list += fmt.Sprint(" l", letter)
	}
	return recovererOf(t, fmt.Sprintf("ALPHABET %s NULL 0 ANY @\nRULE \"defaults\" 1 %d\n%[1]s\n%[1]s\n1:%[3]s\nEND\n", list, letters, strings.Repeat(" 1", letters)))
}

// exclusion returns a rule that forbids the first letter after some of the second, and says so several times.
func exclusion(r *recoverer, letters, clauses int) *rule {
	left := r.pool.Concat(slices.Repeat([]*regex.Expr{r.pool.Letters(dfa.SetOf(1))}, letters)...)
	return &rule{centre: dfa.SetOf(0), arrow: syntax.Excludes, clauses: slices.Repeat([]clause{{context: context{left, r.pool.Epsilon()}}}, clauses), doubt: otherCentre}
}

func TestARuleIsShortenedWhileChangesAreLeft(t *testing.T) {
	for tried, want := range map[int]int{0: 1, mostChangesInAll - 1: 2, mostChangesInAll: 3} {
		r := recovererOfLetters(t, 2)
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
		r := recovererOfLetters(t, 2)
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
	r := recovererOfLetters(t, 2)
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
	r := recovererOfLetters(t, 2)
	for states, spelled := range map[int]bool{3: true, mostSpelled + 1: false} {
		d := ring(states, fails)
		d.next[states-1][0] = holds
		if got := r.expression(d, regex.Right); (got != nil) != spelled {
			t.Errorf("a reader of %d states gives %v", states, got)
		}
	}
}

// covers reports whether at most some phrases are found that match just what the given ones do. The edge may be among their letters.
func covers(r *recoverer, most int, phrases ...phrase) bool {
	var each []*dfa.DFA
	for _, p := range phrases {
		each = append(each, p.automaton(r.budget, r.All.With(r.edge)).Between(r.edge))
	}
	in := dfa.Union(r.budget, each...).Only(r.All)
	_, ok := r.cover(brief{in: in, out: []*dfa.DFA{dfa.Not(r.budget, in, r.All)}, most: most})
	return ok
}

func TestACoverHasFewShortPhrases(t *testing.T) {
	const plenty = 1000
	for slots, want := range map[int]bool{mostSlots: true, mostSlots + 1: false} {
		if got := covers(recovererOfLetters(t, 2), plenty, phraseOf(make([]int, slots))); got != want {
			t.Errorf("a phrase of %d slots is found: %t", slots, got)
		}
	}
	for _, test := range []struct {
		phrases, most int
		want          bool
	}{{5, 5, true}, {6, 5, false}, {mostPhrases + 1, plenty, false}} {
		var doubles []phrase
		for letter := range test.phrases {
			doubles = append(doubles, phraseOf([]int{letter, letter}))
		}
		if got := covers(recovererOfLetters(t, test.phrases), test.most, doubles...); got != test.want {
			t.Errorf("%d phrases are found where %d may be: %t", test.phrases, test.most, got)
		}
	}
}

func TestACoverThatNeedsManyStatesFailsAlone(t *testing.T) {
	// A letter some places from the end takes a state for each string of that length.
	for places, want := range map[int]bool{5: true, bits.Len(mostStatesCovered): false} {
		r := recovererOfLetters(t, 2)
		p := slices.Concat(phraseOf([]int{0}), slices.Repeat(phrase{{letters: r.All}}, places-1), phraseOf([]int{r.edge}))
		if got := covers(r, mostSlots, p); got != want || r.budget.Err() != nil {
			t.Errorf("a letter %d places from the end is found: %t, %v", places, got, r.budget.Err())
		}
	}
}

func TestALongSearchRulesNothingOut(t *testing.T) {
	for length, want := range map[int]bool{mostStatesAsked / 2: true, 3 * mostStatesAsked / 2: false} {
		r := recovererOfLetters(t, 2)
		endingIn := func(letter int) *dfa.DFA { return dfa.Word(r.budget, append(make([]int, length), letter)) }
		if got := r.lacks(r.wordsOf(endingIn(0)), endingIn(1)); got != want || r.budget.Err() != nil {
			t.Errorf("two words that part after %d letters are told apart: %t, %v", length, got, r.budget.Err())
		}
	}
}

func TestALargeTableIsReadOnlyAsPhrases(t *testing.T) {
	// The table refuses e after b, as its name says. It also refuses c after a run of a, and d after a run of e.
	for run, byName := range map[int]bool{3: true, mostStatesWalked / 2: false} {
		afterB := 2*run + 2
		text := fmt.Sprintf("ALPHABET a b c d e NULL 0 ANY @\nRULE \"e:e /<= b _\" %d 5\na b c d e\na b c d e\n1: 2 %[1]d 1 1 %d\n", afterB, run+2)
		for count := 1; count <= run; count++ {
			text += fmt.Sprintf("%d: %d %d %d 1 %d\n", 1+count, 1+min(count+1, run), afterB, min(1, run-count), run+2)
		}
		for count := 1; count <= run; count++ {
			text += fmt.Sprintf("%d: 2 %d 1 %d %d\n", run+1+count, afterB, min(1, run-count), run+1+min(count+1, run))
		}
		rules := recovererOf(t, text+fmt.Sprintf("%d: 2 %[1]d 1 1 0\nEND\n", afterB)).read(0, dfa.Set{})
		if got := slices.ContainsFunc(rules, func(u *rule) bool { return u.doubt == quotedRule }); got != byName || len(rules) == 0 {
			t.Errorf("of the %d rules of a table with %d states, one is its name: %t", len(rules), afterB, got)
		}
	}
}

func TestAVeryLargeTableThatNoPhrasesDescribeStaysATable(t *testing.T) {
	// The table refuses b after just so many of a, which is more than a phrase can count.
	for rows, isRead := range map[int]bool{mostStatesUnravelled - 1: true, mostStatesUnravelled: false} {
		text := fmt.Sprintf("ALPHABET a b NULL 0 ANY @\nRULE \"count\" %d 2\na b\na b\n", rows)
		for row := 1; row < rows; row++ {
			text += fmt.Sprintf("%d: %d %d\n", row, row+1, min(rows-1-row, 1)*rows)
		}
		r := recovererOf(t, text+fmt.Sprintf("%d: %[1]d %[1]d\nEND\n", rows))
		if got := Recover(r.job, r.File, nil); r.job.Err() != nil || (got.placeholders == nil) != isRead {
			t.Errorf("with %d rows: %v and\n%s", rows, r.job.Err(), got.text)
		}
	}
}

func TestARevisionThatRunsOutOfStatesIsLeftOut(t *testing.T) {
	r := recovererOfLetters(t, 2)
	u := exclusion(r, 1, 1)
	got := r.ifAffordable(func(rules []*rule) []*rule {
		rules[0] = nil
		r.budget.Fits(mostStates+1, 0)
		return rules
	}, []*rule{u})
	if r.budget.Err() != nil || !slices.Equal(got, []*rule{u}) || r.automaton(u).Accepts([]int{1, 0}) || !r.automaton(u).Accepts([]int{0, 1}) {
		t.Errorf("got %v, and %v", got, r.budget.Err())
	}
}

func TestAnAttemptIsFoundUpToItsLength(t *testing.T) {
	// The table waits for b and then a run of a, and does not look back.
	for run, isFound := range map[int]bool{3: true, longestAttempt: false} {
		text := fmt.Sprintf("ALPHABET a b c NULL 0 ANY @\nRULE \"run\" %d 3\na b c\na b c\n1: 1 2 1\n", run+2)
		for row := 2; row < run+2; row++ {
			text += fmt.Sprintf("%d: %d 1 1\n", row, row+1)
		}
		r := recovererOf(t, text+fmt.Sprintf("%d: 1 1 0\nEND\n", run+2))
		d := r.Tables[0].Word
		ready := dfa.SetWhere(d.States(), func(state int) bool { return state > 0 && d.Step(int32(state), 2) == dfa.Dead })
		if left := r.attempted(0, ready, dfa.Below(d.States()).Minus(ready), longestAttempt); (left != nil) != isFound || isFound && len(r.meantBy(left).Parts()) != run+1 {
			t.Errorf("for a run of %d: %v", run, left)
		}
	}
}

func TestALongScanIsNotShortened(t *testing.T) {
	for letters, isTried := range map[int]bool{4: true, 8: false} {
		// The table counts a round and round, and b takes one off.
		text := fmt.Sprintf("ALPHABET a b c NULL 0 ANY @\nRULE \"count\" %d 3\na b c\na b c\n1: 2 1 1\n", letters)
		for row := 2; row <= letters; row++ {
			text += fmt.Sprintf("%d. %d %d %[1]d\n", row, row%letters+1, max(row-1, 2))
		}
		r := recovererOf(t, text+"END\n")
		d := r.Tables[0].Word
		if e := r.between(d, d.Complement(r.All)); e == nil || (r.tried > 0) != isTried || (e.Size <= longestShortened) != isTried {
			t.Errorf("for %d states, %d changes were tried on %v", letters, r.tried, e)
		}
	}
}
