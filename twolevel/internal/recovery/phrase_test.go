package recovery

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

// The tests have three letters, and then the edge.
const (
	testLetters = 3
	spelling    = "abc#"
)

func spell(word []int) (text string) {
	for _, letter := range word {
		text += spelling[letter : letter+1]
	}
	return text
}

// slowMatcher reads a phrase as one of Go's regular expressions.
func slowMatcher(p phrase) *regexp.Regexp {
	var text strings.Builder
	for _, s := range p {
		fmt.Fprintf(&text, "[%s]%s", spell(slices.Collect(s.letters.All())), map[repetition]string{atMostOnce: "?", anyNumber: "*"}[s.repetition])
	}
	return regexp.MustCompile(text.String())
}

func wordsUpTo(length int) [][]int {
	all := [][]int{nil}
	for i := 0; len(all[i]) < length; i++ {
		for letter := range testLetters {
			all = append(all, append(slices.Clone(all[i]), letter))
		}
	}
	return all
}

func drawPhrase(r *rapid.T) (p phrase) {
	for range rapid.IntRange(1, 4).Draw(r, "slots") {
		letters := rapid.SliceOfN(rapid.IntRange(0, testLetters-1), 1, 2).Draw(r, "letters")
		p = append(p, slot{dfa.SetOf(letters...), rapid.SampledFrom([]repetition{once, once, once, atMostOnce, anyNumber}).Draw(r, "repetition")})
	}
	return p
}

// drawRefused returns the strings that some phrases match and some others do not.
func drawRefused(r *rapid.T, b *budget.Budget, exceptions int) *dfa.DFA {
	d := dfa.Nothing()
	for _, p := range rapid.SliceOfN(rapid.Custom(drawPhrase), 1, 3).Draw(r, "phrases") {
		d = dfa.Union(b, d, p.automaton(b, dfa.Below(testLetters)))
	}
	for _, p := range rapid.SliceOfN(rapid.Custom(drawPhrase), 0, exceptions).Draw(r, "exceptions") {
		d = dfa.Minus(b, d, p.automaton(b, dfa.Below(testLetters)))
	}
	return d
}

func TestTheAutomatonOfAPhraseHasTheStringsThatItMatches(t *testing.T) {
	testenv.Check(t, func(r *rapid.T) {
		p := drawPhrase(r)
		d, slow := p.automaton(budget.New(t.Context()), dfa.Below(testLetters)), slowMatcher(p)
		for _, word := range wordsUpTo(5) {
			if got := d.Accepts(word); got != slow.MatchString(spell(word)) {
				r.Fatalf("%s on %q: %t", slow, spell(word), got)
			}
		}
	})
}

func TestAFitSaysWhichLettersLetAPhraseMatch(t *testing.T) {
	testenv.Check(t, func(r *rapid.T) {
		b, all := budget.New(t.Context()), dfa.Below(testLetters)
		p, d := drawPhrase(r), dfa.Not(b, drawRefused(r, b, 1), all)
		meets := func(p phrase) bool { return !dfa.Intersect(b, d, p.automaton(b, all)).IsEmpty() }
		if got := p.matches(d); got != meets(p) {
			r.Fatalf("%s matches: %t", slowMatcher(p), got)
		}
		f := p.fitTo(d)
		for i, s := range p {
			for letter := range testLetters {
				own := slot{letters: dfa.SetOf(letter)}
				filled := p.replacing(i, i+1, own)
				if s.repetition == anyNumber {
					filled = p.replacing(i, i+1, s, own, s)
				}
				if got := f.inSlot(i, all).Has(letter); got != meets(filled) {
					r.Fatalf("%s in place of %s: %t", slowMatcher(filled), slowMatcher(p), got)
				}
				if got := f.bridging(i, i, all).Has(letter); got != meets(p.replacing(i, i, own)) {
					r.Fatalf("letter %d before slot %d of %s: %t", letter, i, slowMatcher(p), got)
				}
			}
		}
	})
}

func TestACoverMatchesWhatItMustAndNothingThatItMustNot(t *testing.T) {
	cases, covered := 0, 0
	testenv.Check(t, func(r *rapid.T) {
		recoverer := recovererOfLetters(t, testLetters)
		b := recoverer.budget
		in := drawRefused(r, b, 1)
		out := dfa.Minus(b, dfa.Not(b, in, recoverer.All), rapid.SampledFrom([]*dfa.DFA{dfa.Nothing(), drawRefused(r, b, 0)}).Draw(r, "free"))
		phrases, ok := recoverer.cover(brief{in: in, out: []*dfa.DFA{out}, most: 12})
		if cases++; !ok {
			return
		}
		covered++
		var matchers []*regexp.Regexp
		for _, p := range phrases {
			matchers = append(matchers, slowMatcher(p))
		}
		for _, word := range wordsUpTo(5) {
			text := "#" + spell(word) + "#"
			if matched := slices.ContainsFunc(matchers, func(m *regexp.Regexp) bool { return m.MatchString(text) }); matched && out.Accepts(word) || !matched && in.Accepts(word) {
				r.Fatalf("%v on %s: %t", matchers, text, matched)
			}
		}
	})
	if 2*covered < cases {
		t.Errorf("only %d of %d cases were covered", covered, cases)
	}
}
