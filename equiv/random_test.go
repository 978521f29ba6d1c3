package equiv_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/testgen"
)

// A subject is a rule file with a slow way to find the outputs of a word that have at most so many symbols.
type subject struct {
	text    string
	outputs func(word string, longest int) (outputs []string, known bool)
}

func grammarSubject(g *testgen.Grammar) subject {
	return subject{g.String(), func(word string, longest int) ([]string, bool) {
		if strings.Trim(word, g.Symbols) != "" || strings.Contains(word, "x") || len(word)+longest > 10 {
			return nil, false
		}
		return g.Outputs(word, longest), true
	}}
}

func scriptSubject(s *testgen.Script) subject {
	return subject{s.String(), func(word string, longest int) ([]string, bool) {
		outputs, complete := s.Outputs(word)
		return slices.DeleteFunc(outputs, func(output string) bool { return len(output) > longest }), complete
	}}
}

// oneRule returns a grammar and a script with one rule each, which are often the same relation.
func oneRule(t *testing.T, seed uint64) (pair [2]subject) {
	dice := rand.New(rand.NewPCG(seed, 0))
	pick := func(choices ...string) string { return choices[dice.IntN(len(choices))] }
	lower, left, right := pick("b", "0"), pick("a", "b", "c"), pick("a", "b", "c")
	side := func(symbol string) string { return pick(symbol, symbol+":", ":"+symbol, symbol+":") }
	for i, text := range []string{
		fmt.Sprintf(`Alphabet a b c ; Rules "r" a:%s %s %s _ %s ;`, lower, pick("<=>", "<=>", "=>"), side(left), side(right)),
		fmt.Sprintf(`a %s %s %s %s _ %s`, pick("->", "->", "(->)"), lower, pick("||", "//", `\\`), left, right),
	} {
		// Applying is held to brute force by the tests of each language.
		relation := relationOf(t, text)
		pair[i] = subject{text, func(word string, _ int) ([]string, bool) {
			outputs, err := relation.Apply(t.Context(), word)
			return outputs.Words, err == nil
		}}
	}
	return pair
}

func TestVerdictsAgreeWithBruteForce(t *testing.T) {
	for name, subjects := range map[string]func(seed uint64) [2]subject{
		"grammars": func(seed uint64) [2]subject {
			g := testgen.NewGrammarWith(seed, testgen.NewGrammar(seed).Features&^testgen.Conflicts)
			return [2]subject{grammarSubject(g), grammarSubject(g.Mutant(seed))}
		},
		"scripts": func(seed uint64) [2]subject {
			s := testgen.NewScript(seed, testgen.Style(seed%4))
			if seed%4 >= uint64(testgen.TwoWay) {
				s = testgen.NewScript(seed, testgen.Portable)
			}
			return [2]subject{scriptSubject(s), scriptSubject(s.Mutant(seed))}
		},
		"grammar and script": func(seed uint64) [2]subject { return oneRule(t, seed) },
	} {
		t.Run(name, func(t *testing.T) {
			verdicts := map[equiv.Verdict]uint64{}
			for seed := range 75 * *scale {
				verdicts[compareWithBruteForce(t, seed, subjects(seed), "")]++
				verdicts[compareWithBruteForce(t, seed, subjects(seed), []equiv.Side{equiv.Left, equiv.Right}[seed/5%2])]++
			}
			if t.Log(verdicts); verdicts[equiv.Undecided] > 4**scale || verdicts[equiv.Equivalent] < 5 || verdicts[equiv.Different] < 5 {
				t.Error("too few pairs have each verdict")
			}
		})
	}
}

// lexicons are lexc, each with a pattern of its words.
var lexicons = [][2]string{
	{"", ""},
	{"LEXICON Root\nab # ;\nca # ;\nbcq # ;\naac # ;\n", "^(ab|ca|bcq|aac)$"},
	{"", ""},
	{"LEXICON Root\na Root ;\nbc Root ;\nb # ;\n", "^(a|bc)*b$"},
	{"", ""},
}

func compareWithBruteForce(t *testing.T, seed uint64, pair [2]subject, domain equiv.Side) equiv.Verdict {
	t.Helper()
	left, right := relationOf(t, pair[0].text), relationOf(t, pair[1].text)
	if seed%3 == 0 {
		right = throughATT(t, right)
	}
	var options equiv.Options
	lexicon := lexicons[seed%uint64(len(lexicons))]
	if lexicon[0] != "" {
		options.Lexicon = lexiconOf(t, lexicon[0])
	}
	inLexicon := regexp.MustCompile(lexicon[1]).MatchString
	options.Domain = domain
	differ := func(word string, longest int) (differ, known bool) {
		x, xKnown := pair[0].outputs(word, longest)
		y, yKnown := pair[1].outputs(word, longest)
		if limiting, ok := map[equiv.Side]*fst.Relation{equiv.Left: left, equiv.Right: right}[domain]; ok && len(apply(t, limiting, word).Words) == 0 {
			return false, true
		}
		return xKnown && yKnown && !slices.Equal(x, y), xKnown && yKnown
	}
	result := equiv.Check(fst.WithLimits(t.Context(), fst.Limits{States: 100_000}), left, right, options)
	fail := func(message string) {
		t.Errorf("seed %d: %s: %.300s\n%s\n%s", seed, message, fmt.Sprint(result), pair[0].text, pair[1].text)
	}
	if result.Verdict == equiv.Undecided {
		t.Logf("seed %d: %s\n%s\n%s", seed, result.Stopped, pair[0].text, pair[1].text)
	}
	agreeing := 3
	for _, c := range result.Counterexamples {
		agreeing = min(agreeing, len(c.Input)-1)
		if differs, known := differ(c.Input, lengthOfOneSided(c)); known && !differs || !inLexicon(c.Input) {
			fail("the counterexample is none")
		}
	}
	for _, word := range testgen.Words("abc"+testgen.Unknown, agreeing) {
		if len(word) > agreeing || !inLexicon(word) {
			continue
		}
		if differs, _ := differ(word, 4); differs {
			fail(fmt.Sprintf("the sides differ on %q", word))
			break
		}
	}
	return result.Verdict
}

// lengthOfOneSided returns the length of a shortest output that only one side lists.
func lengthOfOneSided(c equiv.Counterexample) int {
	shortest := 1000
	for _, word := range slices.Concat(c.Left.Words, c.Right.Words) {
		if slices.Contains(c.Left.Words, word) != slices.Contains(c.Right.Words, word) {
			shortest = min(shortest, len(word))
		}
	}
	return shortest
}
