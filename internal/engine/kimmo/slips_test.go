package kimmo_test

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/rewrite"
)

// rulesOf returns the part of a script before its slips.
func rulesOf(script string) string {
	rules, _, _ := strings.Cut(script, "# ---- Slips of the tables ----")
	return rules
}

// mended returns a script with its slips taken out of the chain, as its comment advises.
func mended(t *testing.T, script string) *fst.Relation {
	t.Helper()
	text := regexp.MustCompile(`\.o\. \w+Slip\d*`).ReplaceAllString(script, "")
	read, err := rewrite.Compile(t.Context(), source.New("t.xfst", text), rewrite.Options{})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return read.Relation()
}

func outputsOf(t *testing.T, relation *fst.Relation, word string) []string {
	t.Helper()
	outputs, err := relation.Apply(t.Context(), word)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Sorted(slices.Values(outputs.Words))
}

func wantRules(t *testing.T, script string, rules ...string) {
	t.Helper()
	for _, rule := range rules {
		if !strings.Contains(rulesOf(script), rule) {
			t.Errorf("no %s among the rules of\n%s", rule, script)
		}
	}
}

// fronting tells a y that was raised from one that was there, so that raising has a mark.
const fronting = "RULE \"Fronting\" 2 4\nx a a @\ny b @ @\n1: 2 0 1 1\n2: 2 1 0 1\n"

func TestAMarkedChangeKeepsItsPlainRuleAndTheSlipComesLast(t *testing.T) {
	left := strings.Fields("c b c a")
	script := proved(t, fiveLetters+hastyTable("<=", left)+hastyTable("=>", left[3:])+fronting, rewrite.MigrateOptions{}).Script
	wantRules(t, script, `x -> "x→y" || c b c a _`)
	if strings.Contains(rulesOf(script), "Scan") || !strings.Contains(script, "near match, and allows ccbcax → ccbcax.") {
		t.Errorf("got\n%s", script)
	}
	if got := outputsOf(t, mended(t, script), "ccbcax"); !slices.Equal(got, []string{"ccbcay"}) {
		t.Errorf("without its slips, the script gives %q:\n%s", got, script)
	}
}

func TestThePeersRunTheStepsOfSlips(t *testing.T) {
	testenv.Peer(t, "foma", "hfst-xfst")
	for _, left := range []string{"c b c a", "b b c", "b a b"} {
		for _, allowed := range []string{left[len(left)-1:], left} {
			text := fiveLetters + hastyTable("<=", strings.Fields(left)) + hastyTable("=>", strings.Fields(allowed)) + fronting
			script, tables := proved(t, text, rewrite.MigrateOptions{}).Script, compileTables(t, source.New("t.rul", text))
			context := strings.ReplaceAll(left, " ", "")
			words, want := []string{"cxa"}, map[string][]string{}
			for length := range len(context) + 1 {
				words = append(words, context[:length]+context+"xa", context[:length]+"x"+context+"x")
			}
			for _, word := range words {
				if outputs := outputsOf(t, tables.Relation(), word); len(outputs) > 0 {
					want[word] = outputs
				}
			}
			for _, peer := range []string{"foma", "hfst-xfst"} {
				if got := testenv.Lookup(t, peer, script, words); !strings.Contains(script, "RaisingSlip") || !maps.EqualFunc(got, want, slices.Equal) {
					t.Errorf("%s gives %q, want %q, with\n%s", peer, got, want, script)
				}
			}
		}
	}
}

func TestTablesWithSlipsMigrateUnderEachPromise(t *testing.T) {
	testenv.Check(t, func(r *rapid.T) {
		left := rapid.SliceOfN(rapid.SampledFrom(strings.Fields("a b c")), 2, 4).Draw(r, "left")
		allowed := left[rapid.IntRange(0, len(left)-1).Draw(r, "shared"):]
		text := fiveLetters + hastyTable("<=", left) + hastyTable("=>", allowed) + fronting
		mended(t, proved(t, text, rewrite.MigrateOptions{Plain: rapid.Bool().Draw(r, "plain")}).Script)
	})
}

// doubling has tables that double a consonant before a vowel: it must after a, it may after any vowel, and it may not after the first vowel.
func doubling() (must, may, notFirst string) {
	letters := strings.Fields("p t k s l n")
	list, pluses := strings.Join(letters, " "), strings.Repeat("+ ", len(letters))
	must = "RULE \"Doubling\" 4 5\na C + V @\na C 0 V @\n1: 2 1 1 1 1\n2: 2 3 1 1 1\n3: 2 1 4 1 1\n4: 0 1 1 0 1\n"
	may = fmt.Sprintf("RULE \"Doubling\" %d %d\n%s%s V @\n%[4]s %[4]s V @\n", len(letters)+3, 2*len(letters)+2, pluses, list)
	zeros, ones := strings.Repeat("0 ", len(letters)), strings.Repeat("1 ", len(letters))
	may += "1: " + zeros + ones + "2 1\n2: " + zeros + "4 5 6 7 8 9 2 1\n3. " + zeros + zeros + "2 0\n"
	for i := range letters {
		may += fmt.Sprint(i+4, ": ", zeros[:2*i], "3 ", zeros[2*i+2:], ones, "2 1\n")
	}
	return must, may, "RULE \"no doubling after the first vowel\" 3 3\nV + @\nV C @\n1: 2 0 1\n2: 3 0 2\n3: 3 3 3\n"
}

func TestDoublingIsAnObligatoryAndAnOptionalRuleInAnyOrderOfItsTables(t *testing.T) {
	const head = "ALPHABET p t k s l n a e + NULL 0 ANY @\nSUBSET C p t k s l n\nSUBSET V a e\nRULE \"defaults\" 1 10\np t k s l n a e + @\np t k s l n a e 0 @\n1: 1 1 1 1 1 1 1 1 1 1\n"
	must, may, notFirst := doubling()
	for _, tables := range []string{must + may + notFirst, notFirst + may + must} {
		m := proved(t, head+tables, rewrite.MigrateOptions{})
		wantRules(t, m.Script, `define Doubling %+ -> "+→C" || a C _ V ;`, `define OptionalDoubling %+ (->) "+→C" || e C _ V ;`, `"+→C" -> k || k _ ,,`)
		if len(m.Guesses) > 0 {
			t.Errorf("got\n%s", m.Script)
		}
	}
}

func TestAnOptionalRuleShowsWhereThereIsAChoiceUnlessThatIsALongList(t *testing.T) {
	for optional, want := range map[string]string{"b": "b", "b c d": "[b | c | d]", "b c d e": "S"} {
		text := "ALPHABET a b c d e f x y NULL 0 ANY @\nSUBSET S a " + optional + "\nRULE \"defaults\" 1 9\na b c d e f x y @\na b c d e f x y @\n1: 1 1 1 1 1 1 1 1 1\n" +
			"RULE \"Raising\" 2 4\na S x @\na S y @\n1: 2 2 0 1\n2: 2 2 1 1\nRULE \"Raising\" 2 3\na x @\na x @\n1: 2 1 1\n2: 2 0 1\n"
		wantRules(t, proved(t, text, rewrite.MigrateOptions{}).Script, "x (->) y || "+want+" _")
	}
}

func TestWhatATablePassesOverIsSaidOnce(t *testing.T) {
	text := fiveLetters + "RULE \"Raising\" 4 6\na b c x x @\na b c y @ @\n1: 2 1 1 0 1 1\n2: 2 3 2 0 1 1\n3: 2 4 3 0 1 1\n4: 2 1 4 1 0 1\n"
	wantRules(t, proved(t, text, rewrite.MigrateOptions{}).Script, "x -> y || a [b b]/c _")
}

func TestATableWithNoRuleInItsNameIsAboutTheChangeThatItHasAColumnFor(t *testing.T) {
	// The first table rejects x a c, which a change to its c avoids too.
	text := fiveLetters + "RULE \"first\" 3 5\nx x a c @\ny @ a c @\n1: 1 2 1 1 1\n2: 1 2 3 1 1\n3: 1 2 1 0 1\n" +
		"RULE \"second\" 3 4\nx a c @\ny a @ @\n1: 2 1 1 1\n2. 0 3 0 0\n3. 0 0 1 0\n" +
		"RULE \"third\" 1 2\nc @\nb @\n1: 1 1\n"
	if got := proved(t, text, rewrite.MigrateOptions{}).Rules[1].Source; !strings.Contains(got, "x:y <=") {
		t.Errorf("the table comes back as\n%s", got)
	}
}

func englex(t *testing.T) *source.File {
	t.Helper()
	file, err := source.Read(testenv.Shared(t, "legacy", "englex", "rules.rul"), "")
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestAGuessInOneProcessLeavesTheOthersPlain(t *testing.T) {
	// With this target, y:i depends on itself on both sides, and two rules confirm its guess.
	typo := regexp.MustCompile(`(?m)^( 3: +2 +)1( +1 +4 +1 +1 +1\s*)$`).ReplaceAllString(englex(t).Text(), "${1}2$2")
	m := proved(t, typo, rewrite.MigrateOptions{})
	wantRules(t, m.Script, `"y→i?"`, `s -> "s→0" || %+ s %+ %' _ ;`, `%+ -> "+→e" || [CNsib | "y→i"] _ s`, `"+→CNgem" -> b || b _`)
}

func TestEnglexReadsAsSpellingRules(t *testing.T) {
	file, count := englex(t), 0
	nameless := source.New("t.rul", regexp.MustCompile(`"[^"\n]*_[^"\n]*"`).ReplaceAllStringFunc(file.Text(), func(string) string {
		count++
		return fmt.Sprintf(`"table %d"`, count)
	}))
	for _, file := range []*source.File{file, nameless} {
		script := migrate(t, file, rewrite.MigrateOptions{}).Script
		wantRules(t, script, `s -> "s→0" || %+ s %+ %' _ ;`, `%+ -> "+→e" || [CNsib | "y→i"] _ s [%+ | .#.] ;`, `%+ (->) "+→e" || o _ s`,
			`e -> "e→0" || VO [CN - CNpal]+ _ %+ VO`, `e -> "e→0" || CN u _ %+ VO`, `%+ -> "+→CNgem" || `, `"+→CNgem" -> b || b _`)
		if long := regexp.MustCompile(`Scan|Lapse|Context|\?"`).FindString(rulesOf(script)); long != "" {
			t.Errorf("%s is among the rules of\n%s", long, script)
		}
	}
}
