package kimmo_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
)

const (
	unbounded = `ALPHABET a b c d e i s z ch ' + * X1
SUBSET V a e i
SUBSET Vx a 0
RULE "pairs" 1 17
a b c d e i s z ch ' * s + + + 0 @
a b c d e i s z ch ' * z 0 b d e @
1: 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1
`
	bounded = unbounded + "RULE /edge/ 1 2 # @ # @ 1: 1 1\n"
)

// translations has "" for a name that quotes no rule.
var translations = map[string]string{
	"R3 Voicing, s:z <=> V _ V":         "s:z <=> V _ V ;",
	"2 s:z => ___ i":                    "s:z => _ i ;",
	"08:voicing: s:z<==V__":             "s:z <= V _ ;",
	"s:z /<= @:V (c) b* _ +:@ ~[i | ']": `s:z /<= :V ( c ) b* _ %+: \[ i | ' ] ;`,
	"s:z => :V_e: ~a @ #":               `s:z => :V _ e: \a ? .#. ;`,
	"s:z => VVx*___[ch|cd] * +":         "s:z => V Vx* _ [ ch | c d ] %* %+: ;",
	"s:z => [ a _ b | [c|d] _ ]":        "s:z => a _ b ; [ c | d ] _ ;",
	"s:z => a _ b, c _ d":               "s:z => a _ b ; c _ d ;",
	"+:{b,d} => V {b, d} _ V":           "%+:X1x => V X1x _ V ; where X1x in ( b d ) ;",
	"+:{b,0} => {a,e} _":                "%+:X1x => X2 _ ; where X1x in ( b 0 ) X2 in ( a e ) matched ;",
	"+:@ <= a _":                        "<[ %+: ]> <== a _ ;",
	"0:e <=> a _ b":                     "0:e <=> a _ b ;",
	"0:e <=> _ #":                       "0:e <=> _ .#. ; except _ ?* .#. ?* .#. ; .#. ?* .#. ?* _ ;",
	"defaults":                          "",
	"s:z":                               "",
	"s:z => a":                          "",
	"s:z => q _":                        "",
	"s:z => [a _":                       "",
	"s:z => a _ b _":                    "",
	"s:z => a | _":                      "",
	"s:z => _ i decided":                "",
	"s:z => a _, +:b => b _":            "",
	"+:b, s:z => a _":                   "",
	"+:{b,d} => {a,e,i} _":              "",
	"0:0 /<= a _ b":                     "",
	strings.Repeat(" ", kimmo.MaxQuotedRule) + "s:z => a _": "",
}

func TestNamesBecomeRules(t *testing.T) {
	f := mustRead(t, bounded)
	for name, want := range translations {
		rule, quotes := f.QuotedRule(budget.New(t.Context()), name)
		_, body, _ := strings.Cut(rule.Text, "\n")
		if got := strings.Join(strings.Fields(body), " "); got != want || quotes != (want != "") || len(rule.Foreign) > 0 || rule.Outside {
			t.Errorf("%q becomes %q, want %q; %v", name, got, want, rule.Foreign)
		}
	}
}

func TestQuotedRulesMeanTheirTables(t *testing.T) {
	for _, text := range []string{
		bounded + `RULE "s:z => _ ~a" 2 3  s a @  z a @  1: 2 1 1  2. 2 0 1`,
		unbounded + `RULE "s:z => _ ~a" 2 3  s a @  z a @  1: 2 1 1  2. 2 0 1`,
		unbounded + `RULE "s:z => @ _" 2 2  s @  z @  1: 0 2  2: 2 2`,
		bounded + `RULE "0:e => a _" 2 3  a 0 @  a e @  1: 2 0 1  2: 2 1 1`,
		bounded + `RULE "0:e <=> # _ a" 3 4  # 0 a @  # e a @  1: 2 0 1 1  2: 1 3 0 1  3. 0 0 1 0`,
		bounded + `RULE "0:e => _ #" 2 3  # 0 @  # e @  1: 1 2 1  2. 1 0 0`,
		bounded + `SUBSET S b d RULE "+:S <= a _" 2 4  a + + @  a S @ @  1: 2 1 1 1  2: 2 1 0 1`,
		bounded + `RULE "+:{b,d} => {b,d} _" 3 5  b d + + @  b d b d @  1: 2 3 0 0 1  2: 2 3 1 0 1  3: 2 3 0 1 1`,
	} {
		f := mustRead(t, text)
		table := f.Tables[len(f.Tables)-1]
		if rule, quotes := f.QuotedRule(budget.New(t.Context()), table.Origin.Name); !quotes || !rule.Word.Equal(table.Word) {
			t.Errorf("the table %q differs from\n%s", table.Origin.Name, rule.Text)
		}
	}
}

func TestHeaderDeclaresJustTheFeasiblePairs(t *testing.T) {
	f := mustRead(t, `COMMENT ~ ALPHABET 0 ; ! ? Rules " % # a:b <= NULL * BOUNDARY $ SUBSET Sets 0 * ? SUBSET None
RULE /x/ 1 9  0 ; ! ? Rules " % # *  * ; ! 0 Rules " a:b # <=  1: 1 1 1 1 1 1 1 1 1`)
	rules, err := f.CompileRules(budget.New(t.Context()), "%Sets:%Sets /<= _ ; q /<= _ ;")
	if err != nil {
		t.Fatal(err)
	}
	if allowed := slices.Collect(rules.Word.Letters().All()); !slices.Equal(allowed, []int{1, 2, 4, 5, 6, 7, 8}) || len(rules.Foreign) != 1 {
		t.Errorf("the letters %v are allowed and %v is foreign, after\n%s", allowed, rules.Foreign, f.Header())
	}
}
