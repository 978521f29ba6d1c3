package corpus

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

var someFlags = strings.Fields("@P.F.x@ @P.F.y@ @N.F.x@ @U.F.x@ @U.F.y@ @R.F.x@ @R.F@ @D.F.x@ @D.F@ @C.F@ @P.G.x@ @R.G.x@ @D.G@")

// flagged returns lexc without cycles, in which each entry has a flag and a letter.
func flagged(t *rapid.T) string {
	text := "Multichar_Symbols " + strings.Join(someFlags, " ") + "\n"
	names := []string{"Root", "A", "B", "C", "#"}
	for i, name := range names[:len(names)-1] {
		text += "LEXICON " + name + "\n"
		for _, letter := range "abc" {
			text += fmt.Sprintf("%s%c %s ;\n", rapid.SampledFrom(someFlags).Draw(t, "flag"), letter, rapid.SampledFrom(names[i+1:]).Draw(t, "next"))
		}
	}
	return text
}

// obeyed runs the flags of one path, and returns its letters.
func obeyed(path string) (letters []string, ok bool) {
	settings := map[string]string{}
	for symbol := range strings.FieldsSeq(path) {
		isFlag := symbol[0] == '@'
		parts := append(strings.Split(strings.Trim(symbol, "@"), "."), "", "")
		f := struct {
			operator       byte
			feature, value string
		}{parts[0][0], parts[1], parts[2]}
		now := settings[f.feature]
		isSet := now == f.value && now != "" || f.value == "" && now != ""
		switch {
		case !isFlag:
			letters = append(letters, symbol)
		case f.operator == 'R' && !isSet, f.operator == 'D' && isSet,
			f.operator == 'U' && now != "" && !isSet && (now[0] != '-' || now == "-"+f.value):
			return nil, false
		case f.operator == 'N':
			settings[f.feature] = "-" + f.value
		case f.operator != 'R' && f.operator != 'D':
			settings[f.feature] = f.value
		}
	}
	return letters, true
}

func TestEntriesAreThePathsWhoseFlagsAgree(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		l := mustRead(t, flagged(t))
		var want []string
		for _, path := range paths(l.graph) {
			if letters, ok := obeyed(path); ok {
				want = append(want, strings.Join(letters, " "))
			}
		}
		slices.Sort(want)
		if got := paths(l.entries(unlimited())); !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestFlagsAreObeyedAsInHFST(t *testing.T) {
	text := "Multichar_Symbols " + strings.Join(someFlags, " ") + "\n"
	for _, step := range [][2]string{{"Root", "A"}, {"A", "B"}, {"B", "#"}} {
		text += "LEXICON " + step[0] + "\n"
		for i, flag := range someFlags {
			text += fmt.Sprintf("%s%c %s ;\n", flag, 'a'+i, step[1])
		}
	}
	want := strings.Fields(testenv.Run(t, testenv.Run(t, text, "hfst-lexc", "-q"), "hfst-fst2strings", "-X", "obey-flags"))
	slices.Sort(want)
	got := strings.Fields(strings.ReplaceAll(strings.Join(paths(mustRead(t, text).entries(unlimited())), "\n"), " ", ""))
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// choices sets each of n features or not, and then tests them all or none.
func choices(n int, tested bool) string {
	symbols, lexicons, tests := "Multichar_Symbols", root+"L0 ;\n", ""
	for i := range n {
		symbols += fmt.Sprintf(" @P.F%c.x@ @R.F%c@", 'A'+i, 'A'+i)
		lexicons += fmt.Sprintf("LEXICON L%d\n@P.F%c.x@a L%d ; b L%d ;\n", i, 'A'+i, i+1, i+1)
		if tested {
			tests += fmt.Sprintf("@R.F%c@", 'A'+i)
		}
	}
	return fmt.Sprintf("%s\n%sLEXICON L%d\n%s # ;", symbols, lexicons, n, tests)
}

func TestUnreadFeaturesCostNothing(t *testing.T) {
	b := unlimited().Attempt(100)
	if g := mustRead(t, choices(26, false)).entries(b); b.Err() != nil || g.States() != 27 {
		t.Errorf("%d states, %v", g.States(), b.Err())
	}
}

func TestAFailedBudgetIsNotCached(t *testing.T) {
	l, small := mustRead(t, choices(8, true)), unlimited().Attempt(100)
	if l.entries(small); !errors.Is(small.Err(), budget.ErrExceeded) {
		t.Fatalf("got %v", small.Err())
	}
	if got := paths(cascade.Lower(unlimited(), l.entries(unlimited()))); !slices.Equal(got, []string{"a a a a a a a a"}) {
		t.Errorf("got %q", got)
	}
}

func TestWordsAndAnalyses(t *testing.T) {
	l := mustRead(t, "Multichar_Symbols +N +Pl @R.F@\n"+root+"cat+N+Pl:cats # ; 0000kat:cats # ; @R.F@x # ; <? y:z> # ; q:0 Root ;")
	if got, want := strings.Join(l.Symbols(), " "), "+N +Pl a c k q s t x y z"; got != want {
		t.Errorf("symbols %s, want %s", got, want)
	}
	if words := paths(cascade.Lower(unlimited(), l.entries(unlimited()))); !slices.Contains(words, "c a t s") || !slices.Contains(words, "? z") || slices.Contains(words, "x") {
		t.Errorf("words %q", words)
	}
	for word, want := range map[string]string{"cats": "kat", "öz": "öy", "az": "ay", "x": "", "cat": ""} {
		if got, ok, _ := l.Analysis(t.Context(), strings.Split(word, "")); got != want || ok != (want != "") {
			t.Errorf("%s: got %q, %t", word, got, ok)
		}
	}
}
