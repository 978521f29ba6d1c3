package fst_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/twolevel"
)

// wantLookup compares the outputs of some words with those that a peer's lookup finds in the file at path.
func wantLookup(t *testing.T, name, path string, lookup ...string) {
	t.Helper()
	words := strings.Fields("a b c d q ab ca cad cbd qa a+N ae")
	want := map[string][]string{}
	for line := range strings.Lines(testenv.Run(t, strings.Join(words, "\n")+"\n", lookup[0], append(lookup[1:], path)...)) {
		if fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t"); len(fields) > 1 && !strings.HasSuffix(fields[1], "+?") {
			want[fields[0]] = append(want[fields[0]], fields[1])
		}
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	r := relationIn(t, data)
	for _, word := range words {
		got, err := r.Apply(t.Context(), word)
		slices.Sort(want[word])
		if err != nil || !slices.Equal(slices.Sorted(slices.Values(got.Words)), slices.Compact(want[word])) {
			t.Errorf("%s: %s gives %q, %v; want %q", name, word, got.Words, err, want[word])
		}
	}
}

func TestBinariesAnswerAsTheirLookupDoes(t *testing.T) {
	testenv.Peer(t, "hfst-regexp2fst", "hfst-fst2fst", "hfst-lookup", "foma", "flookup")
	path := filepath.Join(t.TempDir(), "binary")
	for _, expression := range []string{
		"a - a", "0", "[? - a] - b", "[? - a] | b:a", "[[? - a] .x. d] | b:a", "a -> b || c _ d", `?:d e:0 | a "+N":" " | c 0:%0 a`,
		`["@P.X.Y@" c | q] ["@R.X.Y@" a | "@D.X@" a:b]`,
	} {
		tropical := testenv.Run(t, expression, "hfst-regexp2fst")
		for _, format := range []string{"-t", "-F", "-O", "-w"} {
			testenv.Run(t, tropical, "hfst-fst2fst", format, "-o", path)
			wantLookup(t, expression+" "+format, path, "hfst-lookup", "-q")
		}
		testenv.Run(t, "", "foma", "-q", "-e", "regex "+expression+";", "-e", "save stack "+path, "-s")
		wantLookup(t, expression+" in foma", path, "flookup", "-i")
	}
	for name, expressions := range map[string]string{"an archive": "a:b\n[? - a] | a:c\n", "a long symbol on no arc": `[? - "ab"]*`} {
		testenv.Run(t, expressions, "hfst-regexp2fst", "-o", path)
		wantLookup(t, name, path, "hfst-lookup", "-q")
	}
}

func TestRealRulesFromHFST(t *testing.T) {
	if testing.Short() {
		t.Skip("hfst-twolc takes seconds")
	}
	for _, language := range []string{"uzb", "kpv"} {
		path := testenv.Shared(t, "grammars", language, "rules.twol")
		file, err := source.Read(path, "")
		if err != nil {
			t.Fatal(err)
		}
		grammar, err := twolevel.Compile(t.Context(), file, twolevel.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, format := range []string{"openfst-tropical", "foma"} {
			wantSame(t, language+" "+format, grammar.Relation(), relationIn(t, []byte(testenv.Run(t, "", "hfst-twolc", "-q", "-f", format, path))))
		}
	}
}

func TestAnalysersThatAlignDifferently(t *testing.T) {
	if testing.Short() {
		t.Skip("the proof takes seconds")
	}
	analyser := func(format string, flags ...string) *fst.Relation {
		lexicon := testenv.Run(t, "", "hfst-lexc", append(flags, "-q", testenv.Shared(t, "grammars", "uzb", "lexicon.lexc"))...)
		return relationIn(t, []byte(testenv.Run(t, testenv.Run(t, lexicon, "hfst-invert"), "hfst-fst2fst", format)))
	}
	wantSame(t, "uzb", analyser("-w"), analyser("-F", "--alignStrings"))
}
