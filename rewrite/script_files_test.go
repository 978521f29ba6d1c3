package rewrite_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/rewrite"
)

var fromDisk = rewrite.Options{Open: func(path string) (*source.File, error) { return source.Read(path, "") }}

func wantOneError(t *testing.T, file *source.File, want string) {
	t.Helper()
	_, err := rewrite.Compile(t.Context(), file, fromDisk)
	var faults source.Errors
	if !errors.As(err, &faults) || len(faults) > 1 || !strings.HasPrefix(faults[0].Position.String()+" "+faults[0].Message, want) {
		t.Errorf("want the one error %q, got:\n%.500v", want, err)
	}
}

// numbered joins count copies of format, each with its number.
func numbered(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

// These foma does not read, so it cannot be asked.
func TestScriptsOfOtherDialects(t *testing.T) {
	writeBesideScripts(t)
	for _, c := range []struct{ script, examples string }{
		{"load t.att", "aq>bq b>+?"},
		{`regex [@"t.att" .o. q -> c] | @bin"t.att".u ;`, "aq>aq,bc"},
		{"define V c ;\nread regex < rule.regex", "caa>cba"},
		{"regex a:b ;\napply down\na\nregex c ;\nEND;\ninvert net", "b>a"},
		{"regex a:b ;\napply up\nb\nb\n<ctrl-d>\n", "a>b"},
		{"! comment\na -> b || c _ , # more\n _ c ;\n", "caaac>cbabc"},
		{`"+N" -> 0`, "a+N>a"},
		{"[a:b]+ ;", "aa>bb"},
		{`@"t.att" | c ;`, "a>b c>c"},
	} {
		t.Run(c.script, func(t *testing.T) {
			writeFile(t, "main.xfst", c.script)
			wantExamples(t, compileFile(t, "main.xfst").Relation(), c.examples)
		})
	}
}

func TestWhatIsNotReadGetsOneError(t *testing.T) {
	writeBesideScripts(t)
	writeFile(t, "symbols.txt", numbered("s%d\n\n", 10_001))
	writeFile(t, "typos.lexc", "LEXICON Root\n"+numbered("a Missing%d ;\n", 40))
	const echoes = "\ndefine L\ncompose net\nregex _lm(L) ;"
	for _, c := range []struct{ text, want string }{
		{"read prolog p.pl" + echoes, "s:1:1 the statement read prolog is not supported"},
		{"regex a ;\nshuffle net" + echoes, "s:2:1 the statement shuffle is not supported"},
		{"regex a ;\nsigma net" + echoes, "s:2:1 the statement sigma net is not supported"},
		{"load defined d.bin" + echoes, "s:1:1 the statement load defined is not supported"},
		{"regex _eq(a, b, c) ;" + echoes, "s:1:7 the built-in function _eq is not supported"},
		{"regex a b /// b ;" + echoes, "s:1:11 the operator /// is not supported"},
		{`regex a \\\ a b ;`, `s:1:9 the operator \\\ is not supported`},
		{`regex a /\/ b ;`, `s:1:9 the operator /\/ is not supported`},
		{`regex @pl"p.pl" ;`, "s:1:7 reading a network from a file with @pl"},
		{"set att-epsilon EPS\nread att t.att", "s:2:1 read att is not supported after set att-epsilon"},
		{"define Outer b ;\nread lexc uses.lexc", "s:2:1 an expression in uses.lexc uses Outer from the script"},

		{"read lexc missing.lexc" + echoes, "s:1:1 cannot read missing.lexc"},
		{"read lexc" + echoes, "s:1:1 expected the name of a file"},
		{"read lexc bad.lexc" + echoes, "bad.lexc:2:4 the entry has a second colon"},
		{"read lexc words.txt", "words.txt:1:1 the script reads this file as lexc"},
		{"load w.lexc", "w.lexc:1:1 the script reads this file as a transducer"},
		{"load rules.att", "rules.att:1:1 the script reads this file as one transducer"},
		{`regex @re"self.regex" ;`, "self.regex:1:3 self.regex is being read already"},
		{"regex a ;\nprint words > words.txt\nread text words.txt", "s:3:1 the script has written words.txt"},
		{"regex a ;\nwrite text words.txt\nregex @txt\"words.txt\" ;", "s:3:7 the script has written words.txt"},
		{"regex a ;\nsave stack t.att\nread att ./t.att", "s:3:1 the script has written ./t.att"},

		{"compose net" + echoes, "s:1:1 this statement takes a network from the stack"},
		{"regex a ;\ncrossproduct net", "s:2:1 this statement takes a network from the stack"},
		{"regex a ;\ncompose A B", "s:2:9 expected the end of the line"},
		{"regex a ;\neliminate flag", "s:2:1 expected the name of a feature"},
		{"regex a ;\nsubstitute symbol a", "s:2:1 expected what to put in"},
		{"regex a ;\nsubstitute symbol", "s:2:1 expected what to put in"},
		{"regex a ;\nsubstitute defined V for a", "s:2:1 no network is defined as V"},
		{"regex `[a, a, [b]] ;", "s:1:15 expected one symbol"},
		{"regex a:b ;\nnegate net", "s:1:7 the operand of ~ must be"},
		{"regex a:b <- || c _ ;", "s:1:14 expected an expression"},
		{"regex a -> b ,, c _ ;", "s:1:19 expected an arrow"},

		{"a -> b ;\nb -> c ;", "s:2:1 a file without statements may hold only one expression"},
		{"regx a -> b ;", "s:1:1 the statement regx is not supported"},
		{"cat\ndog\n", "s:1:1 the statement cat is not supported"},
		{"cat Noun ;\n", "s:1:1 the statement cat is not supported"},

		{"regex a ;\n" + strings.Repeat("invert net\n", 2001), "s:2002:1 more than 2000 operations"},
		{"regex a ;\n" + strings.Repeat("ss f\nload f\n", 20), "s:33:1 the stack holds more than 50000 networks"},
		{strings.Repeat("regex a ;\n", 2000) + strings.Repeat("ss f\n", 600) + "load f", "s:2601:1 the script has written f"},
		{"read spaced-text symbols.txt", "s:1:1 the files that the script reads have more than 10000 symbols"},
		{strings.Repeat("read text words.txt\n", 201), "s:201:1 the script sources more than 200 files"},
		{"read lexc typos.lexc", "typos.lexc:33:3 this continuation is not defined, nor are too many others"},
	} {
		t.Run(c.want, func(t *testing.T) { wantOneError(t, source.New("s", c.text), c.want) })
	}
}

func TestFilesOfAScriptKeepToTheBudget(t *testing.T) {
	writeBesideScripts(t)
	writeFile(t, "many.txt", numbered("%d\n", 1000))
	ctx := fst.WithLimits(t.Context(), fst.Limits{States: 100})
	if _, err := rewrite.Compile(ctx, source.New("s", "read text many.txt"), fromDisk); !errors.Is(err, fst.ErrBudget) {
		t.Errorf("want a spent budget, got %v", err)
	}
}

func TestNoStatementWritesAFile(t *testing.T) {
	t.Chdir(t.TempDir())
	compileText(t, "regex a ;\nss a\nsaved b\nwrite att > c\nwrite prolog > d\nprint dot > e\nwords > f\nview net")
	if written, err := os.ReadDir("."); err != nil || len(written) > 0 {
		t.Errorf("the script wrote %v (%v)", written, err)
	}
}
