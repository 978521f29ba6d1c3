package kimmo_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/rewrite"
)

const textbookHead = `ALPHABET p t s l n a e i u A H P R X + NULL 0 ANY @ BOUNDARY #
SUBSET C p t s l n
SUBSET V a e i u
SUBSET Back a u
SUBSET Front e i
RULE "defaults" 1 12
p t s l n a e i u + # @
p t s l n a e i u 0 # @
1: 1 1 1 1 1 1 1 1 1 1 1 1
`

// No table says of these changes that they are obligatory, but each leaves a word no other way.
var textbookProcesses = map[string]struct {
	tables string
	rules  []string
}{
	"an archiphoneme with no default": {`RULE "Harmony" 3 5
A A @    @     @
a e Back Front @
1: 0 0 2 3 1
2: 2 0 2 3 2
3: 0 3 2 3 3
`, []string{"A -> a", "A -> e"}},
	"an archiphoneme that another table deletes": {`RULE "Harmony" 3 5
H H @    @     @
u i Back Front @
1: 0 0 2 3 1
2: 2 0 2 3 2
3: 0 3 2 3 3
RULE "Elision" 3 5
H H V + @
0 @ V 0 @
1: 0 1 2 1 1
2: 0 1 2 3 1
3: 1 0 2 1 1
`, []string{"H -> u", "H -> i", "V %+ _"}},
	"a grade that another table chooses": {`RULE "Gradation" 3 5
P P P + @
0 l p 0 @
1: 2 2 3 1 1
2. 0 0 0 1 0
3: 2 2 3 0 1
RULE "Weak grades" 2 4
P P p @
0 l p @
1: 0 1 2 1
2: 1 0 2 1
`, []string{"|| p _ %+", `|| [\p | .#.] _ %+`}},
	"reduplication": {`RULE "Copy" 3 6
R R p t V @
p t p t V @
1: 2 3 1 1 1 1
2. 0 0 1 0 2 0
3. 0 0 0 1 3 0
`, []string{"R -> p || _ V* p", "R -> t || _ V* t"}},
	"an infix of two letters": {`RULE "Infix" 4 5
X C 0 0 @
0 C i n @
1: 2 1 0 0 1
2. 0 3 0 0 0
3. 0 0 4 0 0
4. 0 0 0 1 0
`, []string{"|| X C _ ;", "[..] -> n"}},
	"metathesis": {`RULE "Metathesis" 6 6
t t + s 0 @
0 t 0 s t @
1: 2 5 1 1 0 1
2. 0 0 3 0 0 0
3. 0 0 0 4 0 0
4. 0 0 0 0 1 0
5: 2 5 6 1 0 1
6: 2 5 1 0 0 1
`, []string{"t -> 0 || _ %+ s ,,\n    [..] -> t || t %+ s _\n"}},
	"gemination of several letters": {`RULE "Gemination" 5 7
+ l n 0 0 V @
0 l n l n V @
1: 1 1 1 0 0 2 1
2: 1 3 4 0 0 2 1
3: 0 1 1 5 0 2 1
4: 0 1 1 0 5 2 1
5. 1 0 0 0 0 0 0
`, []string{"[..] -> l || V l _ %+", "[..] -> n || V n _ %+"}},
}

func TestAChangeThatTheTablesLeaveNoWayRoundIsMadeAndNotTried(t *testing.T) {
	for name, process := range textbookProcesses {
		t.Run(name, func(t *testing.T) {
			m := proved(t, textbookHead+process.tables, rewrite.MigrateOptions{})
			lacks := func(text string) bool { return !strings.Contains(m.Script, text) }
			if slices.ContainsFunc(process.rules, lacks) || !lacks("(->)") || !lacks("Check") || !lacks("MarkEdges") {
				t.Errorf("wanted %q and no checks, got\n%s", process.rules, m.Script)
			}
		})
	}
}

func TestAStepIsNamedAfterItsChangeIfItsTableHasNoWords(t *testing.T) {
	const table = " 2 4\nx x a @\ny @ a @\n1: 0 1 2 1\n2: 1 0 2 1\n"
	for name, step := range map[string]string{
		"x:y <=> a ___":         "XToY",
		"R3 x:y <=> a _":        "XToY",
		"{x,c}:0 <=> a _":       "DeleteXC",
		"2. 0:y => a _":         "InsertY",
		"Raising x:y after a:a": "Raising",
		"Raising: x:y <=> a _":  "Raising",
	} {
		m := proved(t, fiveLetters+`RULE "`+name+`"`+table, rewrite.MigrateOptions{})
		if steps := stepsOf(m.Script); !slices.Contains(steps, step) {
			t.Errorf("for %q, the steps are %v", name, steps)
		}
	}
}

func TestTheStepsOfOneTableAreCounted(t *testing.T) {
	m := proved(t, textbookHead+`RULE "Insertion" 4 5
X 0 0 0 @
0 p t s @
1: 2 0 0 0 1
2. 0 3 0 0 0
3. 0 0 4 0 0
4. 0 0 0 1 0
`, rewrite.MigrateOptions{})
	if steps := stepsOf(m.Script); !slices.Contains(steps, "MoreInsertion") || !slices.Contains(steps, "Insertion3") {
		t.Errorf("the steps are %v", steps)
	}
}

func TestOneFilterRefusesBothUnknownAndSurfaceSymbols(t *testing.T) {
	for _, lower := range []string{"y", "yy"} {
		m := proved(t, "ALPHABET a x "+lower+" NULL 0 ANY @ BOUNDARY #\nRULE \"Raising\" 2 3\nx x a\n"+lower+" x a\n1: 0 1 2\n2: 1 0 2\n", rewrite.MigrateOptions{})
		if len(m.Filters) != 1 {
			t.Errorf("got\n%s", m.Script)
		}
	}
}
