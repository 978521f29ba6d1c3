package corpus

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/corpus/internal/lexc"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

func unlimited() *budget.Budget { return budget.New(context.Background()) }

func read(text string) (*Lexicon, error) {
	return ReadLexicon(context.Background(), source.New("f", text), nil)
}

func mustRead(t interface{ Fatal(...any) }, text string) *Lexicon {
	l, err := read(text)
	if err != nil {
		t.Fatal(text, "\n", err)
	}
	return l
}

// paths returns, sorted, the strings of at most eight pairs of a graph without Free arcs.
func paths(g *sparse.Graph) (found []string) {
	var walk func(state int32, path []string)
	walk = func(state int32, path []string) {
		if g.Final(state) {
			found = append(found, strings.Join(path, " "))
		}
		for _, arc := range g.Arcs(state) {
			if len(path) < 8 {
				walk(arc.Target, append(path, sparse.Text(g.Pair(arc))))
			}
		}
	}
	walk(0, nil)
	slices.Sort(found)
	return found
}

const root = "LEXICON Root\n"

var examples = []struct {
	name, text, want string
	// extension marks what hfst-lexc refuses or does not read.
	extension bool
}{
	{name: "alignment", text: root + "abc:x # ; a:xy # ; a0c:xyz # ; 0a:0a # ;", want: "a|a:x 0:y|a:x 0:y c:z|a:x b:0 c:0"},
	{name: "empty sides", text: root + "a: # ; :b # ; c : d # ; : # ; e:# ;", want: "|0:b|a:0|c:d|e:0"},
	{name: "longest match", text: "Multichar_Symbols ab abcd %<n%> X10\n" + root + "abc # ; a%bcd%<n%> # ; X10 # ;", want: "X10|ab c|abcd <n>"},
	{name: "escapes", text: root + "%!%:%;%% # ; 1%00:abc # ; a% b # ; x@0@y:123 # ;", want: "! : ; %|1:a 0:b 0:c|a   b|x:1 0:2 y:3"},
	{name: "continuations", text: root + "a N ; N \"gloss; weight: 1\" ; ! x # ;\nLEXICON N\nb # ; # ;", want: "|a|a b|b"},
	{name: "Root need not be first", text: "LEXICON A\na # ;\n" + root + "b A ;", want: "b a"},
	{name: "without Root the first starts", text: "LEXICON A\na B ;\nLEXICON B\nb # ;", want: "a b"},
	{name: "END", text: root + "a # ; END # ;\nEND\nb # ;", want: "E N D|a"},
	{name: "expressions", text: root + "< a | bc %> > N ; <\"x>\"\n y> # ;\nLEXICON N\nn # ;", want: "a n|bc > n|x> y"},
	{name: "definitions", text: "Definitions\nV = a | e ;\nW=V x;\n" + root + "<W \"V\"> # ; V # ;", want: "V|a x a|a x e|e x a|e x e"},
	{name: "END as a continuation", text: root + "END ;\nEND \"g\" ;\nb # ;\nLEXICON END\nc # ;\n  END of it\nd # ;", want: "b|c"},
	{name: "Lexicon", text: "Lexicon Start\na N ; Lexicon # ;\nLexicon N b # ;", want: "L e x i c o n|a b"},
	{name: "keywords as words", text: root + "LEXICON\n# ; a LEXICON ;\nNoFlags # ;\nLEXICON LEXICON\n# ;", want: "L E X I C O N|N o F l a g s|a"},
	{name: "keywords as symbols", text: "Multichar_Symbols Definitions NOFLAGS\nAlphabets\n" + root + "NOFLAGSAlphabets # ; Definitions # ;", want: "Definitions|NOFLAGS Alphabets"},
	{name: "other spellings of sections", text: "NoFlags Root ;\nMULTICHAR_SYMBOLS +N\nDeclarations\nV = a ;\n" + root + "<V> # ; +N # ;", want: "+N|a"},
	{name: "definitions named as operators", text: "DEFINITIONS\ni = a ; x = e ; 2 = u ;\n" + root + "<i [b:c].i> # ; <x .x. t> # ; <2^2> # ;", want: "a c:b|e:t|u u"},
	{name: "escapes and names", text: "Definitions\n%+V = a ; V = e ;\n" + root + "<k %+V %V {V}> # ;", want: "k +V e V"},
	{name: "a name means its latest definition", text: "Definitions\nW = V ; V = a ; V = V b ;\n" + root + "<W V> # ;", want: "V a b"},
	{name: "a definition lends only its own symbols", text: "Definitions\nV = ? - a ; W = q ;\n" + root + "<V> # ; ab # ;", want: "?|a b|b"},
	{name: "counts", text: root + "<a^>1 & a^<4> # ; <b^1,2> # ;", want: "a a|a a a|b|b b"},
	{name: "weights", text: root + "<a t::1> # ; <[d o]::2.5> # ;", want: "a t|d o"},
	{name: "symbols of expressions", text: root + "<a#b \"\\\\\"\ndefine .#. => # ;", want: `a#b \ define .#. =`},
	{name: "arrows", text: root + "<[a => b _] & [a | b a]> # ; <a a .o. a+ @> b> # ; <c .o. c >@ d> # ;", want: "a:b a:b|b a|c:d", extension: true},
	{name: "comments in expressions", text: "Definitions\nV_1 = a ! ;\n b ;\n" + root + "<V_1 ! > # ;\n c> # ;", want: "a b c", extension: true},
	{name: "declarations between sublexicons", text: root + "ab N ;\nMultichar_Symbols ab\nDefinitions V = c ;\nLEXICON N\nab # ; <V> # ;", want: "a b ab|a b c", extension: true},
	{name: "wild entries learn the other symbols", text: root + "<? a> # ; b # ;", want: "? a|a a|b|b a"},
	{name: "repeated and empty sublexicons", text: root + "a # ;\nLEXICON E\n" + root + "b # ;", want: "a|b", extension: true},
	{name: "word list", text: "ab\n\nc d\tother\n0", want: "0|a b|c   d", extension: true},
	{name: "word list of numbers", text: "0\n12\n", want: "0|1 2", extension: true},
	{name: "word list of keywords", text: "END\nLEXICON\n", want: "E N D|L E X I C O N", extension: true},
	{name: "AT&T", text: "0\t1\t+N\t@0@\n1\n", want: "+N:0", extension: true},
}

func hfstReads(t *testing.T, text string) *sparse.Graph {
	t.Helper()
	path := filepath.Join(t.TempDir(), "lexicon.lexc")
	if err := os.WriteFile(path, []byte(text+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return hfstLexc(t, path)
}

func TestExamples(t *testing.T) {
	for _, c := range examples {
		if got := strings.Join(paths(mustRead(t, c.text).graph), "|"); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestExamplesAgreeWithHFST(t *testing.T) {
	for _, c := range examples {
		if c.extension {
			continue
		}
		if got := hfstReads(t, c.text); fingerprint(got) != fingerprint(mustRead(t, c.text).graph) {
			t.Errorf("%s: hfst-lexc gives %q", c.name, paths(got))
		}
	}
}

func TestWordListsAreSplitByTheCaller(t *testing.T) {
	l, err := ReadLexicon(t.Context(), source.New("f", "a+N\n"), []string{"+N"})
	if err != nil || !slices.Equal(l.Symbols(), []string{"+N", "a"}) {
		t.Errorf("got %+v, %v", l, err)
	}
}

var faulty = map[string][]string{
	root + "a N\nb # ;\nc d e ;\n;\nx # ;":    {"2:4 does not end with a semicolon", "4:1 more parts", "5:1 no continuation"},
	root + "a #\nLEXICON N\nb #":              {"2:4 semicolon", "4:4 semicolon"},
	root + "a:b:c # ;\nä<n> # ;\na: ;":        {"2:4 second colon", "3:2 regular expression", "4:3 no continuation"},
	root + "a # \"gloss ;\n<a # ;\n":          {"2:5 never closed", "3:1 never closed"},
	root + "<a [> # ;":                        {"2: "},
	root + "a # ;\nLEXICON # \n":              {"3:1 needs a name"},
	root + "a # ;\nLEXICON\nN\nb # ;":         {"3:1 needs a name"},
	"Definitions\nV = a | ;\n" + root + "# ;": {"2:8 expected an expression"},
	root + "a Missing ;":                      {"1:1 no words", "2:3 no LEXICON Missing"},
	"stray\n" + root + "a # ;":                {"1:1 expected Multichar_Symbols"},
	"Multichar_Symbols a ;\n" + root + "# ;":  {"1:21 cannot stand unescaped"},
	"Multichar_Symbols a\n":                   {"1:20 before its first LEXICON"},
	"Definitions\nV a ;\n" + root + "# ;":     {"2:1 expected a definition"},
	"0\t0\t@#@\t@0@\n0\n":                     {"1:1 two-level rules"},
	"":                                        {"1:1 no words"},
}

func expect(t *testing.T, text string, got []source.Diagnostic, want ...string) {
	t.Helper()
	agree := slices.EqualFunc(got, want, func(d source.Diagnostic, want string) bool {
		place, says, _ := strings.Cut(want, " ")
		return strings.HasPrefix(d.Position.String(), "f:"+place) && strings.Contains(d.Message, says)
	})
	if !agree {
		t.Errorf("%.80q: want %q, got\n%v", text, want, source.Errors(got))
	}
}

func faultsOf(text string) (faults source.Errors) {
	_, err := read(text)
	errors.As(err, &faults)
	return faults
}

func TestErrors(t *testing.T) {
	for text, want := range faulty {
		expect(t, text, faultsOf(text), want...)
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string][]string{
		root + "a # ; b N ; c N ;\nx@P.A.B@ # ; @P.A.B@ # ;\n" + root: {"2:9 no LEXICON N", "3:2 not declared", "4:9 defined again"},
		root + "a # ;\n END # ;\nEND # ;":                             {"3:2 hfst-lexc ends the file", "4:1 foma reads an entry"},
		"Multichar_Symbols a:b\n" + root + "<a # b> # ;":              {"1:20 colon", "3:4 comment"},
		"a N ;\nb N ;": {"1:1 word list"},
	} {
		expect(t, text, mustRead(t, text).Warnings(), want...)
	}
}

func TestLimits(t *testing.T) {
	text := "Multichar_Symbols " + strings.Repeat("a", lexc.MaxSymbolSize+1) + "\n" + root + "# ;"
	expect(t, text, faultsOf(text), "1:19 limit")

	text = "Definitions\nA = a" + strings.Repeat(" ", xfst.MaxRegexSize) + ";\n" + root + "# ;"
	expect(t, text, faultsOf(text), "2:4 limit")

	text = "Definitions\nA = a ;\n" + strings.Repeat("A = A ;\n", xfst.MaxChain) + root + "# ;"
	expect(t, text, faultsOf(text), fmt.Sprint(xfst.MaxChain+2, ":4 inside one another"))

	text = "Definitions\nA = a ;\n" + strings.Repeat("A = A A ;\n", 60) + root + "<A> # ;"
	if faults := faultsOf(text); len(faults) == 0 || !strings.Contains(faults[0].Message, "symbols long") {
		t.Errorf("a definition that doubles: got %v", faults)
	}

	if faults := faultsOf(root + strings.Repeat(";\n", 1000)); len(faults) != lexc.MaxMessages {
		t.Errorf("%d errors", len(faults))
	}
	if warnings := mustRead(t, strings.Repeat(root+"# ;\n", 1000)).Warnings(); len(warnings) != lexc.MaxMessages+1 {
		t.Errorf("%d warnings", len(warnings))
	}
	text = "Definitions\n" + strings.Repeat("A = "+strings.Repeat("a ", 1000)+";\n", 100) + root + "# ;"
	b := budget.New(budget.WithLimits(t.Context(), budget.Limits{Memory: 1 << 20}))
	if _, err := ReadLexicon(b.Context(), source.New("f", text), nil); !errors.Is(err, budget.ErrExceeded) {
		t.Errorf("many long definitions: got %v", err)
	}
	for _, text := range []string{root + strings.Repeat("a", 100) + " # ;", strings.Repeat("a", 100)} {
		if _, err := ReadLexicon(fst.WithLimits(t.Context(), fst.Limits{States: 50}), source.New("f", text), nil); !errors.Is(err, budget.ErrExceeded) {
			t.Errorf("got %v", err)
		}
	}
}

// Sorting keys hold only so many letters, and folding needs equal beginnings side by side all the same.
func TestManyLetters(t *testing.T) {
	var words, want []string
	for i := range 2 * 5000 {
		first, second := string(rune(0x4E00+i%5000)), string(rune('a'+i%7))
		words, want = append(words, first+second), append(want, first+" "+second)
	}
	slices.Sort(want)
	if got := paths(mustRead(t, strings.Join(words, "\n")).graph); !slices.Equal(got, want) {
		t.Errorf("%d words of %d", len(got), len(want))
	}
}

func TestRandomLexiconsHaveThePathsOfTheirEntries(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		names := []string{"Root", "A", "B", "#"}
		var plain sparse.Builder
		for range names[1:] {
			plain.State()
		}
		plain.Accept(int32(len(names) - 1))
		text, side := root+"# ;\n", rapid.StringMatching(`[ab0]{0,3}`)
		plain.Arc(0, sparse.Free, int32(len(names)-1))
		for range rapid.IntRange(0, 12).Draw(t, "entries") {
			from, to := rapid.Int32Range(0, 2).Draw(t, "from"), rapid.Int32Range(0, 3).Draw(t, "to")
			upper, lower := side.Draw(t, "upper"), side.Draw(t, "lower")
			text += fmt.Sprintf("LEXICON %s\n%s:%s %s ;\n", names[from], upper, lower, names[to])
			for i := range 3 {
				next := plain.State()
				plain.PairArc(from, sparse.Pair{Upper: strings.Trim((upper + "000")[i:i+1], "0"), Lower: strings.Trim((lower + "000")[i:i+1], "0")}, next)
				from = next
			}
			plain.Arc(from, sparse.Free, to)
		}
		if fingerprint(mustRead(t, text).graph) != fingerprint(sparse.Minimize(unlimited(), plain.Graph())) {
			t.Fatal(text)
		}
	})
}

func FuzzRead(f *testing.F) {
	for _, c := range examples {
		f.Add(c.text)
	}
	for text := range faulty {
		f.Add(text)
	}
	f.Add("Multichar_Symbols @P.A.x@ @D.A@\n" + root + "@P.A.x@a Root ; b:@D.A@ # ;")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("f", []byte(text), "")
		if err != nil {
			return
		}
		b := budget.New(fst.WithLimits(t.Context(), fst.Limits{States: 2000}))
		l, err := ReadLexicon(b.Context(), file, nil)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") && !errors.Is(err, budget.ErrExceeded) {
				t.Errorf("an error without a place: %v", err)
			}
			return
		}
		words := cascade.Lower(b, l.entries(b))
		way, distance := words.Ways()
		var word []string
		for state := int32(0); distance[state] > 0; state = way[state].Target {
			word = append(word, words.Pair(way[state]).Lower)
		}
		if _, ok := analysisIn(b, l.entries(b), word); ok != !words.IsEmpty() && b.Err() == nil {
			t.Errorf("%q is a word: %t; it has an analysis: %t", word, !ok, ok)
		}
	})
}
