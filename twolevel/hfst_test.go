package twolevel_test

import (
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/internal/testgen"
	"github.com/twol2rx/twol2rx/twolevel"
)

func readATT(t *testing.T, text string) *fst.Relation {
	t.Helper()
	relation, err := fst.ReadATT(t.Context(), source.New("rules.att", text))
	if err != nil {
		t.Fatal(err)
	}
	return relation
}

// byHFST returns the rules that hfst-twolc makes of a grammar, or nil if it refuses.
// AT&T text loses a symbol that has no arc, so those of symbols get one that leads nowhere.
func byHFST(t *testing.T, text string, resolve bool, symbols []string) *fst.Relation {
	t.Helper()
	testenv.Peer(t, "hfst-twolc", "hfst-fst2txt")
	command := exec.CommandContext(t.Context(), "hfst-twolc", "-q")
	if command.Stdin = strings.NewReader(text); resolve {
		command.Args = append(command.Args, "-R")
	}
	rules, err := command.Output()
	if err != nil || len(rules) == 0 {
		return nil
	}
	var known strings.Builder
	for _, symbol := range symbols {
		fmt.Fprintf(&known, "0\t9999\t%s\t%[1]s\n", symbol)
	}
	return readATT(t, known.String()+testenv.Run(t, string(rules), "hfst-fst2txt"))
}

func wantEquivalent(t *testing.T, ours, theirs *fst.Relation, text string) {
	t.Helper()
	if result := equiv.Check(t.Context(), ours, theirs, equiv.Options{}); result.Verdict != equiv.Equivalent {
		for _, c := range result.Counterexamples {
			t.Logf("%q gives %q here and %q there, as %q", c.Input, c.Left.Words[:min(len(c.Left.Words), 6)], c.Right.Words[:min(len(c.Right.Words), 6)], c.Pairs)
		}
		t.Errorf("%s %s\n%s", result.Verdict, result.Stopped, text)
	}
}

func TestRandomGrammarsAgreeWithHFST(t *testing.T) {
	compared, count := uint64(0), 30**scale
	for seed := range count {
		random := testgen.NewGrammar(seed)
		text, resolve := random.String(), random.Features&testgen.Conflicts != 0
		ours := compileText(t, text, resolve)
		if slices.ContainsFunc(ours.Warnings(), func(w source.Diagnostic) bool { return strings.Contains(w.Message, "different diacritics") }) {
			continue
		}
		if theirs := byHFST(t, text, resolve, ours.Relation().Symbols()); theirs != nil {
			compared++
			wantEquivalent(t, ours.Relation(), theirs, text)
		}
	}
	if t.Logf("hfst-twolc took %d of %d", compared, count); compared < count*3/4 {
		t.Error("too few grammars were compared")
	}
}

func TestCornersAgreeWithHFST(t *testing.T) {
	for _, c := range corners {
		t.Run(c.name, func(t *testing.T) {
			ours := compileText(t, c.text, false).Relation()
			theirs := byHFST(t, c.text, false, slices.Concat(ours.Symbols(), ours.Inverse().Symbols()))
			if theirs == nil {
				t.Fatal("hfst-twolc refuses the grammar")
			}
			wantEquivalent(t, ours, theirs, c.text)
		})
	}
}

func rulesOf(t *testing.T, grammar *twolevel.Grammar) string {
	t.Helper()
	var rules strings.Builder
	if err := grammar.WriteRules(t.Context(), &rules); err != nil {
		t.Fatal(err)
	}
	return rules.String()
}

// composeIntersect returns what hfst-compose-intersect makes of the words with our rules.
func composeIntersect(t *testing.T, grammar *twolevel.Grammar, words []string) *fst.Relation {
	t.Helper()
	path := filepath.Join(t.TempDir(), "rules.hfst")
	testenv.Run(t, rulesOf(t, grammar), "hfst-txt2fst", "-o", path)
	var lexicon strings.Builder
	splitter, last := cascade.NewSplitter(grammar.Relation().Symbols()), 0
	for _, word := range words {
		from := 0
		for _, symbol := range splitter.Split(word) {
			last++
			fmt.Fprintf(&lexicon, "%d\t%d\t%s\t%[3]s\n", from, last, strings.ReplaceAll(symbol, " ", "@_SPACE_@"))
			from = last
		}
		fmt.Fprintln(&lexicon, from)
	}
	result := testenv.Run(t, testenv.Run(t, lexicon.String(), "hfst-txt2fst"), "hfst-minimize")
	result = testenv.Run(t, result, "hfst-compose-intersect", "-1", "-", "-2", path)
	return readATT(t, strings.ReplaceAll(testenv.Run(t, result, "hfst-fst2txt"), "@#@", "@0@"))
}

func TestWrittenRulesStandInForThoseOfHFST(t *testing.T) {
	for _, c := range slices.Concat(corners, departures) {
		t.Run(c.name, func(t *testing.T) {
			answers := answersOf(c.examples)
			wantAnswers(t, composeIntersect(t, compileText(t, c.text, false), slices.Sorted(maps.Keys(answers))), answers)
		})
	}
	for _, name := range quickest(testenv.Grammars, 3) {
		t.Run(name, func(t *testing.T) {
			grammar := compileText(t, textOf(t, testenv.Shared(t, "grammars", name, "rules.twol")), false)
			answers := testenv.Answers(t, testenv.Shared(t, "grammars", name, "answers.tsv"))
			wantAnswers(t, composeIntersect(t, grammar, slices.Sorted(maps.Keys(answers))), answers)
		})
	}
}

// quickest returns the first few names, or at a larger scale all.
func quickest(names []string, few int) []string {
	if *scale > 1 {
		return names
	}
	return names[:few]
}

func TestWrittenRulesReadBackAsTheGrammar(t *testing.T) {
	for seed := range 100 * *scale {
		text := testgen.NewGrammar(seed).String()
		grammar := compileText(t, text, false)
		wantEquivalent(t, grammar.Relation(), readATT(t, rulesOf(t, grammar)), text)
	}
	for _, name := range quickest(testenv.Grammars, 6) {
		t.Run(name, func(t *testing.T) {
			grammar := compileText(t, textOf(t, testenv.Shared(t, "grammars", name, "rules.twol")), false)
			wantEquivalent(t, grammar.Relation(), readATT(t, rulesOf(t, grammar)), name)
		})
	}
}

func TestRealGrammarsAreWhatHFSTMakesOfThem(t *testing.T) {
	for _, name := range quickest(testenv.Grammars, 1) {
		t.Run(name, func(t *testing.T) {
			path := testenv.Shared(t, "grammars", name, "rules.twol")
			testenv.Peer(t, "hfst-twolc")
			// The reference script keeps what hfst-twolc has compiled, which takes minutes for some.
			const compiled = "import runpy, sys; print(runpy.run_path(sys.argv[1])['compiled'](sys.argv[2]), end='')"
			rules := testenv.Run(t, "", "python3", "-c", compiled, testenv.Shared(t, "tools", "reference"), path)
			wantEquivalent(t, compileText(t, textOf(t, path), false).Relation(), readATT(t, testenv.Run(t, "", "hfst-fst2txt", rules)), name)
		})
	}
}
