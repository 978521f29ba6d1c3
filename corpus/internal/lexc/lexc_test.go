package lexc_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/corpus/internal/lexc"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

const (
	root = "LEXICON Root\n"
	// nextFile parts the files of a lexicon in one text.
	nextFile = "§"
)

// filesOf names the files 1, 2 and so on.
func filesOf(text string) (files []*source.File) {
	for i, part := range strings.Split(text, nextFile) {
		files = append(files, source.New(fmt.Sprint(i+1), part))
	}
	return files
}

// paths returns, sorted, the strings of pairs of a graph without cycles.
func paths(b *budget.Budget, g *sparse.Graph) (found []string) {
	g = sparse.Minimize(b, g)
	var walk func(state int32, path []string)
	walk = func(state int32, path []string) {
		if g.Final(state) {
			found = append(found, strings.Join(path, " "))
		}
		for _, arc := range g.Arcs(state) {
			walk(arc.Target, append(path, sparse.Text(g.Pair(arc))))
		}
	}
	walk(0, nil)
	slices.Sort(found)
	return found
}

var severalFiles = []struct{ name, text, want, places string }{
	{name: "a LEXICON in each", text: "Multichar_Symbols +N\n" + root + "a N ;§LEXICON N\n+N # ;", want: "a +N"},
	{name: "entries go on", text: root + "a # ; ! no line end§b # ;§§Definitions # ;", want: "D e f i n i t i o n s|a|b"},
	{name: "symbols go on", text: "Multichar_Symbols ab§cd§" + root + "abcd # ;", want: "ab cd"},
	{name: "later symbols split later entries", text: root + "ab N ;§NOFLAGS N ;\nMultichar_Symbols ab\nLEXICON N\nab # ;", want: "a b ab"},
	{name: "definitions last", text: "Definitions V = a ;\n" + root + "<V> N ;§Definitions V = V b ;\nLEXICON N\n<V> # ;", want: "a a b"},
	{name: "END ends one file", text: root + "a N ;\nEND\nb # ;§LEXICON N\nc # ;", want: "a c"},
	{name: "Root comes later", text: "LEXICON N\na # ;§" + root + "b N ;", want: "b a"},
	{name: "warnings", text: root + "# ;\na X ;§b Y ;\n" + root, want: "", places: "1:3:3 2:1:3 2:2:9"},
	{name: "errors", text: root + "a # ;\nb #§;\n<[> # ;", places: "1:3:4 2:1:1 2:2:3"},
	{name: "a fault in a definition", text: "Definitions\nV = ~[a:b] ;§" + root + "<V> # ; <V a> # ;", places: "1:2:7"},
	{name: "no LEXICON", text: "Multichar_Symbols a§b\n", places: "2:1:2"},
}

func TestSeveralFiles(t *testing.T) {
	for _, c := range severalFiles {
		b := budget.New(t.Context())
		g, messages, err := lexc.Read(b, filesOf(c.text)...)
		var faults source.Errors
		if errors.As(err, &faults) {
			messages = faults
		} else if got := strings.Join(paths(b, g), "|"); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
		var places []string
		for _, message := range messages {
			places = append(places, message.Position.String())
		}
		if strings.Join(places, " ") != c.places {
			t.Errorf("%s: want messages at %q, got\n%v", c.name, c.places, source.Errors(messages))
		}
	}
}

func skipUndecoded(t *testing.T, text string) {
	t.Helper()
	if !utf8.ValidString(text) || strings.Contains(text, "\r") {
		t.Skip("decoding never gives this text")
	}
}

// Any files give a graph, or errors with places.
func FuzzReadFiles(f *testing.F) {
	for _, c := range severalFiles {
		f.Add(c.text)
	}
	for seed := range uint64(10) {
		f.Add(randomLexicon(seed, hfst))
		f.Add(randomLexicon(seed, foma))
	}
	f.Fuzz(func(t *testing.T, text string) {
		skipUndecoded(t, text)
		b := budget.New(budget.WithLimits(t.Context(), budget.Limits{States: 500}))
		g, _, err := lexc.Read(b, filesOf(text)...)
		var faults source.Errors
		if g == nil && !errors.Is(err, budget.ErrExceeded) && (!errors.As(err, &faults) || faults[0].Line < 1) {
			t.Errorf("no graph, and no error with a place: %v", err)
		}
	})
}

// The paths of a list spell the first column of its lines.
func FuzzReadWords(f *testing.F) {
	f.Add("cat+N\tcats\n\ncat+N\n+Nä 0\n\tx\na # ;", "+N")
	f.Fuzz(func(t *testing.T, text, symbol string) {
		skipUndecoded(t, text+"\n"+symbol)
		if symbol == "" || sparse.IsWild(symbol) {
			t.Skip("no rules have this symbol")
		}
		b := budget.New(t.Context())
		split := cascade.NewSplitter([]string{symbol}).Split
		g, _ := lexc.ReadWords(b, source.New("f", text), split)
		var want []string
		for line := range strings.SplitSeq(text, "\n") {
			if word, _, _ := strings.Cut(line, "\t"); word != "" {
				var pairs []string
				for _, symbol := range split(word) {
					pairs = append(pairs, sparse.Text(sparse.Same(symbol)))
				}
				want = append(want, strings.Join(pairs, " "))
			}
		}
		slices.Sort(want)
		if got := paths(b, g); !slices.Equal(slices.Compact(got), slices.Compact(want)) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
