package rewrite_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testgen"
	"github.com/twol2rx/twol2rx/rewrite"
)

// Any text gives a script that can be applied and written, or an error of a known kind.
func FuzzCompile(f *testing.F) {
	for seed := range uint64(20) {
		f.Add(testgen.NewScript(seed, testgen.Style(seed%4)).String())
	}
	f.Add("define F(X, Y) [X:Y .P. ?:0].i ;\ndefine V : {ab} | \"c\" ;\nregex F(V, %0)^<2 .O. $.a.r ;\ninvert net\ndefine W\npush W")
	f.Add("regex { [..] <-> a || .#. _ } , { b <- [. c* .] } .o. [a .x. ?].l ./. b < c .p. a ; # twol2rx: onto L\nregex L ;")
	f.Add("regex `[a:b ?, a, c]^{2} -> || c _ ,, _ b ;\nregex [\"@P.F.x@\" a].f ;\nss f\nload f\nturn\ncompose\ndefine V\npush V\nsub def V for a\ntfd\nclose\ndown\na")
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Skip("decoding never gives this text")
		}
		ctx := fst.WithLimits(t.Context(), fst.Limits{States: 300})
		script, err := rewrite.Compile(ctx, source.New("s.xfst", text), rewrite.Options{})
		if err == nil {
			_, err = script.Relation().Apply(ctx, "abq")
		}
		if err == nil {
			err = script.Relation().WriteATT(ctx, io.Discard)
		}
		var faults source.Errors
		if err != nil && !errors.Is(err, fst.ErrBudget) && !strings.Contains(err.Error(), "cannot be written") && (!errors.As(err, &faults) || faults[0].Line < 1) {
			t.Errorf("an error of no known kind: %v", err)
		}
	})
}
