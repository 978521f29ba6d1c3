package att

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

func read(text string) ([]*sparse.Graph, error) {
	file, err := Read(budget.New(context.Background()), source.New("f", text))
	return file.Graphs, err
}

func dump(graphs ...*sparse.Graph) string {
	var items []string
	for _, g := range graphs {
		for state := range int32(g.States()) {
			for _, arc := range g.Arcs(state) {
				items = append(items, fmt.Sprintf("%d[%s]%d", state, sparse.Text(g.Pair(arc)), arc.Target))
			}
			if g.Final(state) {
				items = append(items, fmt.Sprint(state))
			}
		}
		items = append(items, "/")
	}
	return strings.Join(items, " ")
}

var texts = map[string]string{
	"0\t1\ta\tb\t0.5\n1\t0.000000\n":                 "0[a:b]2 1 2[\x00weight 0.5:0]1 /",
	"0\t1\ta\t@0@ \n0\t1\tb  \n0\t1\tc\t  \n1 \n":    "0[a:0]1 0[b]1 0[c: ]1 1 /",
	"0\t1\ta \ta \n":                                 "0[a ]1 /",
	"0 1 a b\n1":                                     "0[a:b]1 1 /",
	"0\t1\ta\n1\n":                                   "0[a]1 1 /",
	"0\t0\t@0@\t@_EPSILON_SYMBOL_@\n":                "0[0:0]0 /",
	"0\t1\t \t \n0\t1\ta@_SPACE_@b\t@_COLON_@\n":     "0[ ]1 0[a b::]1 /",
	"0\t0\t@_UNKNOWN_SYMBOL_@\t@_UNKNOWN_SYMBOL_@\n": "0[?:?]0 /",
	"99999999999\n0\t99999999999\ta\ta\n":            "0[a]1 1 /",
	"7\t8\ta\ta\n8\n":                                "0[0:0]1 1[a]2 2 /",
	"0\n--\n--\n0\t1\ta\ta\n":                        "0 / / 0[a]1 /",
}

func TestRead(t *testing.T) {
	for text, want := range texts {
		if graphs, err := read(text); err != nil || dump(graphs...) != want || !isATT(text) {
			t.Errorf("%q: got %s, %v; recognised: %t", text, dump(graphs...), err, isATT(text))
		}
	}
}

func TestOtherFormatsAreNotATT(t *testing.T) {
	for _, text := range []string{"", "Alphabet a ;", "0 1 -> a ;", "0 -> a || b _ ;", "0:a <=> _ b ;", "12\n13\n", "0\tzero\n", "0\nword\n"} {
		if isATT(text) {
			t.Errorf("%q is taken for AT&T text", text)
		}
	}
}

func TestErrorsHavePlaces(t *testing.T) {
	_, err := read("0\tx\ta\ta\n0\t1\ta\ta\theavy\n-1\n0\t1\t\ta\n0\t1\t@_IDENTITY_SYMBOL_@\ta\n0 1 a a 0 0\n")
	var faults source.Errors
	if !errors.As(err, &faults) {
		t.Fatal(err)
	}
	var places []string
	for _, fault := range faults {
		places = append(places, fault.Position.String())
	}
	if want := []string{"f:1:3", "f:2:9", "f:3:1", "f:4:5", "f:5:5", "f:6:11"}; !slices.Equal(places, want) {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) {
	var faults source.Errors
	if _, err := read(strings.Repeat("x\n", 1000)); !errors.As(err, &faults) || len(faults) != maxErrors {
		t.Errorf("%d errors", len(faults))
	}
	for text, limits := range map[string]budget.Limits{"0 1 a a\n1 2 a a\n": {States: 2}, strings.Repeat("--\n", 1000): {Memory: 1 << 20}} {
		if _, err := Read(budget.New(budget.WithLimits(t.Context(), limits)), source.New("f", text)); !errors.Is(err, budget.ErrExceeded) {
			t.Errorf("within %+v: got %v", limits, err)
		}
	}
}

func chain(pairs ...sparse.Pair) *sparse.Graph {
	var b sparse.Builder
	for i, pair := range pairs {
		b.PairArc(int32(i), pair, b.State())
	}
	b.Accept(int32(len(pairs)))
	return b.Graph()
}

func written(t interface{ Fatal(...any) }, g *sparse.Graph, known ...string) string {
	var text strings.Builder
	if err := Write(&text, sparse.Weighted{Graph: g}, known); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestSymbolsComeBackOrAreRefused(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"a", " ", "\t", ":", "0", "@", "@0@", "@_SPACE_@", "_SPACE_", "--", "\n", "\\"})
	symbols := rapid.Map(rapid.SliceOfN(pieces, 0, 3), func(s []string) string { return strings.Join(s, "") })
	testenv.Check(t, func(t *rapid.T) {
		g := chain(sparse.Pair{Upper: symbols.Draw(t, "upper"), Lower: symbols.Draw(t, "lower")})
		var text strings.Builder
		if err := Write(&text, sparse.Weighted{Graph: g}, nil); err != nil {
			if !strings.ContainsAny(sparse.Text(g.Pairs[0]), "@\n") || text.Len() > 0 {
				t.Fatalf("wrote %q, then: %v", &text, err)
			}
			return
		}
		if back, err := read(text.String()); err != nil || !slices.Equal(back[0].Pairs, g.Pairs) || dump(back...) != dump(g) {
			t.Fatalf("%q comes back as %s, %v", &text, dump(back...), err)
		}
	})
}

func TestEmptyRelationIsStillATT(t *testing.T) {
	text := written(t, sparse.Empty())
	if back, err := read(text); err != nil || !isATT(text) || !back[0].Trim().IsEmpty() {
		t.Errorf("%q gives %v", text, err)
	}
}

func TestKnownSymbolsStayKnown(t *testing.T) {
	for text, want := range map[string]string{
		written(t, chain(sparse.Same(sparse.Identity), sparse.Same("a")), "a", "b"): "0[?]1 0[b]2 1[a]3 3 /",
		written(t, chain(sparse.Same("a")), "a", "b"):                               "0[a]1 1 /",
	} {
		if back, err := read(text); err != nil || dump(back...) != want {
			t.Errorf("%q gives %s, %v", text, dump(back...), err)
		}
	}
}

func TestHFSTReadsWhatIsWritten(t *testing.T) {
	g := chain(sparse.Pair{Upper: "a b", Lower: "\t"}, sparse.Pair{Upper: ":"}, sparse.Same("0"), sparse.Same(sparse.Identity))
	back, err := read(testenv.Run(t, testenv.Run(t, written(t, g), "hfst-txt2fst"), "hfst-fst2txt"))
	if err != nil || dump(back...) != dump(g) {
		t.Errorf("got %s, %v", dump(back...), err)
	}
}

func TestFomaKeepsKnownSymbolsOutOfWildArcs(t *testing.T) {
	path := filepath.Join(t.TempDir(), "g.att")
	if err := os.WriteFile(path, []byte(written(t, chain(sparse.Same(sparse.Identity), sparse.Pair{Lower: "x"}), "b")), 0o600); err != nil {
		t.Fatal(err)
	}
	got := testenv.Run(t, "", "foma", "-q", "-e", "read att "+path, "-e", "down z", "-e", "down b", "-s")
	if !strings.HasSuffix(got, "zx\n???\n") {
		t.Errorf("got %q", got)
	}
}

func TestDotKeepsTextAsText(t *testing.T) {
	var b sparse.Builder
	b.Accept(b.State())
	for _, pair := range []sparse.Pair{sparse.Same(`"];\N&lt;`), {Upper: "0"}, {Upper: " ", Lower: sparse.Unknown}, sparse.Same("\n")} {
		b.PairArc(0, pair, 1)
	}
	var text strings.Builder
	err := WriteDot(&text, b.Graph())
	if want := `	0 -> 1 [label="\"];\\N&amp;lt; %0:0 % :? U+000A"];` + "\n\t1 [shape=doublecircle];\n}\n"; err != nil || !strings.HasSuffix(text.String(), want) {
		t.Errorf("got %s, %v", &text, err)
	}
}

func TestWriteErrorsAreReturned(t *testing.T) {
	reader, closed := io.Pipe()
	g := chain(sparse.Same("a"))
	for _, err := range []error{errors.Join(reader.Close(), Write(closed, sparse.Weighted{Graph: g}, nil)), WriteDot(closed, g)} {
		if !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("got %v", err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for text := range texts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		isATT(text)
		graphs, _ := read(text)
		for _, g := range graphs {
			var again strings.Builder
			if g.IsWeighted() || Write(&again, sparse.Weighted{Graph: g}, nil) != nil {
				continue
			}
			back, err := read(again.String())
			if err != nil || dump(back[0].Trim()) != dump(g.Trim()) {
				t.Errorf("%q comes back as %s, %v", &again, dump(back...), err)
			}
		}
	})
}

func BenchmarkWriteAndRead(b *testing.B) {
	g := chain(slices.Repeat([]sparse.Pair{sparse.Same("a"), {Upper: "+N"}}, 50_000)...)
	for b.Loop() {
		if _, err := read(written(b, g)); err != nil {
			b.Fatal(err)
		}
	}
}

func isATT(text string) bool { return source.New("f", text).Kind() == source.ATT }

func TestAnAutomatonIsWrittenAsItsGraph(t *testing.T) {
	pairs := []sparse.Pair{sparse.Same("a"), {Upper: "a", Lower: "b"}, sparse.Same(sparse.Identity), {Upper: "c"}, sparse.Same("d")}
	letters := rapid.Map(rapid.SliceOfN(rapid.IntRange(0, len(pairs)-1), 0, 3), func(letters []int) dfa.Set { return dfa.SetOf(letters...) })
	testenv.Check(t, func(t *rapid.T) {
		b, d := budget.New(context.Background()), dfa.Nothing()
		for _, sets := range rapid.SliceOfN(rapid.SliceOfN(letters, 0, 3), 0, 3).Draw(t, "patterns") {
			d = dfa.Union(b, d, dfa.Concat(b, dfa.Pattern(b, sets), dfa.Strings(letters.Draw(t, "rest"))))
		}
		var text strings.Builder
		if err := WriteAutomaton(&text, d, pairs, []string{"a", "d", "e"}); err != nil {
			t.Fatal(err)
		}
		if want := written(t, cascade.Sparsify(b, d, pairs), "a", "d", "e"); text.String() != want {
			t.Fatalf("got\n%s\nwant\n%s", &text, want)
		}
	})
}
