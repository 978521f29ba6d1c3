package twolevel_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/twolevel"
)

func faultsOf(t *testing.T, text string) source.Errors {
	t.Helper()
	_, err := twolevel.Compile(t.Context(), source.New("g.twol", text), twolevel.Options{})
	var faults source.Errors
	if !errors.As(err, &faults) {
		t.Fatalf("want an error with a position, got %v", err)
	}
	return faults
}

// preamble takes one line, so that what follows it is on line 2.
const preamble = "Alphabet a b c ; Sets S = a b ; Definitions D = a b ; Rules\n"

func TestErrorsSayWhereAndWhy(t *testing.T) {
	for _, c := range []struct{ text, want, hint string }{
		{"", "1:1 the file holds no grammar", "Alphabet"},
		{"Alphabett a ;", "1:1 expected a section or a rule", "did you mean Alphabet?"},
		{"Alphabet a b\nRules", "2:1 the Alphabet section has no closing semicolon", "put ; before Rules"},
		{"Alphabet a: b ;", "1:10 a: leaves a side open", "no space"},
		{"Alphabet ä + ;", "1:12 expected the semicolon", "%+"},
		{"Alphabet a %\n;", "1:12 this % has nothing to escape", "%%"},
		{"Alphabet a ; Sets S = a:b ;", "1:23 expected a symbol, but found the pair a:b", "Definitions"},
		{"Alphabet a ; Sets S a ;", "1:21 expected = after the name S", ""},
		{"Alphabet a ; Sets S = a\nT = a ;", "2:1 expected the semicolon that ends the set S", ""},
		{"Alphabet a ; Sets S = a ;\n\"r\" a => _ a ;", "2:1 this rule stands in the Sets section", "Rules"},
		{preamble + `"r a:b => _ c ;`, "2:1 this double quote is not closed", `%"`},
		{preamble + `"r" a:b -> _ c ;`, "2:9 expected an arrow", "<=>"},
		{preamble + `"r" => _ c ;`, "2:5 expected the centre", ""},
		{preamble + `"r" a:b ==> _ c ;`, "2:9 the arrow ==> needs a centre written <[ ]>", "=>"},
		{preamble + `"r" <[ a:b ]> => _ c ;`, "2:15 a centre written <[ ]> needs a long arrow", "==>"},
		{preamble + `"r" a: b => _ c ;`, "2:5 the centre must be one pair", "beside a colon"},
		{preamble + `"r" a :b => _ c ;`, "2:5 the centre must be one pair", "beside a colon"},
		{preamble + `"r" a:b* => _ c ;`, "2:5 the centre must be one pair", "<[ ]>"},
		{preamble + `"r" a:b => c ;`, "2:14 expected the _", ""},
		{preamble + `"r" a:b => _ c _ ;`, "2:16 this context has a second _", "semicolon"},
		{preamble + `"r" a:b => _ c`, "2:15 expected the semicolon that ends the context, but the file ends", ""},
		{preamble + `"r" a:b => _ c "s" a:c => _ ;`, "2:16 expected the semicolon that ends the context, but found the rule name", "semicolon"},
		{preamble + `"r" a:b => [ c _ ;`, "2:12 this [ has no matching ]", "%["},
		{preamble + `"r" a:b | => c _ ;`, "2:5 the centre must be one pair", "may be empty"},
		{preamble + `"r" a:b => c <= _ ;`, "2:14 expected the _", ""},
		{preamble + `"r" a:b => ;`, "2:12 expected the _", ""},
		{preamble + "\"r\na:b => _ c ;\n\"s\" a:c => _ ;", "2:1 this double quote is not closed", ""},
		{preamble + "\"r\na:b => _ c ;\n\" s\n t\" a:c => _ ;", "2:1 this double quote is not closed", ""},
		{preamble + "\"r\n! a 5\" nail\na:b => _ c ;", "2:1 this double quote is not closed", ""},
		{preamble + "\"r\n%\":b => _ c ;", "2:1 this double quote is not closed", ""},
		{"Alphabet a \" ;\nRules\n\"r\n s\" a => _ ;", "1:12 this double quote is not closed", ""},
		{"Alphabet a \" ;\nRules \"r\" a => _ ;", "1:12 this double quote is not closed", ""},
		{preamble + `"r" a:b => c^ _ ;`, "2:13 expected a count", "%^"},
		{preamble + `"r" a:b => c^3,2 _ ;`, "2:13 the first count is larger", ""},
		{preamble + `"r" a:b => c^<0 _ ;`, "2:13 no count is less than 0", "[]"},
		{preamble + `"r" a:b => c^> _ ;`, "2:13 expected a count", "%^"},
		{preamble + `"r" a:b => c^>1001 _ ;`, "2:13 the count is above the limit", "*"},
		{preamble + `"r" X:c => _ ; where X in (a a:b) ;`, "2:5 X has a pair among its values", "matched"},
		{preamble + `"r" a:b => X _ ; where X in (D:c) ;`, "2:30 D is a definition", "Sets"},
		{preamble + `"r" a:b => D: _ ;`, "2:12 D is a definition", "Sets"},
		{preamble + `"r" a:b => X _ ; where X (a) ;`, "2:26 expected the keyword in", ""},
		{preamble + `"r" X:Y => _ ; where X in S Y in (a) matched ;`, "2:29 Y has 1 values, but X", ""},
		{preamble + `"r" a:b => X _ ; where X in S ; _ c ;`, "2:33 this context follows the rule's where clause", "before"},
	} {
		t.Run(c.want, func(t *testing.T) { wantOneError(t, c.text, c.want, c.hint) })
	}
}

func wantOneError(t *testing.T, text, want, hint string) {
	t.Helper()
	faults := faultsOf(t, text)
	if got := fmt.Sprintf("%d:%d %s", faults[0].Line, faults[0].Column, faults[0].Message); !strings.HasPrefix(got, want) || !strings.Contains(faults[0].Hint, hint) || len(faults) > 1 {
		t.Errorf("want one error with the hint %q, got:\n%v", hint, faults)
	}
}

func TestOneRunReportsSeveralErrors(t *testing.T) {
	faults := faultsOf(t, preamble+"\"r\" a:b => [ _ ;\n\"s\" a:c => _ c ;\n\"t\" b:c => c ;\n")
	if len(faults) != 2 || faults[0].Line != 2 || faults[1].Line != 4 {
		t.Errorf("want errors on lines 2 and 4, got:\n%v", faults)
	}
}

// numbered joins format, which may use n as %[1]d and n-1 as %[2]d, for n from 1 to count.
func numbered(format string, count int) string {
	var text strings.Builder
	for n := 1; n <= count; n++ {
		text.WriteString(strings.NewReplacer("%[1]d", fmt.Sprint(n), "%[2]d", fmt.Sprint(n-1)).Replace(format))
	}
	return text.String()
}

func TestLimits(t *testing.T) {
	rule := func(context string) string { return preamble + `"r" a:b <=> ` + context + " ;" }
	definitions := func(format string, count int) string {
		return "Alphabet a b ; Definitions D0 = a ;\n" + numbered(format, count) + fmt.Sprintf("Rules \"r\" a:b => _ D%d ;", count)
	}
	seventy := "Alphabet a ; Sets S = " + numbered("s%[1]d ", 70) + "; Rules \"r\" "
	for _, c := range []struct{ name, text, want string }{
		{"file size", rule(strings.Repeat("a ", 2<<20) + "_"), "larger than 2 MiB"},
		{"brackets", rule(strings.Repeat("[", 100_000)), "nested more than 200"},
		{"prefixes", rule(strings.Repeat("~", 100_000) + "a _"), "nested more than 200"},
		{"suffixes", rule("a" + strings.Repeat("*", 100_000) + " _"), "nested more than 200"},
		{"alternating operators", rule("a" + strings.Repeat("|a&a", 50_000) + " _"), "nested more than 200"},
		{"count", rule("a^99999999999999999999 _"), "above the limit of 1000"},
		{"assignments", seventy + "a => X Y Z _ ; where X in S Y in S Z in S ;", "more than 5000 rules"},
		{"variables times contexts", seventy + "a => " + strings.Repeat("X Y _ ; ", 1000) + "where X in S Y in S ;", "symbols and operators"},
		{"variables times assignments", seventy + "a => X _ ; where X in S Y in S " + numbered("V%[1]d in (a) ", 20_000) + ";", "symbols and operators"},
		{"sets of sets", "Alphabet a ; Sets S = " + numbered("s%[1]d ", 10_000) + "; T = " + strings.Repeat("S ", 10_000) + ";", "symbols and operators"},
		{"pairs", "Alphabet " + numbered("s%[1]d ", 5001) + ";", "more than 5000 feasible pairs"},
		{"chain of definitions", definitions("D%[1]d = [D%[2]d | b] a ;\n", 5000), "inside one another"},
		{"exponential context", rule("a ?^40 _"), "out of budget"},
		{"nested counts", rule("_ [[a^1000]^1000]^1000"), "more than 2000 pairs long"},
		{"doubling definitions", definitions("D%[1]d = D%[2]d D%[2]d ;\n", 60), "more than 2000 pairs long"},
	} {
		t.Run(c.name, func(t *testing.T) {
			ctx := fst.WithLimits(t.Context(), fst.Limits{States: 20_000})
			if _, err := twolevel.Compile(ctx, source.New("g.twol", c.text), twolevel.Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("want %q, got %.300v", c.want, err)
			}
		})
	}
}
