package inspect

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// gaps lists the contexts in which no tried word has a letter that the rule is concerned with.
func (t *tester) gaps(tests corpus.Tests) []corpus.Gap {
	var words *solve.Corpus
	if tests.Suggest && tests.Lexicon != nil {
		reach := t.reachOf(tests.Lexicon)
		if reach == nil {
			return nil
		}
		words = reach.accepted
	}
	byRule := make([][]corpus.Gap, len(t.Rules))
	budget.Each(len(t.Rules), func(i int) {
		t.budget.Report("looking for untested rules", i, len(t.Rules))
		rule := t.Rules[i]
		for context := range rule.Contexts {
			if t.exercised(triggersOf(rule, context), t.tried) {
				continue
			}
			gap := corpus.Gap{Rule: t.rule(rule), Context: context + 1}
			if tests.Suggest {
				gap.Suggestion, gap.Reason = t.suggest(triggersOf(rule, context), words)
			}
			byRule[i] = append(byRule[i], gap)
		}
		// Each context needs a suggestion of its own.
		if gaps := byRule[i]; len(gaps) == len(rule.Contexts) && !t.objected[rule] && (!tests.Suggest || len(gaps) == 1) {
			gaps[0].Context, byRule[i] = 0, gaps[:1]
		}
	})
	return slices.Concat(byRule...)
}

func (t *tester) exercised(triggers []trigger, words [][]int) bool {
	return len(words) > 0 && slices.ContainsFunc(triggers, func(g trigger) bool {
		if g.Long != nil {
			return slices.ContainsFunc(words, t.firing(t.budget, g, dfa.Set{}).Accepts)
		}
		letters := t.concerned(g.Variant)
		return slices.ContainsFunc(words, func(word []int) bool {
			for at, letter := range word {
				if letters.Has(letter) && t.Holds(t.placesOf(g), word[:at], word[at+1:]) {
					return true
				}
			}
			return false
		})
	})
}

// suggest returns a test in which one of the triggers fires, or why it has none. The corpus may be nil.
func (t *tester) suggest(triggers []trigger, words *solve.Corpus) (test, reason string) {
	best := never
	for _, anyRival := range []bool{false, true} {
		for _, g := range triggers {
			if anyRival && g.Rule.Arrow != syntax.Excludes {
				break
			}
			word, q, result := t.ask(func(b *budget.Budget) solve.Query {
				q := t.firingQuery(b, g, anyRival)
				q.Corpus = words
				return q
			})
			if best = max(best, result); result != found {
				continue
			}
			word = t.judge.Polish(q, word)
			if test := t.writeTest(triggers, word, t.inputIn(words, word)); test != "" {
				return test, ""
			}
		}
	}
	switch {
	case best == found:
		return "", "the words in which it fires cannot be written as a test"
	case best == unsettled:
		return "", "the search for a word was given up"
	case words != nil:
		return "", "it fires in no word of the lexicon"
	}
	return "", "it never fires"
}

// writeTest returns a word as a comment in the grammar's own style, if it reads back as a test of the triggers.
func (t *tester) writeTest(triggers []trigger, word []int, input []string) string {
	accepts := func(word []int) bool { return len(t.judge.Stage.Rejecting(word)) == 0 }
	marker := "!@ "
	if !accepts(word) {
		marker = "!$ "
	} else if strings.Contains(t.File.Text(), "!€") {
		marker = "!€ "
	}
	pairs, _ := t.judge.Spell(word, input, -1)
	text, exercises := marker+corpus.PairString(pairs), false
	outcome, err := corpus.Run(t.budget.Context(), corpus.Subject{Relation: t.relation, File: source.New("", text), Try: func(test *corpus.TestResult) bool {
		reread, _, infeasible := t.wordOf(test.Pairs)
		exercises = infeasible < 0 && t.exercised(triggers, [][]int{reread})
		return exercises && accepts(reread)
	}}, corpus.Tests{})
	if t.budget.Fail(err); !exercises || len(outcome.Tests) != 1 || outcome.Count(corpus.Passed) != 1 {
		return ""
	}
	return text
}
