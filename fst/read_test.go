package fst_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel"
)

// isWeighted has the binaries of small.att.
var isWeighted = map[string]bool{
	"small.hfst": true, "small.openfst": true, "weighted.hfstol": true,
	"plain.hfstol": false, "foma.hfst": false, "small.fomabin": false,
}

func sample(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "binaries", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func readBytes(ctx context.Context, data []byte) (*fst.Relation, error) {
	file, err := source.Decode("f", data, "")
	if err != nil {
		return nil, err
	}
	return fst.Read(ctx, file)
}

func relationIn(t *testing.T, data []byte) *fst.Relation {
	t.Helper()
	r, err := readBytes(t.Context(), data)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func wantSame(t *testing.T, name string, left, right *fst.Relation) {
	t.Helper()
	if result := equiv.Check(t.Context(), left, right, equiv.Options{}); result.Verdict != equiv.Equivalent {
		t.Errorf("%s: %+v", name, result)
	}
}

func TestBinariesMeanWhatTheirTextDoes(t *testing.T) {
	text := relationIn(t, sample(t, "small.att"))
	for name, weighted := range isWeighted {
		r := relationIn(t, sample(t, name))
		wantSame(t, name, text, r)
		read := r.Cascade(engine.Key{})
		if !weighted {
			if read.Assumed != nil {
				t.Errorf("%s assumes %q", name, read.Assumed)
			}
			continue
		}
		var weights []float32
		for _, pair := range read.Stages[0].Weighted.Pairs {
			if weight, ok := sparse.Weight(pair); ok {
				weights = append(weights, weight)
			}
		}
		if slices.Sort(weights); !slices.Equal(weights, []float32{0.25, 1.5}) || !slices.Equal(read.Assumed, []string{"the weights in f are ignored"}) {
			t.Errorf("%s has the weights %v, and assumes %q", name, weights, read.Assumed)
		}
	}
}

func TestArchiveOfRulesIsIntersectedAndKeepsItsNames(t *testing.T) {
	grammar, err := twolevel.Compile(t.Context(), source.New("g", string(sample(t, "rules.twol"))), twolevel.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"rules.hfst", "rules-foma.hfst"} {
		r := relationIn(t, sample(t, name))
		wantSame(t, name, grammar.Relation(), r)
		var names []string
		for _, constraint := range r.Cascade(engine.Key{}).Stages[0].Constraints {
			for _, rule := range constraint.Origins {
				names = append(names, rule.Name)
			}
		}
		if slices.Sort(names); !slices.Equal(names, []string{"Final loss", "Voicing"}) {
			t.Errorf("%s has the rules %q", name, names)
		}
	}
}

// openFst returns a transducer over the one symbol a, whose states are given as 32-bit words.
func openFst(start, states int64, body ...uint32) []byte {
	var file bytes.Buffer
	for _, value := range []any{
		[]byte("\xd6\xfd\xb2\x7e\x06\x00\x00\x00vector\x08\x00\x00\x00standard"), int32(2), int32(1), int64(0), start, states, int64(0),
		[]byte("\x74\xfb\xb2\x7e"), int32(0), int64(2), int64(2), int32(5), []byte("<eps>"), int64(0), int32(1), []byte("a"), int64(1), body,
	} {
		_ = binary.Write(&file, binary.LittleEndian, value)
	}
	return file.Bytes()
}

const infinite, notANumber = 0x7f800000, 0x7fc00000

func fomaText(name, sigma, states string) []byte {
	return []byte("##foma-net 1.0##\n##props##\n2 1 2 3 1 1 1 1 1 1 1 2 " + name + "\n##sigma##\n" + sigma + "##states##\n" + states + "-1 -1 -1 -1 -1\n##end##\n")
}

func TestUnusualBinaries(t *testing.T) {
	const oneArc = "0 3 1 0\n1 -1 -1 1\n"
	for name, c := range map[string]struct {
		data          []byte
		text, assumes string
	}{
		"a start other than 0": {openFst(1, 2, 0, 0, 0, infinite, 1, 0, 1, 0, 0, 0), "0\t1\ta\t@0@\n1\n", ""},
		"log arcs":             {bytes.Replace(openFst(0, 1, 0, 0, 0), []byte("\x08\x00\x00\x00standard"), []byte("\x03\x00\x00\x00log"), 1), "0\n", ""},
		"no start":             {openFst(-1, 1, 0, 0, 0), "0\t1\ta\ta\n", ""},
		"no state":             {openFst(-1, 0), "0\t1\ta\ta\n", ""},
		"an empty network":     {fomaText("", "", "0 -1 -1 0\n"), "0\t1\ta\ta\n", ""},
		"costs":                {bytes.Replace(fomaText("", "3 a\n", oneArc), []byte("##end"), []byte("##cmatrix##\n1\n0\n##end"), 1), "0\t1\ta\ta\n1\n", ""},
		"two definitions":      {append(fomaText("A", "3 a\n", oneArc), fomaText("B", "3 b\n", oneArc)...), "0\t1\tb\tb\n1\n", `only the last ("B")`},
	} {
		r := relationIn(t, c.data)
		wantSame(t, name, relationIn(t, []byte(c.text)), r)
		if assumed := strings.Join(r.Cascade(engine.Key{}).Assumed, "\n"); !strings.Contains(assumed, c.assumes) || c.assumes == "" && assumed != "" {
			t.Errorf("%s assumes %q", name, assumed)
		}
	}
	if got := relationIn(t, fomaText("", "3 \n\n", oneArc)).Symbols(); !slices.Equal(got, []string{"\n"}) {
		t.Errorf("a line end is read as %q", got)
	}
}

func TestFaultsOfBinaries(t *testing.T) {
	for says, data := range map[string][]byte{
		`of the type "SFST"`:                    []byte("HFST\x00\x0a\x00\x00type\x00SFST\x00"),
		"byte 8: expected an HFST header that":  []byte("HFST\x00\x00\x00\x00"),
		"expected an HFST header":               append(sample(t, "small.hfst"), "more"...),
		`of the type "vectra"`:                  bytes.Replace(openFst(-1, 0), []byte("vector"), []byte("vectra"), 1),
		"expected 1099511627776 states at byte": openFst(0, 1<<40),
		"expected 2147483647 arcs at byte":      openFst(0, 1, 0, 1<<31-1, 0),
		"a start state below 1, found 1":        openFst(1, 1, 0, 0, 0),
		"a state below 1, found 7":              openFst(0, 1, 0, 1, 0, 1, 1, 0, 7),
		"the number of a symbol, found 9":       openFst(0, 1, 0, 1, 0, 1, 9, 0, 0),
		"a weight, found NaN":                   openFst(0, 1, notANumber, 0, 0),
		"a state below 1, found 2000000000":     fomaText("", "3 a\n", "0 3 2000000000 0\n"),
		"a line that names its state":           fomaText("", "3 a\n", "3 0\n"),
		"a symbol in UTF-8":                     fomaText("", "3 \xe4\n", ""),
		"on both sides of an arc":               fomaText("", "2 ?\n3 a\n", "0 2 3 0 1\n"),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readBytes(t.Context(), data)
		runtime.ReadMemStats(&after)
		if !errors.As(err, new(source.Errors)) || !strings.HasPrefix(err.Error(), "f:1:1: ") || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
		if spent := after.TotalAlloc - before.TotalAlloc; spent > 1<<20 {
			t.Errorf("%s: %d bytes were allocated", says, spent)
		}
	}
}

func TestEveryCutOfABinaryIsAnError(t *testing.T) {
	const longestMagic = 11
	saysWhere := regexp.MustCompile(`^f:1:1: error: .*cut off.* at byte \d+`)
	for name := range isWeighted {
		data := sample(t, name)
		for length := longestMagic; length < len(data); length++ {
			if _, err := readBytes(t.Context(), data[:length]); err == nil || !saysWhere.MatchString(err.Error()) {
				t.Fatalf("%s cut at %d: %v", name, length, err)
			}
		}
	}
}

// readsOrRefuses wants a relation that can be used, or a fault in the file, or a spent budget.
func readsOrRefuses(t *testing.T, data []byte) {
	ctx := budget.WithLimits(t.Context(), budget.Limits{States: 5000})
	r, err := readBytes(ctx, data)
	if err == nil {
		_, err = r.Apply(ctx, "ac")
	}
	if err != nil && !errors.As(err, new(source.Errors)) && !errors.Is(err, budget.ErrExceeded) {
		t.Fatalf("%q: %v", data, err)
	}
}

func TestFlippedBitsDoNoHarm(t *testing.T) {
	for _, name := range []string{"small.hfst", "weighted.hfstol", "plain.hfstol", "foma.hfst", "small.fomabin", "rules-foma.hfst"} {
		data := sample(t, name)
		for at := range data {
			for _, bits := range []byte{0x01, 0x80, 0xff} {
				data[at] ^= bits
				readsOrRefuses(t, data)
				data[at] ^= bits
			}
		}
	}
}

func TestReadingABinaryObeysTheBudget(t *testing.T) {
	for name := range isWeighted {
		if _, err := readBytes(budget.WithLimits(t.Context(), budget.Limits{States: 2}), sample(t, name)); !errors.Is(err, budget.ErrExceeded) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func fuzzFrom(f *testing.F, seeds ...string) {
	for _, name := range seeds {
		f.Add(sample(f, name))
	}
	f.Fuzz(readsOrRefuses)
}

func FuzzReadOpenFst(f *testing.F) { fuzzFrom(f, "small.hfst", "small.openfst", "rules.hfst") }

func FuzzReadOptimized(f *testing.F) { fuzzFrom(f, "weighted.hfstol", "plain.hfstol") }

func FuzzReadFoma(f *testing.F) {
	f.Add(fomaText("A", "1 ?\n3 a\n4 b\n", "0 3 4 1 0\n1 1\n3 0 1\n1 -1 -1 1\n"))
	fuzzFrom(f, "foma.hfst", "small.fomabin", "rules-foma.hfst")
}
