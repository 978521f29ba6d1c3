package twolevel_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
)

// A corner is a grammar with examples such as "ab>ab,cb a>+?", and a part of its warning if it has one.
type corner struct{ name, text, examples, warning string }

const abc = "Alphabet a b c ; "

// corners are what hfst-twolc gives too.
var corners = []corner{
	{"mixed takes different positions", abc + `Rules "r" a:b <=> X _ Y ; where X in (b c) Y in (c b) mixed ;`, "bab>bbb bac>bac", ""},
	{"mixed with three", abc + `Rules "r" a:b <=> X _ Y Z ; where X in (b c d) Y in (b c d) Z in (b c d) mixed ;`, "bacd>bbcd bacb>bacb", ""},
	{"sets as values", abc + `Sets S = a c ; T = b a ; Rules "r" X:Y <=> _ b ; where X in S Y in (T) matched ;`, "ab>bb cb>ab", ""},
	{"a definition as a value", abc + `Definitions D = c c ; Rules "r" a:b <=> _ X ; where X in (D b) ;`, "ac>ac acc>bcc ab>bb", ""},
	{"variables stay out of definitions", abc + `Definitions D = X ; Rules "r" a:b <=> _ D ; where X in (b) ;`, "ab>ab aX>bX", ""},
	{"# is the edge or the symbol", abc + `Rules "r" a:b <=> _ # ;`, "a>b a#c>b#c", ""},
	{"# above any symbol", abc + `Rules "r" a:b <=> _ #:c ;`, "a>b a#>bc", ""},
	{"%# is only the symbol", abc + `Rules "r" a:b <=> _ %# ;`, "a>a a#>b#", ""},
	{"# as a value from a set", abc + `Sets S = # c ; Rules "r" a:b <=> _ X ; where X in S ;`, "a>b a#>b# ab>ab", "# in a set"},
	{"the edge in a set", abc + `Sets S = .#. c ; Rules "r" a:b <=> :S _ S ;`, "a>b ac>bc ab>ab", ""},
	{"? matches the edge", abc + `Rules "r" a:b <=> _ ? ;`, "a>b aq>bq", ""},
	{"0 in a set", abc + `Sets S = b 0 ; Rules "r" a:b <=> _ :S ; "s" c:0 <=> _ ;`, "ac>b a>a", ""},
	{"a bare 0 is a pair", abc + `Rules "r" a:b <=> _ 0 b ;`, "ab>ab,bb", "0 alone"},
	{"the digit", abc + `Rules "r" a:%0 <=> _ %0 ;`, "a0>00", ""},
	{"$. counts occurrences apart", abc + `Rules "r" a:b <=> _ $.[c c] .#. ;`, "accc>bccc acccc>acccc", ""},
	{"an escaped keyword", abc + `Rules "r" a:b <=> _ %where ;`, "awhere>bwhere", ""},
	{"a lower symbol is known", abc + `Rules "r" a:x <=> _ b ;`, "x>+? q>q", ""},
	{"membership declares nothing", abc + `Sets S = x c ; Rules "r" a:b <=> _ S ;`, "ax>ax ac>bc", ""},
	{"a rule forbids a symbol", abc + `Rules "r" c /<= _ ; "s" a:b <=> _ b ;`, "c>+? ab>bb", ""},
	{"an insertion meets itself", abc + `Rules "r" 0:x <=> a _ ;`, "a>+? b>b", ""},
	{"insertions outside the edges", abc + `Rules "r" 0:x => _ .#. ;`, "a>a,ax,xa,xax", "outside the edges"},
	{"a diacritic is skipped", abc + `Diacritics d e ; Rules "r" a:b <=> _ c ; d _ ;`, "aec>bc adc>ac dea>b", ""},
	{"all variants see a diacritic", abc + `Diacritics d ; Rules "r" a:b <=> _ X c ; where X in (d b) ;`, "adc>bc abdc>abc", ""},
	{"a set names a diacritic", abc + `Diacritics d ; Sets S = d b ; Rules "r" a:b <=> _ S ;`, "ad>b", ""},
	{"an open side names no diacritic", abc + `Diacritics d ; Sets S = d b ; Rules "r" a:b <=> _ S: ;`, "ad>a adb>bb", ""},
	{"a diacritic is not :0", `Alphabet a b c:0 ; Diacritics d ; Rules "r" a:b <=> _ :0 ; d _ ;`, "ac>b ad>a", ""},
	{"a long centre", abc + `Rules "r" <[ a:b b:c ]> <==> _ c ;`, "abc>bcc a>a,b", ""},
	{"long centres are not united", abc + `Rules "r" <[ a:b ]> ==> c _ ; "s" <[ a:b ]> ==> b _ ;`, "ca>ca ba>ba", ""},
	{"an insertion in a long centre", abc + `Rules "r" <[ 0:c b ]> <==> a _ ; "s" 0:c => a _ b ;`, "ab>acb cb>cb", ""},
	{"a centre of nothing", abc + `Rules "r" <[ [] ]> /<== a _ b ; "s" 0:c => a _ b ;`, "ab>acb ba>ba", ""},
	{"a centre of nothing stands before the first edge too", abc + `Rules "r" <[ [] ]> /<== _ .#. b ;`, "ba>+? ab>ab", ""},
	{"an edge in a long centre", abc + `Rules "r" <[ a \c ]> /<== b _ ;`, "ba>+? bac>bac ca>ca", ""},
	{"a repeated centre", abc + `Rules "r" <[ a:b+ ]> <==> c _ c ;`, "cac>cbc caac>+?", ""},
	{"an escaped set is a symbol", abc + `Sets S = b c ; Rules "r" a:b <=> _ %S ; S: _ ;`, "aS>bS ab>ab ca>cb", ""},
	{"an escaped definition is a symbol", abc + `Definitions D = c ; Rules "r" a:b <=> _ %D: ; %D _ ;`, "aD>bD ac>ac", ""},
	{"a name is spelt as it is defined", abc + `Sets %+S = b ; %T = c ; Rules "r" a:b <=> _ [%+S | T] ;`, "ab>bb ac>ac aT>bT", ""},
	{"an escaped value", abc + `Sets S = c ; Rules "r" a:b <=> _ X ; where X in (%S) ;`, "aS>bS ac>ac", ""},
	{"an escaped member", `Alphabet a b c S ; Sets S = c ; T = %S ; Rules "r" a:b <=> _ T ;`, "aS>bS ac>ac", ""},
	{"an escaped variable is the variable", abc + `Rules "r" a:b <=> _ %X ; where X in (c) ;`, "ac>bc aX>aX", ""},
	{"a member is no later definition", abc + `Sets S = D ; Definitions D = c ; Rules "r" a:b <=> _ X ; where X in S ;`, "aD>bD ac>ac", ""},
	{"a set before a definition", abc + `Sets S = b ; Definitions S = c ; Rules "r" a:b <=> _ S ;`, "ab>bb ac>ac", ""},
	{"the Alphabet names no set", `Alphabet a b S:a ; Diacritics T ; Sets S = b ; T = a ; Rules "r" a:b <=> _ S ;`, "aS>aa aTb>bb", ""},
	{"an empty except", abc + `Rules "r" a:b <=> _ X ; except where X in (c) ; "s" c:a <=> b _ ; except `, "ab>ab bc>ba", ""},
	{"an empty where", abc + `Rules "r" a:b <=> _ c ; where ; "s" c:0 <=> _ X ; where and X in (a) and matched ;`, "ac>bc ca>a", ""},
	{"no context", abc + `Rules "r" a:b <=> "s" c:a <= "t" b /<=`, "ab>ab c>a,c", "no context"},
	{"no context but in another rule", abc + `Rules "r" a:b => except "s" a:b => _ c ;`, "a>a ac>ac,bc", "no context"},
	{"an empty alternative", abc + `Rules "r" a:b <=> _ [ b | ] c ; [ | c ] b _ ;`, "ac>bc abc>bbc ba>bb a>a", "lacks an operand"},
}

// departures are where hfst-twolc crashes, refuses or silently drops something.
var departures = []corner{
	{"# in a centre", `Alphabet a b # ; Rules "r" #:0 <=> a _ ;`, "a#>a b#>b#", ""},
	{"# in a set", `Alphabet a b # ; Sets S = # b ; Rules "r" a:b <=> _ S ;`, "a>a a#>b#", "# in a set"},
	{"the edge with a colon", abc + `Rules "r" a:b <=> _ .#.: ;`, "a>b", ""},
	{"no such pair", abc + `Rules "r" a:b <=> _ :0 ;`, "a>a", "matches no feasible pair"},
	{"words of a where clause", abc + `Rules "r" a:b <=> _ in ;`, "ain>bin", ""},
	{"a count of none", abc + `Rules "r" a:b <=> _ c^0 b ;`, "ab>bb", ""},
	{"united rules and diacritics", abc + `Diacritics d ; Rules "r" a:b <=> _ c ; "s" a:b <=> d _ ;`, "adc>bc da>b", "different diacritics"},
	{"a diacritic is always deleted", abc + `Diacritics d ; Rules "r" d:c => a _ ;`, "ad>a", "pairs a diacritic"},
	{"a where with nothing after it", abc + `Rules "r" a:b <=> _ c ; where "s" c:a <=> a _ ;`, "ab>ab c>c", ""},
	{"no context and no name", "a:b =>\nc:a <=> _ b ;", "acb>aab", "no context"},
}

func TestCorners(t *testing.T) {
	for _, c := range slices.Concat(corners, departures) {
		t.Run(c.name, func(t *testing.T) {
			grammar := compileText(t, c.text, false)
			wantAnswers(t, grammar.Relation(), answersOf(c.examples))
			if slices.ContainsFunc(grammar.Warnings(), func(w source.Diagnostic) bool { return strings.Contains(w.Message, c.warning) }) != (c.warning != "") {
				t.Errorf("want the warning %q, got %v", c.warning, grammar.Warnings())
			}
		})
	}
}

func answersOf(examples string) map[string][]string {
	answers := map[string][]string{}
	for _, example := range strings.Fields(examples) {
		word, outputs, _ := strings.Cut(example, ">")
		answers[word] = strings.Split(outputs, ",")
	}
	return answers
}

const nestedContexts = abc + `Rules "any" a:b <=> _ ; "narrow" a:c <=> c _ ; "narrowest" a:0 <=> c _ c ;`

func TestResolveLetsTheNarrowerContextWin(t *testing.T) {
	wantAnswers(t, compileText(t, nestedContexts, false).Relation(), answersOf("a>b ca>+? cac>+?"))
	wantAnswers(t, compileText(t, nestedContexts, true).Relation(), answersOf("a>b ca>cc cac>cc"))
}
