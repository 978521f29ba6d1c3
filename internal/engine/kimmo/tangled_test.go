package kimmo_test

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/rewrite"
)

// tangle returns a file whose table has random targets, so that no short rule says what it does.
func tangle(states int, seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	text := fmt.Sprintf("ALPHABET a b c NULL 0 ANY @\nRULE \"tangle\" %d 4\na b c a\na b c b\n", states)
	for state := range states {
		text += fmt.Sprintln(fmt.Sprint(state+1, ":"), 1+random.IntN(states), 1+random.IntN(states), 1+random.IntN(states), random.IntN(2)*random.IntN(states))
	}
	return text
}

func TestATangledTableIsSpelledOutOrElseFollowedStateByState(t *testing.T) {
	for states, want := range map[int]string{6: "define CheckTangle", 12: "define CheckTangleMoves", 24: "define CheckTangleMoves", 200: "define CheckTangleMoves"} {
		if m := proved(t, tangle(states, 1), rewrite.MigrateOptions{}); !strings.Contains(m.Script, want) || states > 6 && m.ScriptSize > 10*m.SourceSize {
			t.Errorf("with %d states, the script lacks %q or is long:\n%s", states, want, m.Script)
		}
	}
}

// openTangle has a tangled table with a column for the pairs of any others.
func openTangle() string {
	return strings.Replace(tangle(12, 1), "a b c a\na b c b", "a b @ a\na b @ b", 1)
}

// tangleAmongOthers has two plain tables after the tangled one.
func tangleAmongOthers() string {
	return strings.Replace(openTangle(), "a b c NULL", "a b c d e i o u t sh + NULL", 1) + `
; Between two of them.
RULE "insertion" 4 3
0 sh @
e sh @
1: 0 2 1
2: 3 0 1
3. 0 2 0
4: 0 0 0
RULE "voicing" 2 4
t t + @
d t 0 @
1: 0 1 2 1
2: 1 0 2 1
RULE "defaults" 1 8
c d e i o u + @
c d e i o u 0 @
1: 1 1 1 1 1 1 1 1
`
}

func runByPeers(t *testing.T, text, script string) {
	t.Helper()
	tables := compileTables(t, source.New("t.rul", text))
	words, want := []string{"a", "aa", "ashshb", "ca+tab", "abca", "shsha+t", "x"}, map[string][]string{}
	for _, word := range words {
		if outputs, _ := tables.Relation().Apply(t.Context(), word); len(outputs.Words) > 0 {
			want[word] = slices.Sorted(slices.Values(outputs.Words))
		}
	}
	for _, peer := range []string{"foma", "hfst-xfst"} {
		if got := testenv.Lookup(t, peer, script, words); len(want) == 0 || !maps.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s gives %q, want %q", peer, got, want)
		}
	}
}

func TestATangledTableLeavesTheOthersTheirRules(t *testing.T) {
	text := tangleAmongOthers()
	m := proved(t, text, rewrite.MigrateOptions{})
	for _, want := range []string{"[..] -> e || sh _ sh", "t -> d || %+ _", `a -> [a | "a→b"]`, "define Column1 sh | t | ", "define CheckTangleMoves"} {
		if !strings.Contains(m.Script, want) {
			t.Errorf("no %s in\n%s", want, m.Script)
		}
	}
	var forms []rewrite.Form
	for _, rule := range m.Rules {
		forms = append(forms, rule.Form)
	}
	if !slices.Equal(forms, []rewrite.Form{rewrite.Checked, rewrite.Replace, rewrite.Replace, rewrite.Dropped}) || !strings.HasPrefix(m.Rules[0].Source, `RULE "tangle"`) {
		t.Errorf("got %v, and the source %s", forms, m.Rules[0].Source)
	}
	for _, options := range []rewrite.MigrateOptions{{Onto: "Lexicon"}, {Plain: true}} {
		if other := proved(t, text, options); !strings.Contains(other.Script, "t -> d ||") {
			t.Errorf("with %+v:\n%s", options, other.Script)
		}
	}
	runByPeers(t, text, m.Script)
}

func TestAPlainScriptDoesWithoutATangledTableThatOnlyBlocks(t *testing.T) {
	text := strings.Replace(tangle(12, 1), "a b c a\na b c b", "a b c d\na b c d", 1)
	m := proved(t, strings.Replace(text, "c NULL", "c d NULL", 1), rewrite.MigrateOptions{Plain: true})
	if m.Rules[0].Form != rewrite.Dropped || !strings.Contains(m.Script, "# Left out: it only blocks words, which a plain script need not.\n") || strings.Contains(m.Script, "<[") {
		t.Errorf("got\n%s", m.Script)
	}
}

func TestWithNoTimeAllTablesAreFollowedStateByState(t *testing.T) {
	text := tangleAmongOthers()
	ctx, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	m, err := rewrite.MigrateTables(ctx, compileTables(t, source.New("t.rul", text)), rewrite.MigrateOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if rule := m.Rules[1]; rule.Form != rewrite.Checked || !strings.HasPrefix(rule.Source, `RULE "insertion"`) || m.Rules[3].Form != rewrite.Dropped {
		t.Errorf("got %#v", m.Rules)
	}
	if !strings.Contains(m.Script, "# Between two of them.\ndefine Column") || !strings.Contains(m.Script, "define InsertionMoves") {
		t.Errorf("got\n%s", m.Script)
	}
	runByPeers(t, text, m.Script)
}

// No replace rule inserts without bound.
func TestATangledTableThatInsertsEndlesslyIsProvedStateByState(t *testing.T) {
	text := openTangle() + "RULE \"insertion\" 2 3\n0 c @\nc c @\n1: 0 2 1\n2: 2 2 1\n"
	for _, options := range []rewrite.MigrateOptions{{}, {Onto: "Lexicon"}, {Plain: true}} {
		if m := proved(t, text, options); !strings.Contains(m.Script, "define InsertionMoves") {
			t.Errorf("with %+v:\n%s", options, m.Script)
		}
	}
}
