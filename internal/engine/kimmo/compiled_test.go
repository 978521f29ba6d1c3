package kimmo_test

// These tests recover rules from tables that were compiled from them.

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/corpus"
	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/rewrite"
)

// tablesOf compiles each rule of a grammar into a table that has a column for each pair, and a name that tells nothing.
func tablesOf(t *testing.T, grammar string) string {
	t.Helper()
	g, err := twolc.Read(source.New("g.twol", grammar))
	if err != nil {
		t.Fatal(err)
	}
	b, pairs := budget.New(t.Context()), g.Pairs[twolc.UnknownLetter+1:]
	text := "ALPHABET " + strings.Join(sparse.SymbolsOf(pairs), " ") + "\nNULL 0 ANY @ BOUNDARY #\n"
	for _, set := range g.Sets {
		text += "SUBSET " + set.Name + " " + strings.Join(set.Members, " ") + "\n"
	}
	for _, group := range twolc.Compile(b, g, false).ByRule() {
		var halves []*dfa.DFA
		for _, half := range group.Halves {
			halves = append(halves, half.DFA)
		}
		d := dfa.Minimize(b, dfa.Intersect(b, halves...))
		text += fmt.Sprintf("RULE %q %d %d\n", group.Origin.Name, d.States()-1, len(pairs))
		for _, side := range []func(sparse.Pair) string{func(p sparse.Pair) string { return p.Upper }, func(p sparse.Pair) string { return p.Lower }} {
			for _, pair := range pairs {
				text += sparse.Show(side(pair)) + " "
			}
			text += "\n"
		}
		for state := int32(1); int(state) < d.States(); state++ {
			text += fmt.Sprint(state, map[bool]string{true: ":", false: "."}[d.Final(state)])
			for letter := range pairs {
				text += fmt.Sprint(" ", d.Step(state, letter+twolc.UnknownLetter+1))
			}
			text += "\n"
		}
	}
	return text
}

func TestRulesAreRecoveredWithTheSubsetsOfTheFile(t *testing.T) {
	const head = "Alphabet a e i o u p t k b d g s n %+:0 %s ; Sets V = a e i o u ; C = p t k b d g s n ; Back = a o u ; Rules "
	for _, test := range []struct{ pairs, rules, want string }{
		{"", `"Voicing" t:d <=> V _ V ;`, "t -> d || V _ V"},
		{"", `"Devoicing" X:Y <=> _ .#. ; where X in ( b d g ) Y in ( p t k ) matched ;`, "b -> p, d -> t, g -> k || _ .#."},
		{"A:e", `"Harmony" A:a <=> :Back [ C | %+: ]* _ ;`, "A -> a // Back [C | %+]* _"},
		{"", `"Epenthesis" 0:e <=> s %+: _ s ;`, "[..] -> e || s %+ _ s"},
		{"", `"Gradation" X:Y <=> V _ V %+: ; where X in ( p t k ) Y in ( b d g ) matched ; "Shortening" X:0 <=> X _ V %+: ; where X in ( p t ) ;`, "|| V _ V %+"},
		{"", `"Glide" 0:g <=> V _ k ; "Plural" 0:e <=> C %+: _ s .#. ;`, "[..] -> e || C %+ _ s .#."},
		{"", `"Elision" e:0 => C _ %+: V: ;`, "e (->) 0 || C _ %+ V"},
	} {
		m := migrate(t, source.New("t.rul", tablesOf(t, strings.Replace(head, "%s", test.pairs, 1)+test.rules)), rewrite.MigrateOptions{})
		if script := strings.Join(strings.Fields(m.Script), " "); m.Proof.Verdict != equiv.Equivalent || !strings.Contains(script, test.want) || len(m.Filters) > 1 {
			t.Errorf("%s: %s, and no %q in\n%s\n%s", test.rules, m.Proof.Verdict, test.want, m.Rules[0].Source, m.Script)
		}
	}
}

func TestTablesThatWereCompiledFromLargeRulesGiveThoseRulesBack(t *testing.T) {
	const head = `Alphabet a e i o u y p t k b d g s n l r %+:0 %=:0 ;
Sets V = a e i o u y ; C = p t k b d g s n l r ; Back = a o u ; Front = e i y ; Rules `
	for name, test := range map[string]struct {
		rules string
		want  []string
	}{
		"each result of a symbol without a default": {
			`"Back" A:a <=> :Back [ C | %+: ]* _ ; "Front" A:e <=> :Front [ C | %+: ]* _ ;`,
			[]string{"A:a <=> ", "A:e <=> "},
		},
		"many variants": {
			`"Doubling" 0:X <=> C V X _ %+: V ; where X in ( p t k b d g s n l r ) ;`,
			[]string{"0:X1 <=> C V X1 _ %+: V ; where X1 in "},
		},
		"a copy of each vowel": {
			`"Echo" W:X <=> :X :C* %+: _ ; where X in ( a e i o u y ) ; "Loss" n:0 <=> V _ .#. ;`,
			[]string{"W:X1 <=> :X1 C:* %+: _ ; where X1 in V "},
		},
		"a gap that several insertions fill": {
			`"May" 0:X => V X _ %+: V ; where X in ( p t k ) ; "Must" 0:X <=> C V X _ %+: V ; where X in ( p t k s n l ) ;`,
			[]string{"0:X1 <=> C V X1 _ %+: V ; where X1 in "},
		},
		"variants of which one has other readings": {
			`"Doubling" 0:X => V X _ %+: V ; where X in ( p t k n ) ; "Assimilation" n:l <=> _ %+: l ;`,
			[]string{"0:X1 => V X1: _ %+: V ; where X1 in ( p t k n ) "},
		},
		"a pair that two tables allow": {
			`"Lenition" k:g <=> V _ i %+: ; "Voicing" X:Y => n _ ; where X in ( p t k ) Y in ( b d g ) matched ;`,
			[]string{"k:g <=> V _ i %+: ;", "k:g => n _ ;"},
		},
		"an insertion after a boundary": {
			`"Epenthesis" 0:i <=> C C %+: _ C ; C %+: _ C [ C | .#. ] ; "Onset" 0:X <=> .#. _ a %=: X ; where X in ( p t k s ) ;
"Loss" n:0 <=> [ p | t | k | s ] %+: _ ; V _ .#. ;`,
			[]string{"0:i <=> C %+: _ C [ C | .#. ] ;"},
		},
		"a double letter of which either might go": {
			`"Degemination" X:0 <=> X %+: _ ; where X in ( s t n l ) ; "Loss" n:0 <=> _ %+: s C ; V _ %=: n ;`,
			[]string{"X1:0 <=> X1 %+: _ ; where X1 in ( s t l n ) "},
		},
		"an insertion before a letter that might go": {
			`"Loss" s:0 <=> .#. _ V C V %+: ; "Prothesis" 0:a <=> .#. _ s [ p | t ] ; "Length" 0:X <=> X _ %=: ; where X in V ;`,
			[]string{"0:a <=> .#. _ s"},
		},
		"a boundary that several copies replace": {
			`"May" %+:X => V X _ V ; where X in ( p t k b d ) ; "Must" %+:X <=> C V X _ V ; where X in ( p t k b d ) ;`,
			[]string{"%+:X1 <=> C V X1 _ V ; where X1 in "},
		},
		"an insertion whose rule was widened": {
			`"Length" 0:X <=> X _ %=: ; where X in V ; "Loss" r:0 <=> [ p | t | k | s ] %+: _ ;
"Plural" 0:e <=> [ s | g | s r | k r ] %+: _ s [ %+: | .#. ] ; "Voicing" k:g <=> V _ V C ;`,
			[]string{"0:e <=> "},
		},
		"contexts that share nothing": {
			`"Loss" e:0 <=> C C V s _ %+: V ; .#. p _ t k ; V l r _ ( %=: ) n n .#. ; b d _ C+ %+: g ;`,
			[]string{"e:0 <=> ", "C C V: s _ %+: V: ;", ".#. p _ t k ;", "V: l r _ ( %=: ) n n .#. ;", "b d _ C+ %+: g ;"},
		},
		"long contexts with optional parts": {
			`"Shortening" X:0 <=> V _ C+ i ( %+: ) ( %=: ( %=: %=: ) ) s ( %+: ) ( %=: ( %=: %=: ) ) n ; C _ C+ u ( %+: ) ( %=: ( %=: %=: ) ) l ; where X in ( a o ) ;`,
			[]string{"C _ C+ u ( %+: ) ( %=: ( %=: %=: ) ) l ;"},
		},
	} {
		m := proved(t, tablesOf(t, head+test.rules), rewrite.MigrateOptions{})
		var rules string
		for _, rule := range m.Rules {
			rules += strings.Join(strings.Fields(rule.Source), " ") + "\n"
		}
		if slices.ContainsFunc(test.want, func(want string) bool { return !strings.Contains(rules, want) }) || strings.Contains(rules, "/<=") {
			t.Errorf("%s: want %q in\n%s", name, test.want, rules)
		}
	}
}

func TestRulesShareAWhereClauseOfAtMostThreeVariables(t *testing.T) {
	const head = `Alphabet a b c d e f g h i j k l ; Rules "r" %s ; where W in ( a b c ) X in ( d e f ) Y in ( g h i ) Z in ( j k l ) matched ;`
	for rule, want := range map[string]bool{"W:X <=> Y _": true, "W:X <=> Y _ Z": false} {
		if got := proved(t, tablesOf(t, fmt.Sprintf(head, rule)), rewrite.MigrateOptions{}).Rules[0].Source; strings.Contains(got, "where") != want {
			t.Errorf("%s comes back as\n%s", rule, got)
		}
	}
}

func TestTheRulesOfOneTableAreNotKeptApartAtTheCostOfMarks(t *testing.T) {
	m := proved(t, tablesOf(t, `Alphabet a e i p t k b d g %+:0 ; Sets V = a e i ; C = p t k b d g ; Rules
"Doubling" %+:X <=> C V X _ V ; where X in ( p b ) ;
"Length" 0:X <=> X _ %+: V ; where X in ( a i ) ;
"Voicing" X:Y <=> V _ V C ( %+: ) C ; where X in ( p t k ) Y in ( b d g ) matched ;`), rewrite.MigrateOptions{})
	if len(m.Marks) > 0 {
		t.Errorf("marks in\n%s", m.Script)
	}
}

func TestEachStepOfANumberedTableKeepsItsNumber(t *testing.T) {
	m := proved(t, tablesOf(t, `Alphabet a p b m n l r N:n %+:0 ; Rules
"Rule 1" N:Y <=> _ %+: :Z ; where Y in ( m m l r ) Z in ( p b l r ) matched ;`), rewrite.MigrateOptions{})
	if !strings.Contains(m.Script, "Rule1 .o. MoreRule1 .o. Rule1Step3") {
		t.Errorf("got\n%s", m.Script)
	}
}

func TestASmallTableThatIsTooTangledToSpellOutMayStillBeShortRules(t *testing.T) {
	for _, name := range []string{"r", "d:d /<= a b b a _"} {
		m := proved(t, tablesOf(t, `Alphabet a b c d ; Rules "`+name+`" d:d /<= [ a | d ] b [ b | d ] [ a | d ] _ ;
[ a | d ] [ a | b | c ]* [ a | c ] [ a | b | d ] [ a | c | d ] [ a | b | d ]* _ ;`), rewrite.MigrateOptions{})
		if strings.Contains(m.Script, "Moves") {
			t.Errorf("the script follows the table:\n%s", m.Script)
		}
	}
}

func TestARuleThatForcesOneInsertionIsNotWidenedToThePlacesOfOthers(t *testing.T) {
	m := proved(t, tablesOf(t, `Alphabet a e i o u y p t k b d g s z n m l r h %+:0 %=:0 ;
Sets V = a e i o u y ; C = p t k b d g s z n m l r h ; Stop = p t k ; Rules
"Echo" W:X <=> :X :C* %+: _ ; where X in V ;
"Loss" k:0 <=> V _ V %+: n ; except .#. C V _ ;
"Doubling" 0:X <=> C V X _ %+: V ; where X in ( p t k b d g s n l r ) ;`), rewrite.MigrateOptions{})
	if strings.Contains(m.Script, "Moves") {
		t.Errorf("the script follows the tables:\n%s", m.Script)
	}
}

// drawRule returns a rule of a kind that textbooks have, about some of few letters, so that rules get in each other's way.
func drawRule(r *rapid.T) string {
	kind := rapid.SampledFrom([]string{
		"0:X ARROW C V X _ %+: V ; where X in ( STOPS ) ;",
		"0:X ARROW V X _ %+: V ; where X in ( STOPS ) ;",
		"%+:X ARROW C V X _ V ; where X in ( STOPS ) ;",
		"%+:X ARROW V X _ V ; where X in ( STOPS ) ;",
		"X:0 ARROW V X _ V %+: C ; where X in ( STOPS ) ;",
		"X:0 ARROW X %+: _ ; where X in ( STOPS ) ;",
		"X:n ARROW V _ V ( %+: ) C ; where X in ( STOPS ) ;",
		"k:0 ARROW V _ V %+: n ; except .#. C V _ ;",
		"A:X ARROW :X :C* %+: _ ; where X in V ;",
		"0:X ARROW X _ %+: V ; where X in V ;",
		"0:i ARROW C C %+: _ C ; C %+: _ C [ C | .#. ] ;",
		"0:a ARROW .#. _ s C ;",
		"i:0 ARROW V C+ _ %+: V ;",
	}).Draw(r, "kind")
	stops := rapid.SliceOfNDistinct(rapid.SampledFrom([]string{"p", "t", "k", "s"}), 1, 4, rapid.ID).Draw(r, "stops")
	return `"r" ` + strings.NewReplacer("ARROW", rapid.SampledFrom([]string{"<=>", "<=>", "=>"}).Draw(r, "arrow"), "STOPS", strings.Join(stops, " ")).Replace(kind) + "\n"
}

// A migration would hide a wrong recovery, by following the tables instead.
func TestRecoveredRulesDoWhatTheirTablesDo(t *testing.T) {
	const alphabet = "a i u p t k s n A %+"
	anyWord, err := corpus.ReadLexicon(t.Context(), source.New("w.lexc", "LEXICON Root\n# ;\n"+strings.ReplaceAll(alphabet+" ", " ", " Root ;\n")), nil)
	if err != nil {
		t.Fatal(err)
	}
	testenv.Check(t, func(r *rapid.T) {
		rules := strings.Join(rapid.SliceOfN(rapid.Custom(drawRule), 2, 4).Draw(r, "rules"), "")
		tables := compileTables(t, source.New("t.rul", tablesOf(t, "Alphabet a i u p t k s n A:a %+:0 ; Sets V = a i u ; C = p t k s n ; Rules "+rules)))
		recovered, err := tables.Recovered(t.Context(), engine.Key{}, nil)
		if err != nil {
			r.Fatalf("%v for\n%s", err, rules)
		}
		if got := equiv.Check(t.Context(), tables.Relation(), fst.FromCascade(recovered.Relation()), equiv.Options{Lexicon: anyWord}); got.Verdict != equiv.Equivalent {
			r.Fatalf("%s %v:\n%s\n%s", got.Verdict, got.Counterexamples, rules, recovered.File.Text())
		}
	})
}
