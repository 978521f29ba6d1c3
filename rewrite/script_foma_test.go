package rewrite_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/internal/testgen"
)

// besideScripts are the files that the scripts of the tests may read.
var besideScripts = map[string]string{
	"w.lexc":     "Multichar_Symbols +N GUESS\nLEXICON Root\nab N ;\nc:ba N ;\nGUESS # ;\nLEXICON N\n# ;\n+N:c # ;\n",
	"any.lexc":   "LEXICON Root\n<a ?> # ;\n",
	"flags.lexc": "Multichar_Symbols @P.F.x@ @R.F.x@ @D.F@\nLEXICON Root\n@P.F.x@a End ;\nb End ;\nLEXICON End\n@R.F.x@a # ;\n@D.F@c # ;\n",
	"typo.lexc":  "LEXICON Root\na Missing ;\nb Empty ;\nc # ;\nLEXICON Empty\n",
	"names.lexc": "Definitions\nV = a | b ; ! vowels\nW = V c ;\nLEXICON Root\n<W> # ;\n",
	"uses.lexc":  "LEXICON Root\n< a Outer > # ;\n",
	"bad.lexc":   "LEXICON Root\na:b:c # ;\n",
	"words.txt":  "ab\n\nc\nabc\n",
	"spaced.txt": "a b\nc 0 c\n\nb +N\n",
	"t.att":      "0\t1\ta\tb\n1\t1\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n1\n",
	"rules.att":  "0\t0\t@#@\t@0@\n0\t0\ta\ta\n0\n",
	"rule.regex": "# raising\na -> b\n  || V _ ;\n",
	"self.regex": `a @re"self.regex" ;`,
}

// writeBesideScripts moves to a fresh working folder that holds besideScripts.
func writeBesideScripts(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range besideScripts {
		writeFile(t, name, text)
	}
}

func writeFile(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// wantAsInFoma compares a script with foma on all short words, and checks a part of a warning, or that there is none.
func wantAsInFoma(t *testing.T, text, warning string) {
	t.Helper()
	writeFile(t, "main.xfst", text)
	script := compileFile(t, "main.xfst")
	warnings := script.Warnings()
	if slices.ContainsFunc(warnings, func(w source.Diagnostic) bool { return strings.Contains(w.Message, warning) }) != (warning != "") {
		t.Errorf("want the warning %q, got %v", warning, warnings)
	}
	words := append(testgen.Words("abcq", 4)[1:], "ab+N", "c+N", "b+N", "a2")
	theirs := testenv.Lookup(t, "foma", text+"\n", words)
	if len(theirs) == 0 {
		t.Error("foma accepts no word, so the row shows nothing")
	}
	for _, word := range words {
		if got := outputsOf(t, script.Relation(), word).Words; !slices.Equal(got, theirs[word]) {
			t.Fatalf("%q gives %q, and in foma %q", word, got, theirs[word])
		}
	}
}

func TestWholeScriptsAgreeWithFoma(t *testing.T) {
	testenv.Peer(t, "foma", "flookup")
	const (
		three   = "regex a ;\nregex b ;\nregex c ;\n"
		lexicon = "read lexc w.lexc\ndefine L\n"
		flagged = `regex ["@P.F.x@" a | b] ["@P.G.x@" c | a] ["@R.F.x@" a | "@D.G@" b] ;` + "\n"
	)
	for _, c := range []struct{ script, warning string }{
		{three + "concatenate net", ""},
		{three + "union", ""},
		{three + "turn stack\nconc", ""},
		{three + "regex q ;\nturn stack\nconcatenate", "swaps only"},
		{three + "regex q ;\nrotate\nconcatenate", "swaps only"},
		{three + "crossproduct net\nunion net", ""},
		{three + "pop\nignore net", ""},
		{"regex b -> c ;\nregex a -> b ;\nregex c -> a ;\ncompose net", ""},
		{"regex a -> b ;\ncompose # alone", ""},
		{"regex $a ;\nregex $b ;\nregex ?^3 ;\nintersect net", ""},
		{"regex a:b c ;\nreverse net\ninvert\none-plus net", ""},
		{"regex a:b c ;\nupper-side net\nzero-plus", ""},
		{"regex a:b c ;\nlower-side\nnegate net", ""},
		{"regex a ? ;\nclose sigma\ndefine A\nregex A | b ;", "refuses close sigma"},
		{"regex a ;\ndefine A\npush A\npush defined A\nconcatenate\nminimize net\ndeterminize\nprune net\nsort net\nname net n\ncompact sigma", ""},
		{"re a:b ;\nprint words\nwords\nsigma\nprint net > n.txt\ntest functional\ntid\nup b\napply down a\napply down\na\nwrite att > o.att\nwpl\nss o.bin", ""},
		{"regex c ;\ndefine A \nup | a ;\nregex A ;\nunion", "hfst-xfst does not read"},
		{"regex [a b .o. a -> c .o. c -> c c | q].l ;", ""},
		{"regex [a -> b .o. b -> 0 .o. ~$c .o. ?^<3].u ;", ""},

		{"regex a b:a ? ;\nsubstitute symbol c for a", ""},
		{"regex a \"+X\" b ;\nsubstitute symbol 0 for \"+X\"", ""},
		{"regex a ? ;\nsubstitute symbol c for b", "does not occur"},
		{"regex a b ;\nsubstitute symbol c q for a", "only the first"},
		{"define V b | c:q ;\nregex a ? a ;\nsubstitute defined V for a", ""},
		{"define V b | c c ;\nregex a:q q:a 0:a ;\nsubstitute defined V for a", "only one side"},
		{"regex \"V\" a ;\ndefine L\ndefine W b | c ;\npush L\nsub def W for V", ""},
		{"regex `[a b:a, a, c] | `[[a q], a, 0] ;", ""},
		{"define F(X) `[X, a, c] ;\nregex F(a b) ;", ""},

		{flagged + "eliminate flag F", ""},
		{flagged + "eliminate flags", ""},
		{flagged + "eliminate flags\ndefine L\nregex L | ? ;", ""},
		{`regex [["@P.F.x@":0 a | 0:"@P.F.x@" b | "@P.F.x@" c] "@R.F.x@"].f ;`, "refuses .f"},
		{`regex [b:"@P.F.x@" | c] "@R.F.x@":a ;` + "\ntwosided flag-diacritics", ""},

		{"regex a:b -> || c _ ;", "nothing after its arrow"},
		{"regex [a:b | a:c | b:0] (->) ;", "nothing after its arrow"},
		{"regex [a:b]+ 0:q @-> || _ c ;", "nothing after its arrow"},
		{"regex [a 0:q | a b 0:c] @> ;", "nothing after its arrow"},
		{"regex a:b -> // b _ ;", "nothing after its arrow"},
		{"regex ?:b -> , q -> a || _ c ;", "nothing after its arrow"},
		{"regex a:c | 0:b -> || c _ ;", "nothing after its arrow"},
		{"regex a -> b || c _ ,, _ q , b _ ,, c -> q || _ c ;", "follows ,, without a rule"},
		{"regex a => b _ ,, _ c ;", "follows ,, without a rule"},
		{"regex a^{2} ;", "no count"},

		{"read lexc w.lexc", ""},
		{"read lexc < any.lexc\ndefine L ;\nregex L .o. b -> c ;", ""},
		{lexicon + "regex L .o. b -> q || _ c ;", ""},
		{lexicon + "regex [q -> a .o. L .o. c -> 0] | L.i ;", ""},
		{lexicon + "regex (L) q L+ | L.l* c | L.u.r ;", ""},
		{lexicon + "regex [L.l - $c] | [L.u & $c] q ;", ""},
		{lexicon + "regex {ab}:q .P. L .P. ?* ;", ""},
		{lexicon + "regex L .O. ~$a ;", ""},
		{lexicon + "regex q -> c || L.l _ ;", ""},
		{lexicon + "regex q -> c || [L.l | .#.] _ ;", ""},
		{lexicon + "regex L @-> ;", "nothing after its arrow"},
		{"define G [b | q]+ ;\nread lexc w.lexc\nsubstitute defined G for \"GUESS\"", ""},
		{"read lexc flags.lexc\ndefine L\nregex L .o. a -> q || a _ ;", ""},
		{"read lexc flags.lexc\neliminate flag F\ndefine L\nregex L .o. a -> q || a _ ;", ""},
		{"set flag-is-epsilon ON\nread lexc flags.lexc\ndefine L\nregex L .o. [a -> q || a _] ;", ""},
		{"read lexc typo.lexc", "foma ends the word here"},
		{"read lexc names.lexc\ndefine L\nregex L | W V ;", "which foma lets the script see"},
		{"read text words.txt", ""},
		{"read spaced-text spaced.txt", "as the lower side"},
		{`regex @txt"words.txt" q | @stxt"spaced.txt" ;`, "as the lower side"},
		{"read att t.att\ndefine T\nregex T .o. c -> q ;", ""},
		{"define V c ;\nregex @re\"rule.regex\" ;", ""},

		{three + "save stack t.att\nclear stack\nload stack t.att\nconcatenate", ""},
		{three + "ss s.bin\nclear\nregex @\"./s.bin\" q ;", ""},
		{"regex c:a ;\nwrite att > t.att\nclear\nread att t.att", ""},
		{"define A a ;\nsave defined d.bin\ndefine A b ;\nload defined d.bin\nregex A ;", ""},
	} {
		t.Run(c.script, func(t *testing.T) {
			writeBesideScripts(t)
			wantAsInFoma(t, c.script, c.warning)
		})
	}
}

func TestScriptsLoadABinaryOfFoma(t *testing.T) {
	writeBesideScripts(t)
	testenv.Run(t, "", "foma", "-q", "-e", "regex a:b ?* ;", "-e", "save stack t.bin", "-s")
	binary, err := source.Read("t.bin", "")
	if err != nil {
		t.Fatal(err)
	}
	wantAsInFoma(t, "load stack t.bin", "")
	wantAsInFoma(t, `regex @"t.bin" .o. c -> q ;`, "")
	wantOneError(t, binary, "t.bin:1:1 the file is a binary transducer, not a script")
	wantOneError(t, source.New("s", "source t.bin"), "s:1:1 t.bin is a binary transducer")
	testenv.Run(t, "", "foma", "-q", "-e", "regex a:b ;", "-e", "regex b:c ;", "-e", "save stack two.bin", "-s")
	wantOneError(t, source.New("s", "load stack two.bin\ncompose net"), "two.bin:1:1 the script reads this file as one transducer, but it holds several")
}
