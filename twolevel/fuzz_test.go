package twolevel_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testgen"
	"github.com/twol2rx/twol2rx/twolevel"
)

// Any text gives a grammar that can be applied and written, or an error of a known kind.
func FuzzCompile(f *testing.F) {
	for seed := range uint64(20) {
		f.Add(testgen.NewGrammar(seed).String(), seed%2 == 0)
	}
	f.Add("Rule-variables X ; Sets S = # .#. 0 ; Rules X:%0 <=> {S}^2 _ ! note\n; where X in S ; <[ (0:a) ]> <==> _ ;", true)
	f.Add("Alphabet a V ; Sets %V = a ; Definitions V = [ | %V ] ; Rules \"r\n s\" a:V <=> except where ; \"t\" 0:a /<=", false)
	f.Fuzz(func(t *testing.T, text string, resolve bool) {
		if !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Skip("decoding never gives this text")
		}
		ctx := fst.WithLimits(t.Context(), fst.Limits{States: 300})
		grammar, err := twolevel.Compile(ctx, source.New("g.twol", text), twolevel.Options{Resolve: resolve})
		if err == nil {
			_, err = grammar.Relation().Apply(ctx, "abq")
		}
		if err == nil {
			err = grammar.WriteRules(ctx, io.Discard)
		}
		var faults source.Errors
		if err != nil && !errors.Is(err, fst.ErrBudget) && !strings.Contains(err.Error(), "cannot be written") && (!errors.As(err, &faults) || faults[0].Line < 1) {
			t.Errorf("an error of no known kind: %v", err)
		}
	})
}
