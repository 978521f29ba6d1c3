package kimmo_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/rewrite"
)

// A progress is what a hand-written table has read of a context, with _ for x:y and x for x:x.
type progress struct{ read string }

// next returns the progress after a letter, or false if the table refuses that. No attempt starts while another goes on.
func (p progress) next(letter string, contexts []string, isObligatory bool) (progress, bool) {
	read := p.read + letter
	changed := strings.Replace(read, "x", "_", 1)
	goesOn := slices.ContainsFunc(contexts, func(c string) bool { return strings.HasPrefix(c, changed) })
	switch isChanged, isWhole := strings.Contains(read, "_"), slices.Contains(contexts, changed); {
	case isChanged && (!goesOn || read != changed), !isChanged && isWhole && isObligatory:
		return p, false
	case isWhole, !goesOn, read != changed && !isObligatory:
		return progress{}, true
	}
	return progress{read}, true
}

// attemptsTable returns one for x:y with some contexts such as ab_c.
func attemptsTable(isObligatory bool, contexts ...string) string {
	states, rows := []progress{{}}, ""
	for i := 0; i < len(states); i++ {
		rows += fmt.Sprint(i+1, map[bool]string{true: ".", false: ":"}[strings.Contains(states[i].read, "_")])
		for _, letter := range strings.Split("abcx_?", "") {
			next, ok := states[i].next(letter, contexts, isObligatory)
			if ok && !slices.Contains(states, next) {
				states = append(states, next)
			}
			rows += fmt.Sprint(" ", map[bool]int{true: slices.Index(states, next) + 1}[ok])
		}
		rows += "\n"
	}
	return fiveLetters + fmt.Sprintf("RULE \"Raising\" %d 6\na b c x x @\na b c x y @\n%s", len(states), rows)
}

func TestATableWithSeveralContextsGivesEachOfThem(t *testing.T) {
	for arrow, isObligatory := range map[string]bool{"x:y <=>": true, "x:y =>": false} {
		m := proved(t, attemptsTable(isObligatory, "aba_cc", "cb_a", "bbc_b"), rewrite.MigrateOptions{})
		for _, want := range []string{arrow, "RaisingScan a b a _ c c", "RaisingScan c b _ a", "RaisingScan b b c _ b"} {
			if !strings.Contains(m.Rules[1].Source, want) {
				t.Errorf("no %q in\n%s", want, m.Rules[1].Source)
			}
		}
		if strings.Count(m.Rules[1].Source, "_") != 3 || !strings.Contains(m.Script, "near match, and "+map[bool]string{true: "allows ccbxa → ccbxa.", false: "refuses acbxa → acbya."}[isObligatory]) {
			t.Errorf("got\n%s\n%s", m.Rules[1].Source, m.Script)
		}
	}
}

func TestTheSlipOfSeveralContextsNeedNotSeeItsOwnChanges(t *testing.T) {
	script := proved(t, attemptsTable(true, "aba_cc", "cb_a", "bbc_b"), rewrite.MigrateOptions{}).Script
	if !strings.Contains(script, `define RaisingSlip "x→y" -> x || .#. ~[RaisingScan`) {
		t.Error(script)
	}
}

func TestTheScanOfSeveralContextsStaysOnlyIfAWordOfTheLexiconNeedsIt(t *testing.T) {
	for words, isNeeded := range map[string]bool{"abaxcc\ncbxa\nbbcxb\ncbx": false, "abaxcc\nacbxa\ncbxa": true} {
		lexicon, err := corpus.ReadLexicon(t.Context(), source.New("words.txt", words), nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, isObligatory := range []bool{false, true} {
			script := proved(t, attemptsTable(isObligatory, "aba_cc", "cb_a", "bbc_b"), rewrite.MigrateOptions{Lexicon: lexicon, Plain: true}).Script
			if strings.Contains(script, "Scan") != isNeeded || !strings.Contains(script, "c b _ a") {
				t.Errorf("for %q, got\n%s", words, script)
			}
		}
	}
}

func TestRandomTablesWithSeveralContextsComeBackAsOneRule(t *testing.T) {
	const count = 60
	dice, short := rand.New(rand.NewPCG(1, 1)), 0
	letters := func(n int) (text string) {
		for range n {
			text += string("abc"[dice.IntN(3)])
		}
		return text
	}
	for i := range count {
		contexts := []string{letters(2+dice.IntN(2)) + "_" + letters(dice.IntN(3)), letters(1+dice.IntN(3)) + "_" + letters(1+dice.IntN(2))}
		text := proved(t, attemptsTable(i%3 > 0, contexts...), rewrite.MigrateOptions{}).Rules[1].Source
		if strings.Count(text, "=>") == 1 && strings.Count(text, "_") <= len(contexts) && !strings.Contains(text, "Context") {
			short++
		}
	}
	if t.Logf("%d of %d", short, count); 10*short < 9*count {
		t.Error("too many have other rules, or more contexts, than they were made from")
	}
}
