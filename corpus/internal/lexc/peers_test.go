package lexc_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/corpus/internal/lexc"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

var lexicons = flag.Uint64("lexicons", 60, "how many random lexicons each peer compiles")

const hfst, foma = "hfst-lexc", "foma"

// gaps lists, for each peer and by the reason, the pieces that it is never given.
var gaps = map[string]map[string][]string{
	hfst: {
		"it ends an expression at an arrow":     {"[a .o. a -> b]", "[a .o. a @> b]", "[a .o. a >@ b]", "[[a => b _] & b a]"},
		"it refuses > in braces":                {"{a>}"},
		"it refuses .1 and .2":                  {"[a:b].2"},
		"it takes declarations only at the top": {"\nMultichar_Symbols ba\n"},
	},
	foma: {
		"it has one spelling of a section":   {"MULTICHAR_SYMBOLS", "DEFINITIONS", "Declarations", "DECLARATIONS", "NOFLAGS Root ;\n", "NoFlags A ;\n"},
		"it needs spaces round =":            {"="},
		"it loses a definition ending in \"": {"%s ;"},
		"it has no weights":                  {"a::1", "[a b]::2.5", "a:b::-1"},
		"it has no END":                      {"\nEND\nb # ;", "\n END of it\n<"},
		"it has no @0@":                      {"@0@"},
		"it takes 0 in a symbol for none":    {"+10"},
		"it reads a name in quotes as is":    {`"V"`},
		"it skips # in a symbol":             {"a#b"},
		"it keeps a backslash in quotes":     {`"\\"`},
		"it reads only ^{n,k} and ^>n":       {"a^1,2", "[a^> 1 & a a]"},
		"it parts a pair at a space":         {" : "},
		"it reads one file":                  {nextFile, nextFile + "Multichar_Symbols ba\n"},
	},
}

// A drawer picks pieces of lexc that its peer can read.
type drawer struct {
	*rand.Rand
	peer string
}

func (d drawer) one(pieces ...string) string {
	for _, unread := range gaps[d.peer] {
		pieces = slices.DeleteFunc(pieces, func(piece string) bool { return slices.Contains(unread, piece) })
	}
	return pieces[d.IntN(len(pieces))]
}

func (d drawer) some(most int, separator string, piece func() string) string {
	pieces := make([]string, 1+d.IntN(most))
	for i := range pieces {
		pieces[i] = piece()
	}
	return strings.Join(pieces, separator)
}

func (d drawer) lineEnd() string { return d.one("\n", "\n\n", " \n", "\r\n", " ! a \"b\" <c> ;\n") }

func (d drawer) expression() string {
	return d.some(2, d.one(" ", " | "), func() string {
		return d.one("a", "ab", "0", "%0", "{ab}", "(b)", "a:b", "a:0", `"+N"`, `">"`, "%>", "%;", "{a>}", "a#b", `"\\"`,
			"V", "%V", `"V"`, "i", "x", "%+V", "[a:b].i", "[a:b].2", "[a .x. b]", "[a .o. a]", "define",
			"a^2", "a^<2", "a^{1,2}", "a^1,2", "[a^>1 & a a]", "[a^> 1 & a a]", "a::1", "[a b]::2.5", "a:b::-1",
			"[a .o. a -> b]", "[a .o. a @> b]", "[a .o. a >@ b]", "[[a => b _] & b a]")
	})
}

func (d drawer) side() string {
	return d.some(3, "", func() string {
		return d.one("a", "b", "ä", "0", "%0", "@0@", "+N", "%+N", "+10", "%<n%>", "% ", "%!", "%:", "%;", `%"`, "%%", "#", "?", "{")
	})
}

func (d drawer) entry(continuations []string) string {
	form := ""
	switch d.IntN(7) {
	case 0, 1:
		form = "<" + d.one("", " ") + d.expression() + d.one("", " ") + "> "
	case 2:
		form = d.side() + d.one(" ", "\t", "\n", ": ")
	case 3:
		form = d.side() + d.one(":", " : ") + d.side() + " "
	case 4:
		form = d.one(":"+d.side(), "END:a", "ENDS", "LEXICON:a", "Lexicons", "Declarations", "NoFlags") + " "
	}
	return form + d.one(continuations...) + d.one(" ;", ";", ` "a; gloss!" ;`, ` "weight: 1" ;`) + d.lineEnd()
}

// randomLexicon has finitely many words, and every LEXICON leads to the next.
func randomLexicon(seed uint64, peer string) string {
	d := drawer{rand.New(rand.NewPCG(seed, 0)), peer}
	text := d.one("", "! LEXICON Root\n") + d.one("", "", "NOFLAGS Root ;\n", "NoFlags A ;\n")
	if d.IntN(3) > 0 {
		text += d.one("Multichar_Symbols", "MULTICHAR_SYMBOLS") + d.one(" ", "\n") + "+N " +
			d.some(4, " ", func() string { return d.one("ab", "abb", "%<n%>", "+10", "Declarations", "END") }) + d.lineEnd()
	}
	if d.IntN(3) > 0 {
		text += d.one("Definitions", "DEFINITIONS", "Declarations", "DECLARATIONS") + "\n" + d.some(3, "", func() string {
			return d.one("V", "i", "x", "o", "1", "%+V") + d.one(" = ", "=") + fmt.Sprintf(d.one("%s ;", "[%s] ;"), d.expression()) + d.lineEnd()
		})
	}
	names := []string{d.one("Root", "Start"), d.one("A", "END", "Lexicon", "N%:0"), "#"}
	for i, name := range names[:2] {
		if i > 0 {
			text += d.one("", "", nextFile, nextFile+"Multichar_Symbols ba\n", "\nMultichar_Symbols ba\n")
		}
		text += d.one("LEXICON", "Lexicon") + d.one(" ", "\t") + name + d.one(" ", d.lineEnd()) + "a " + names[i+1] + " ;\n" +
			d.some(5, "", func() string { return d.entry(names[i+1:]) })
	}
	return text + d.one("", "", "\nEND\nb # ;", "\n END of it\n<") + "\n"
}

// compiledBy returns what a peer makes of files.
func compiledBy(t *testing.T, peer string, files []*source.File) *sparse.Graph {
	t.Helper()
	folder := t.TempDir()
	var names []string
	for _, file := range files {
		names = append(names, filepath.Join(folder, file.Name()))
		if err := os.WriteFile(names[len(names)-1], []byte(file.Text()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	att := filepath.Join(folder, "att")
	if peer == hfst {
		compiled := testenv.Run(t, "", hfst, append(names, "-q")...)
		testenv.Run(t, compiled, "hfst-fst2txt", "-o", att)
	} else {
		testenv.Run(t, "", foma, "-e", "read lexc "+names[0], "-e", "write att "+att, "-s")
	}
	file, err := source.Read(att, "")
	if err != nil {
		t.Fatal(err)
	}
	r, err := fst.ReadATT(t.Context(), file)
	if err != nil {
		t.Fatal(err)
	}
	return r.Cascade(engine.Key{}).Stages[0].Sparse
}

func TestRandomLexiconsAgreeWithThePeers(t *testing.T) {
	for _, peer := range []string{hfst, foma} {
		t.Run(peer, func(t *testing.T) {
			testenv.Peer(t, peer)
			for seed := range *lexicons {
				text := randomLexicon(seed, peer)
				files := filesOf(strings.ReplaceAll(text, "\r", ""))
				b := budget.New(t.Context())
				g, _, err := lexc.Read(b, files...)
				if kind := files[0].Kind(); err != nil || kind != source.Lexc {
					t.Fatalf("seed %d is %s:\n%s\n%v", seed, kind, text, err)
				}
				got, want := paths(b, g.Unweighted()), paths(b, compiledBy(t, peer, filesOf(text)).Unweighted())
				if !slices.Equal(got, want) {
					t.Fatalf("seed %d:\n%s\nonly here: %q\nonly there: %q", seed, text, without(got, want), without(want, got))
				}
			}
		})
	}
}

func without(all, sorted []string) []string {
	return slices.DeleteFunc(slices.Clone(all), func(path string) bool {
		_, found := slices.BinarySearch(sorted, path)
		return found
	})
}
