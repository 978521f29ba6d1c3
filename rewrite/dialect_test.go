package rewrite_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
)

// Each row has our reading of a construct, and a part of its warning, or "" where the peers agree.
func TestReadingsAndWarnings(t *testing.T) {
	for _, c := range []struct{ regex, examples, warning string }{
		{"a -> b , b -> a ,, c -> a || a _", "abac>baba", ""},
		{"a -> b | 0 || _ c ,, a c -> x", "ac>bc,c,x", ""},
		{"a -> b || c _ , _ c", "caaac>cbabc", ""},
		{"a -> b || c _ , _ c ,, b -> c", "a>a", "ignores all contexts"},
		{"a -> b // b _ ,, c -> a || _ a", "baaca>bbbaa", ""},
		{"a -> [b|c] // b _", "baa>bbb,bbc,bca", "loses outputs"},
		{"a -> [b|c] || _ c ,, c -> a // b _", "ac>ba,cc", "loses outputs"},
		{`a -> b \/ b _ b`, "baab>baab,bbbb", "loses outputs"},
		{`a -> b \\ _ a ,, c -> a // b _`, "ac>ac,ba", "loses outputs"},
		{`a (->) b \\ _ a ,, c (->) a // b _`, "ac>ac,ba", ""},
		{`a (->) a b \\ _`, "a>a,ab", "several symbols"},
		{`a b (->) a \/ _ b`, "abb>ab,abb", "several symbols"},
		{"a -> b ,, c (->) a", "c>a,c", "different arrows"},
		{"a -> b , c (->) a", "c>a,c", "different arrows"},
		{"{ a -> b || x _ y }", "xay>xby", "rule in braces"},
		{"{ a -> b } , { b -> a }", "ab>ba", "rule in braces"},
		{"a -> b || x _ y , b -> c || x _ y", "xbyxay>xcyxby", "single comma"},
		{"? -> a || b _", "bq>ba", "in what a rule with contexts replaces"},

		{"[..] -> x y", "a>xyaxy", ""},
		{"[..] -> [x|y] || a _", "a>ax,ay", ""},
		{"[..] (->) x", "a>a,ax,xa,xax", ""},
		{"[. a* .] -> x", "bb>xbxbx", ""},
		{"0 -> x", "b>+MANY", "replaces the empty string"},
		{"(a) -> x", "b>+MANY", "replaces the empty string"},
		{"[..] -> x || a _ ,, a -> 0", "ab>xb", ""},
		{"[..] -> x || a _ ,, [..] -> y || _ b", "ab>axb,ayb", ""},
		{"[..] -> [c|0] || a _ b", "ab>ab,acb", "foma may lose"},
		{"[..] -> 0", "ab>ab", "foma may lose"},
		{"[..] -> [c | c c] || a _ b", "ab>acb,accb", "foma may lose"},
		{"[..] -> c || a _ b ,, a -> a a || _ b", "ab>aacb", "foma may lose"},
		{`a -> 0 \/ b _ b`, "baab>baab,bb", "loses outputs"},

		{"a <- b", "a>a,b", ""},
		{"[a <- b || a _].i", "abb>aab", "contexts of <-"},
		{"[[..] <- x || a _ t].i", "axt>at", "contexts of <-"},
		{"[x <- [..] || a _ t].i", "at>axt", "contexts of <-"},
		{"a <-> b", "a>b b>+?", "refuses <->"},
		{"[[..] <-> x y || a _ t].i", "axyt>at at>+?", "refuses <->"},

		{"x -> y || [.#.|a] _", "xaxx>yayx", ""},
		{"x -> y || (.#.) a _", "bax>bay", ""},
		{"x -> y || [.#. a]/b _", "babx>baby aax>aax", ""},
		{`x -> y || \a _`, "x>x bx>by", ""},
		{`x -> y || [.#. a | \a] _`, "x>x", "match the word's edge"},
		{`x -> y || [.#. a | \[a|.#.]] _`, "x>x bx>by", ""},
		{"x -> y || .#. [? - .#.] _", "x>x bx>by", ""},
		{"x -> y || [.#. ?* - [?* a]] _", "ax>ay", "under ~, - or &"},
		{"x -> y || [[.#. ?*] & $a] _", "ax>ax", "under ~, - or &"},
		{"x -> y || ~a _", "ax>ay", ""},
		{"x -> y || .#. ~[?* a] _", "ax>ax bx>by x>y", ""},
		{"x => a _ , _ b", "ax>ax xb>xb x>+?", ""},
		{"x => [.#.|a] _", "xax>xax bx>+?", ""},
		{`x => \a _`, "x>+? bx>bx", "match the word's edge"},
		{"x => .#. a _ , ? _", "x>+?", "foma too"},
		{"x => _", "x>x", "empty context"},
		{"~$[a x]", "ax>+? xa>xa", ""},
		{"~$[.#. x]", "x>x", "under ~, - or &"},

		{"a+ @-> x ... y", "baab>bxaayb", ""},
		{"a+ @> x", "baab>bxxb", ""},
		{"a -> ... x", "ba>bax", ""},
		{"a @-> b // b _", "baa>bbb", ""},
		{"a a ->@ x", "aaa>ax", "from the left"},
		{"b | b b ->@ x", "bb>x", "from the left"},
		{"a | a a >@ x", "aa>xx", "from the left"},
		{"a+ (@->) x", "aa>aa,ax,x", "optional directed"},
		{"a b @-> x ,, b @-> y", "ab>x", "do not compete"},
		{"[. a* .] @-> x", "baab>xbxxxbx", "also replaces the empty string"},
		{"a -> x ... y ,, b -> c", "ab>xayc", "markup"},

		{"a:b .P. a:c | b:c", "a>b b>c", ""},
		{"a:b .p. c:b", "a>b c>+?", ""},
		{"[a -> b|c] .O. ~$b", "a>c b>b", ""},
		{"[a:b c:d].r", "ca>db", ""},
		{"[a:b c:0].u | [x:y].l", "ac>ac y>y x>+?", ""},
		{"[?:a].i .o. b", "a>b", ""},
		{"a^2 | b^{1,2} | c^<2 | d^>1", "a>+? aa>aa bb>bb c>c cc>+? d>+? ddd>ddd", ""},
		{"$.[a a]", "aa>aa aaa>+?", ""},
		{"$?[a a]", "b>b aaa>+?", ""},
		{"a b < c | d", "abc>abc dab>+?", ""},
		{"a > b", "ba>ba ab>+?", ""},
		{"~a*", "aa>+? b>b", ""},

		{`%{A%} | %^UUML | %# | %0 | %" | %% | %\ | %! | %; | a%:b -> x`, `{A}^UUML#0"%\!;a:b>xxxxxxxxxx`, ""},
		{`"{A}" | "+Sg" | "#" | ";" -> x`, "{A}+Sg#;>xxxx", ""},
		{"{a%+0} -> x", "a%+0>x", ""},
		{`"\u0041" -> x`, "A>x", "backslash"},
		{"Гл | \u0628\u200c -> x", "Гл\u0628\u200c>xx", ""},
		{"ε -> x", "ε>x", "as an operator"},
		{"%ε | %= -> x", "ε=>xx", ""},
		{"a? -> x", "ab>x", "part of the symbol"},
		{"a#b\n -> x", "a>x", "start of a comment"},
		{"a # ; \" {\n ! ;\n -> x", "a>x", ""},
		{`[a "@P.X.Y@" b] .o. [b -> c || a _]`, "a@P.X.Y@b>a@P.X.Y@b", ""},
		{`[a "@P.X.Y@" b] .o. [b -> c || a/"@P.X.Y@" _]`, "a@P.X.Y@b>a@P.X.Y@c", ""},
		{`[a "@P.X.Y@" b "@P.X.Y@"] .o. ~$["@P.X.Y@" a]`, "a@P.X.Y@b@P.X.Y@>a@P.X.Y@b@P.X.Y@", "flag"},
		{"a -> X", "a\u0301>X\u0301", ""},
	} {
		t.Run(c.regex, func(t *testing.T) { wantReading(t, "regex "+c.regex+" ;", c.examples, c.warning) })
	}
}

func TestStatements(t *testing.T) {
	for _, c := range []struct{ script, examples, warning string }{
		{"define V1 a ;\ndefine 1V b ;\ndefine V' c ;\ndefine Гл d ;\ndefine set e ;\nregex V1 | 1V | V' | Гл | set -> x ;", "abcde>xxxxx", ""},
		{"define V : a ;\ndefine V V | b ;\nread regex V -> c ;", "ab>cc", ""},
		{"define V (a) b ;\nregex V ;", "b>b ab>ab", ""},
		{"define E [.#. | a] ;\nregex x -> y || E _ ;", "xx>yx", ""},
		{"define F(X, Y) [X -> Y || _ X] ;\nregex F(a b, c) ;", "abab>cab", ""},
		{"define G(X) X X ;\ndefine F(X) G(X b) -> X ;\nregex F(a) ;", "abab>a", ""},
		{"regex a ;\ndefine V ;\nregex V -> c ;", "ab>cb", ""},
		{"regex a ;\ndefine V\nregex V -> c ;", "ab>cb", ""},
		{"echo hello ; regex\nset quit-on-fail ON\nregex a ;\nclear stack\nregex a:b ;\ninvert net\nsave stack out.fst\nquit\nnonsense", "b>a", ""},
		{"define V a:b ;\npush V\nregex c ;\npop stack\nundefine V\n", "a>b", ""},
		{"define V a ;\nregex \"V\" -> x ;", "Va>xa", "also defines that name"},
		{"regex V -> x ;\ndefine V a ;", "Va>xa", "also defines that name"},
		{"regex a ;\nregex b ;", "b>b a>+?", "2 networks"},
		{"set flag-is-epsilon ON\nregex a -> b ;", "a>b", ""},
		{"set flag-is-epsilon ON\nregex \"@P.X.Y@\" -> b ;", "a>a", "flag-is-epsilon"},
		{"def V a ;\nregex V ;", "a>a", "refuses def"},
		{"define V a ; regex V ;", "a>a", "second statement"},
		{"define V\n  a ;\nregex V ;", "a>a", "starts on the next line"},
	} {
		t.Run(c.script, func(t *testing.T) { wantReading(t, c.script, c.examples, c.warning) })
	}
}

func wantReading(t *testing.T, text, examples, warning string) {
	t.Helper()
	script := compileText(t, text)
	wantExamples(t, script.Relation(), examples)
	warnings := script.Warnings()
	if slices.ContainsFunc(warnings, func(w source.Diagnostic) bool { return strings.Contains(w.Message, warning) }) != (warning != "") {
		t.Errorf("want the warning %q, got %v", warning, warnings)
	}
}
