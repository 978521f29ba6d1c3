package fst_test

import (
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
)

func TestATTIsReadAsItsWriterMeansIt(t *testing.T) {
	for name, c := range map[string]struct{ text, word, want string }{
		"sections are united":  {"0\t1\ta\tb\n1\n--\n0\t1\ta\tc\n1\n", "a", "b c"},
		"lt-print's ε":         {"0\t1\ta\tε\t0.000000\t\n1\t2\tε\tb\t0.000000\t\n2\t0.000000\n", "a", "b"},
		"HFST's ε":             {"0\t1\ta\tε\t0.000000\n1\t0.000000\n", "a", "ε"},
		"flags are obeyed":     {"0\t1\t@P.F.x@\t@P.F.x@\n1\t2\ta\tb\n0\t2\ta\tc\n2\t3\t@R.F@\t@R.F@\n3\n", "a", "b"},
		"flags in a cycle":     {"0\t0\t@P.F.x@\t@P.F.x@\n0\t0\t@C.F@\t@C.F@\n0\t1\t@R.F@\tb\n1\n", "", "b"},
		"output flags are not": {"0\t1\ta\t@R.F@\n1\t2\t@0@\tb\n2\n", "a", "b"},
		"a word with its flag": {"0\t1\t@R.F@\t@R.F@\n1\n", "@R.F@", "@R.F@"},
	} {
		relation, err := fst.ReadATT(t.Context(), source.New("f.att", c.text))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := relation.Apply(t.Context(), c.word); err != nil || strings.Join(got.Words, " ") != c.want {
			t.Errorf("%s: got %q, %v", name, got.Words, err)
		}
		explanation, err := relation.Explain(t.Context(), c.word, nil)
		if err != nil || len(explanation.Derivations) == 0 || explanation.Derivations[0].Output != strings.Fields(c.want)[0] {
			t.Errorf("%s: explained as %+v, %v", name, explanation, err)
		}
	}
}
