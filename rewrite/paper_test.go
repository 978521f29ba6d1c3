package rewrite_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/twolevel"
)

// The numbers are those of the examples in Kempe and Karttunen (1996).
func TestWorkedExamples(t *testing.T) {
	for _, c := range []struct{ name, regex, examples string }{
		{"2 option, star, plus", "(a) b* c+", "c>c abbcc>abbcc aac>+?"},
		{"2 ignore", "[a b]/x", "xaxxbx>xaxxbx ba>+?"},
		{"2 complement, contains", "~$[a b]", "ba>ba q>q qabq>+?"},
		{"2 union, intersection, minus", "[a|b|c] & [b|c|d] - c", "a>+? b>b c>+?"},
		{"2 crossproduct, composition", "[a b .x. c] .o. [c .x. 0 | d [ ]]", "ab>,d"},
		{"4", "{ a -> b , b -> c || x _ y }", "xaxayby>xaxbyby xbybyxa>xcybyxa"},
		{"6", "{ a -> b , b -> c || x _ y , v _ w } , { a -> c || p _ q }", "xay>xby vbw>vcw paq>pcq xaw>xaw"},
		{"8", "{ a -> b || x _ y , v _ , _ w }", "xay>xby va>vb aw>bw xa>xa"},
		{"9", "{ a -> b || .#. _ , v _ ? ? .#. }", "aa>ba vaxy>vbxy vax>vax vaxyz>vaxyz"},
		{"11", "a* -> x || _", "bb>+MANY"},
		{"11 up to two", "[a* -> x || _] .o. ?^{0,3}", "bb>bb,bbx,bxb,xbb"},
		{"13", "[. a* .] -> x || _", "bb>xbxbx"},
		{"15", "{ a -> b || x _ x }", "xaxax>xbxbx"},
		{"21", "[a b c] ./. x", "axbxxc>axbxxc xabc>+? abcx>+?"},
		{"34", "a -> b || x _ y", "xayay>xbyay"},
		{"38", "[. .] -> b || x _ y", "xy>xby"},
		{"42", "a -> b || b _", "baa>bba"},
		{"43", "a -> b // b _", "baa>bbb"},
		{"44", `a -> b \\ _ b`, "aab>bbb"},
		{"45", `a -> b \/ b _ b`, "baab>baab,bbbb"},
		{"46", "a (->) b", "aa>aa,ab,ba,bb"},
		{"inverse", "a <- b", "a>a,b b>+?"},
		{"optional inverse", "a (<-) b", "a>a,b b>b"},
		{"both ways", "a <-> b", "a>b b>+?"},
		{"optional both ways", "a (<->) b", "a>a,b b>b"},
	} {
		t.Run(c.name, func(t *testing.T) { wantExamples(t, compileText(t, "regex "+c.regex+" ;").Relation(), c.examples) })
	}
}

func TestRewritingsOfThePaperAreEquivalent(t *testing.T) {
	for name, forms := range map[string][2]string{
		"4 and 5": {"{ a -> b , b -> c || x _ y }", "{ a -> b || x _ y }, { b -> c || x _ y }"},
		"6 and 7": {"{ a -> b , b -> c || x _ y , v _ w } , { a -> c || p _ q }",
			"{ a -> b || x _ y } , { a -> b || v _ w } , { b -> c || x _ y } , { b -> c || v _ w } , { a -> c || p _ q }"},
		"16 and 17": {"{ [.(a).] -> b || x _ y } , { [ ] -> c , e -> f || v _ w }", "{ [.(a).] -> b || x _ y } , { [ ] -> c || v _ w } , { e -> f || v _ w }"},
		"17 and 18 with 20": {"{ [.(a).] -> b || x _ y } , { [ ] -> c || v _ w } , { e -> f || v _ w }",
			"a -> b || x _ y ,, e -> f || v _ w ,, [. .] -> b || x _ y ,, [. .] -> c* || v _ w"},
	} {
		left, right := compileText(t, "regex "+forms[0]+" ;"), compileText(t, "regex "+forms[1]+" ;")
		if result := equiv.Check(t.Context(), left.Relation(), right.Relation(), equiv.Options{}); result.Verdict != equiv.Equivalent {
			t.Errorf("%s: %+v", name, result)
		}
	}
}

func TestFrenchSubjunctive(t *testing.T) {
	relation := compileFile(t, "../testdata/paper/subjunctive.xfst").Relation()
	wantExamples(t, relation, "finirSubjPPLP2Verb>finissiez courirSubjPSGP2Verb>coures dormirSubjPPLP3Verb>dorment venirSubjPSGP1Verb>+?")
	wantExamples(t, relation.Inverse(), "finissiez>finirSubjPPLP2Verb parte>partirSubjPSGP1Verb,partirSubjPSGP3Verb finissons>+?")
	if got := outputsOf(t, relation, "finir SubjP PL P2 Verb").Words; !slices.Equal(got, []string{"finissiez"}) {
		t.Errorf("with spaces between the tags: %q", got)
	}
}

func TestSpacesStayWhereTheyMayBeSymbols(t *testing.T) {
	for regex, want := range map[string][]string{"PL -> s": {"a b s"}, `[a | b | " " | PL:s]*`: {"a b s"}, "[a | b | PL:s]*": nil, "[?:0]* PL:s": {"s"}} {
		if got := outputsOf(t, compileText(t, "regex "+regex+" ;").Relation(), "a b PL").Words; !slices.Equal(got, want) {
			t.Errorf("%s gives %q, want %q", regex, got, want)
		}
	}
}

func TestFourTwoLevelRulesAreOneReplacement(t *testing.T) {
	text := func(name string) string {
		file, err := source.Read("../testdata/paper/"+name, "")
		if err != nil {
			t.Fatal(err)
		}
		return file.Text()
	}
	grammar := func(text string) *fst.Relation {
		g, err := twolevel.Compile(t.Context(), source.New("g.twol", text), twolevel.Options{})
		if err != nil {
			t.Fatal(err)
		}
		return g.Relation()
	}
	rules, script := text("rules-53.twol"), text("replace-52.xfst")
	const bare = `0:IndP <=> LETTER _ (:PL)(:P3)(:Verb) TAG;  0:PL <=> LETTER (:IndP) _ (:P3)(:Verb) TAG;
		0:P3 <=> LETTER (:IndP)(:PL) _ (:Verb) TAG;  0:Verb <=> LETTER (:IndP)(:PL)(:P3) _ TAG;`
	for _, c := range []struct {
		name, rules, script string
		want                equiv.Verdict
	}{
		{"downward", rules, script, equiv.Equivalent},
		{"both ways", rules, strings.Replace(script, "->", "<->", 1), equiv.Equivalent},
		{"a rule forgets another", strings.Replace(rules, "(:IndP) (:PL) _", "(:PL) _", 1), script, equiv.Different},
		{"no names and no Alphabet", "Sets LETTER = a b ; TAG = IndP PL P3 Verb SG ; Rules " + bare,
			"regex [. .] -> IndP PL P3 Verb || a|b _ IndP|PL|P3|Verb|SG ;", equiv.Equivalent},
	} {
		if result := equiv.Check(t.Context(), grammar(c.rules), compileText(t, c.script).Relation(), equiv.Options{}); result.Verdict != c.want {
			t.Errorf("%s: %+v", c.name, result)
		}
	}
	wantExamples(t, grammar(bare), "LETTERTAG>LETTERIndPPLP3VerbTAG IndP>IndP")
}
