package xfst_test

import (
	"slices"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
)

func compile(t *testing.T, text string) *cascade.Cascade {
	t.Helper()
	script, err := xfst.Parse(source.New("s.xfst", text), xfst.Files{})
	if err != nil {
		t.Fatal(err)
	}
	r, warnings, err := xfst.Compile(budget.New(t.Context()), script)
	if err != nil || len(warnings) > 0 {
		t.Fatal(err, warnings)
	}
	return r
}

func TestEscapedSymbolsReadBack(t *testing.T) {
	for _, symbol := range []string{"a", "0", "#", ".#.", "?", "%", " ", "a:b", "{A}", "<n>", "=>", "@->", "+Sg", "!", `"`, `\`, "ε", "a→b", "@P.X.Y@", "ä\u0301"} {
		if got := compile(t, "regex "+xfst.Escape(symbol)+" ;").Symbols; !slices.Equal(got, []string{symbol}) {
			t.Errorf("%q reads back as %q", symbol, got)
		}
	}
}

func TestAMarkIsWrittenAndNeverPutOut(t *testing.T) {
	for regex, want := range map[string][]string{
		`a -> "a→b" .o. "a→b" -> b`: {"a→b"},
		`a -> "a→b"`:                nil,
		`"a→b" -> b`:                nil,
		`a -> "→" .o. "→" -> b`:     nil,
	} {
		if got := compile(t, "regex "+regex+" ;").Marks; !slices.Equal(got, want) {
			t.Errorf("%s has the marks %q, want %q", regex, got, want)
		}
	}
}

func TestOntoNamesANetworkThatCopies(t *testing.T) {
	r := compile(t, xfst.OntoDirective+"Lexicon\nregex Lexicon .o. a -> b ;")
	if got, _ := r.Runner(budget.New(t.Context())).Apply(budget.New(t.Context()), "aq"); !slices.Equal(got, []string{"bq"}) {
		t.Errorf("aq gives %q", got)
	}
}
