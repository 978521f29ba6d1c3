package twolevel_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/twolevel"
)

func lintOf(t *testing.T, g *twolevel.Grammar, options twolevel.LintOptions) []twolevel.Finding {
	t.Helper()
	findings, err := g.Lint(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return findings
}

func ruleNames(rules []fst.Rule) (names []string) {
	for _, rule := range rules {
		names = append(names, rule.Name)
	}
	return names
}

func lexiconOfText(t *testing.T, g *twolevel.Grammar, text string) *corpus.Lexicon {
	t.Helper()
	if text == "" {
		return nil
	}
	lexicon, err := corpus.ReadLexicon(t.Context(), source.New("words", text), g.Relation().Symbols())
	if err != nil {
		t.Fatal(err)
	}
	return lexicon
}

func TestLintFindings(t *testing.T) {
	const alphabet = "Alphabet a b c d a:b a:c ; Rules "
	const overlap = alphabet + `"one" a:b <=> c _ ; "two" a:c <=> _ d ;`
	for _, test := range []struct{ name, grammar, lexicon, want string }{
		{"rules that never meet", alphabet + `"one" a:b <=> c _ ; "two" a:c <=> d _ ;`, "", ""},
		{"two coercions", overlap, "", "warning conflict [one two] cad"},
		{"an overlap that a third rule rules out", overlap + ` "no" d:d /<= a: _ ;`, "", "warning dead-rule [two no]; note no-output [no] ad"},
		{"an overlap that leaves another output", `Alphabet a c d c:d a:b a:c ; Rules "one" a:b <=> c:c _ ; "two" a:c <=> c:c _ d ;`, "",
			"note resolve-matters [one] cad; warning dead-rule [two one]; note undecided [one two]"},
		{"coercion against exclusion", alphabet + `"one" a:b <= c _ ; "two" a:b /<= _ d ;`, "", "warning conflict [one two] cad"},
		{"coercion against restriction", alphabet + `"one" a:b <= c _ ; "two" a:b => _ d ;`, "", "warning conflict [one two] ca"},
		{"a conflict that resolution mends", alphabet + `"one" a:b <=> c _ ; "two" a:c <=> c _ d ;`, "",
			"warning conflict [one two] cad; note resolve-matters [one] cad; warning dead-rule [two one]"},
		{"a conflict that no real word has", overlap, "ca\nad\n", ""},
		{"a conflict in a real word", overlap, "ca\nad\nxycadz\n", "warning conflict [one two] xycadz"},
		{"a rule that no real word needs", overlap, "ca\n", "note dead-rule [two]"},
		{"a real word that is lost", `Alphabet a b X:a ; Rules "one" X:a => b _ ;`, "bX\naX\n", "warning no-output [one] aX"},
		{"a dead context", `Alphabet a b c a:b ; Rules "one" a:b <=> c _ ; [b & c] _ ;`, "", "warning dead-context [one]"},
		{"one live variant keeps a rule alive", `Alphabet a b c a:b ; Rules "one" a:b <=> [X & c] _ ; where X in (b c) ;`, "", ""},
		{"the later of two equal rules", alphabet + `"one" a:b <=> c _ ; "two" a:b <=> c _ ;`, "", "note implied-rule [two one]"},
		{"a rule that only adds a context is not implied", alphabet + `"one" a:b => c _ ; "two" a:b => d _ ;`, "", ""},
		{"a pair that a context declares", `Alphabet a b c a:b ; Rules "one" a:b <=> c:a _ ;`, "", "warning undeclared-pair [one]"},
		{"a pair that its own rule declares", `Alphabet a b c ; Rules "one" a:b <=> c _ ;`, "", "note undeclared-pair []"},
		{"a misspelt set", `Alphabet a b a:b ; Sets Vowel = a ; Rules "one" a:b <=> b Vowle _ ;`, "", "warning misspelt-set [one]"},
		{"a member in no pair", `Alphabet a b a:b ; Sets V = a z 0 ; W = V z ; Rules "one" a:b <=> W _ ;`, "", "note unpaired-member []"},
		{"a symbol of the Alphabet is no misspelling", `Alphabet a b a:b Vowle ; Sets Vowel = a ; Rules "one" a:b <=> Vowle _ ;`, "", ""},
		{"a pair of sets with no pair", `Alphabet a b a:b ; Sets A = a ; B = b ; Rules "one" a:b <=> [B:A | b] _ ;`, "", "warning empty-pair-set [one]"},
		{"an insertion that feeds itself", `Alphabet a b 0:x ; Rules "one" 0:x => a 0:x* _ 0:x* b ;`, "", "warning unbounded-insertion [one] ab"},
		{"an insertion that no real word repeats", `Alphabet a b 0:x ; Rules "one" 0:x => a 0:x* _ 0:x* b ;`, "ba\n", "note dead-rule [one]"},
		{"a bounded insertion", `Alphabet a b 0:x ; Rules "one" 0:x <=> a _ b ;`, "", ""},
		{"an insertion outside the edge", `Alphabet a 0:x ; Rules "one" 0:x => _ .#. ;`, "", "warning edge-insertion [one]"},
	} {
		t.Run(test.name, func(t *testing.T) {
			g := compileText(t, test.grammar, false)
			var got []string
			for _, f := range lintOf(t, g, twolevel.LintOptions{Lexicon: lexiconOfText(t, g, test.lexicon)}) {
				if got = append(got, fmt.Sprintf("%s %s %v", f.Severity, f.Kind, ruleNames(f.Rules))); f.Witness != nil {
					got[len(got)-1] += " " + f.Witness.Input
				}
			}
			if strings.Join(got, "; ") != test.want {
				t.Errorf("got  %s\nwant %s", strings.Join(got, "; "), test.want)
			}
		})
	}
}

func TestLintSaysWhatItCouldNotSettle(t *testing.T) {
	// The shortest word in which the rule fires has 2*3*5*7*11*13*17 letters before it.
	text := "Alphabet a b b:c ; Rules\n"
	for _, prime := range []int{2, 3, 5, 7, 11, 13, 17} {
		text += fmt.Sprintf("\"multiple of %d\" b:c /<= ~[.#. [a^%d]+] & [.#. [\\.#.]*] _ ;\n", prime, prime)
	}
	g := compileText(t, text+`"late" b:c => a _ ;`, false)
	ctx := fst.WithLimits(t.Context(), fst.Limits{States: 1000})
	findings, err := g.Lint(ctx, twolevel.LintOptions{Kinds: []twolevel.FindingKind{twolevel.DeadRule}})
	if err != nil || len(findings) != 1 || findings[0].Kind != twolevel.Undecided || !slices.Contains(ruleNames(findings[0].Rules), "late") {
		t.Errorf("got %+v, %v; want the last rule undecided", findings, err)
	}
}

func TestLintStopsWithItsContext(t *testing.T) {
	g := compileText(t, `Alphabet a b ; Rules "one" a:b <=> b _ ;`, false)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := g.Lint(ctx, twolevel.LintOptions{}); !errors.Is(err, fst.ErrBudget) {
		t.Errorf("got %v, want a spent budget", err)
	}
}

func TestLintOfRealGrammarsReplays(t *testing.T) {
	misspelt := map[string]string{"fao": "vow ", "kpv": "Vows ", "kir": "SurVowel "}
	for _, name := range testenv.Grammars {
		g := compileText(t, textOf(t, testenv.Shared(t, "grammars", name, "rules.twol")), false)
		slips := ""
		for _, f := range lintOf(t, g, twolevel.LintOptions{}) {
			if f.Kind == twolevel.MisspeltSet {
				slips += strings.Fields(f.Message)[0] + " "
			}
			if f.Kind == twolevel.Conflict || f.Kind == twolevel.NoOutput {
				if outputs, err := g.Relation().Apply(t.Context(), f.Witness.Input); err != nil || len(outputs.Words) > 0 {
					t.Errorf("%s: %s: %s gives %v, %v", name, f.Message, f.Witness.Input, outputs.Words, err)
				}
			}
		}
		if slips != misspelt[name] {
			t.Errorf("%s: the misspelt sets are %q, want %q", name, slips, misspelt[name])
		}
	}
}
