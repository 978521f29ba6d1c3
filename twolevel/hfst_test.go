package twolevel_test

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/internal/testgen"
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
