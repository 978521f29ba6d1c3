package main

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/twol2rx/twol2rx/internal/testenv"
)

// A build is a folder in which shell lines run with the real tools. In them, $ours is a link named hfst-twolc to the program.
type build struct {
	*testing.T
	folder string
	env    []string
}

// standInLink builds the program, since the test's own copy of it answers only to the name twol2rx.
func standInLink(t *testing.T) string {
	t.Helper()
	testenv.Peer(t, "sh", "go", "hfst-twolc", "hfst-lexc", "foma")
	if testing.Short() {
		t.Skip("takes minutes")
	}
	folder := t.TempDir()
	testenv.Run(t, "", "go", "build", "-o", filepath.Join(folder, "twol2rx"), ".")
	if err := os.Symlink("twol2rx", filepath.Join(folder, standInName)); err != nil {
		t.Skip("links cannot be made here:", err)
	}
	return filepath.Join(folder, standInName)
}

func newBuild(t *testing.T, env ...string) build {
	t.Helper()
	return build{t, t.TempDir(), append(os.Environ(), env...)}
}

// run returns all that some lines print.
func (b build) run(lines string) string {
	b.Helper()
	shell := exec.CommandContext(b.Context(), "sh", "-ec", lines)
	shell.Dir, shell.Env = b.folder, b.env
	output, err := shell.CombinedOutput()
	if err != nil {
		b.Fatalf("%s\n%v\n%.2000s", lines, err, output)
	}
	return string(output)
}

// same runs a line for the files of hfst-twolc and for ours, which are $x, and compares what it prints. That must have a given text.
func (b build) same(line, having string) {
	b.Helper()
	want, got := b.run("x=theirs; "+line), b.run("x=ours; "+line)
	if diff := cmp.Diff(want, got); diff != "" || !strings.Contains(want, having) {
		b.Errorf("%s: (-hfst-twolc +ours), with %q expected in it\n%.3000s", line, having, diff)
	}
}

func (b build) write(name, text string) {
	b.Helper()
	if err := os.WriteFile(filepath.Join(b.folder, name), []byte(text), 0o600); err != nil {
		b.Fatal(err)
	}
}

// pairStrings returns random tests over the pairs of some transducers, most of which break a rule.
func pairStrings(att string) string {
	escape := strings.NewReplacer("@0@", "0", "@_SPACE_@", `\ `, `\`, `\\`, ":", `\:`, "0", `\0`, "!", `\!`)
	var pairs []string
	for line := range strings.Lines(att) {
		if fields := strings.Split(strings.TrimSpace(line), "\t"); len(fields) > 3 && fields[2] != "@#@" && fields[2] != "@_IDENTITY_SYMBOL_@" {
			pairs = append(pairs, escape.Replace(fields[2])+":"+escape.Replace(fields[3]))
		}
	}
	slices.Sort(pairs)
	pairs = slices.Compact(pairs)
	random := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	for range 2000 {
		for range random.IntN(4) {
			text.WriteString(pairs[random.IntN(len(pairs))] + " ")
		}
		text.WriteString(pairs[random.IntN(len(pairs))] + "\n")
	}
	return text.String()
}

func (b build) compareRules(flags string) {
	b.Helper()
	b.run(`hfst-twolc -v ` + flags + ` -i "$rules" -o theirs.hfst 2> theirs.log; "$ours" -v ` + flags + ` < "$rules" > ours.hfst 2> ours.log`)
	b.same("hfst-name -p $x.hfst", `"`)
	// Text leaves out the marks that hfst-twolc forgets in its alphabets.
	b.run("for x in theirs ours; do hfst-fst2txt $x.hfst | hfst-txt2fst -o $x.plain; done; hfst-compare theirs.plain ours.plain")
	// hfst-twolc takes the pairs of a set in an order of chance.
	b.same(`grep '^There is a <=\|^Resolving the conflict by restr\|^WARNING' $x.log | sort`, "")
	b.write("pairs.txt", pairStrings(b.run("hfst-fst2txt theirs.hfst")))
	b.same("hfst-pair-test -i $x.hfst -I pairs.txt || true", "fails:")
}

func TestTheStandInServesTheRealTools(t *testing.T) {
	t.Parallel()
	link := standInLink(t)
	for _, name := range []string{"uzb", "nob", "kpv", "udm"} {
		for _, format := range []string{"openfst-tropical", "foma"} {
			t.Run(name+"/"+format, func(t *testing.T) {
				t.Parallel()
				folder := testenv.Shared(t, "grammars", name)
				b := newBuild(t, "ours="+link, "rules="+filepath.Join(folder, "rules.twol"), "lexicon="+filepath.Join(folder, "lexicon.lexc"), "format="+format)
				b.compareRules("--format=$format")
				b.same("grep '^There is a =>' $x.log | sort", "")
				b.same(`hfst-pair-test --xerox-mode -i $x.hfst -I "$rules" || echo $?`, "")
				if name == "nob" || name == "uzb" {
					b.run(`hfst-lexc -q -f $format "$lexicon" -o lexicon.hfst
						for x in theirs ours; do hfst-compose-intersect -1 lexicon.hfst -2 $x.hfst -o $x.analyser; done
						test "$(wc -c < ours.analyser)" -gt 100000
						hfst-compare theirs.analyser ours.analyser`)
				}
			})
		}
	}
}

func TestTheStandInSettlesConflictsAsHFSTDoes(t *testing.T) {
	link := standInLink(t)
	for _, flags := range []string{"", "-R", "-D", "--resolve --dont-resolve-right -f foma"} {
		t.Run(flags, func(t *testing.T) {
			b := newBuild(t, "ours="+link, "rules=rules.twol")
			b.write("rules.twol", `Alphabet a b c d e a:b a:c d:0 e:0 ; Sets D = d e ; Rules
"one" a:b <=> c _ ;
"two" a:c <=> c _ d ;
"one more" a:b => _ e ;
"oneZ" a:d <= _ d ;
"swap %{x%}" Vy:Vx <=> b _ ; where Vy in (d e) Vx in (e d) matched ;
"a set" D:0 <=> _ c ;
"never" a:e /<= _ c ;
"never" b /<= b _ ;
"long" <[ c c ]> /<== a _ ;
`)
			b.compareRules(flags)
			b.same("head -n 20 $x.log | grep -m 1 'There is a <='", `"one" and "two"`)
		})
	}
}

func TestWeightsPassAsThroughHFSTsBuild(t *testing.T) {
	b := newBuild(t, "ours="+standInLink(t))
	b.write("rules.twol", `Alphabet a c d e ; Rules "raise" a:e <=> c _ d ;`)
	b.write("words.lexc", `Multichar_Symbols +N @P.X.on@
Definitions Rare = c::3 ;
LEXICON Root
cad N "weight: 1.5" ;
cad N "a gloss, weight:1" ;
cada N "weight: 4" ;
<d::2 | e (e:a::0.5) | [a | Rare]::1 c> N "weight: -.5" ;
a@P.X.on@ N "weight 8" ;
LEXICON N
+N:0 # "weight: 2.5e-1" ;
# ;
`)
	b.run(`hfst-twolc -q rules.twol -o rules.hfst; hfst-lexc -q words.lexc -o words.hfst
		hfst-compose-intersect -1 words.hfst -2 rules.hfst -o theirs.hfst`)
	for _, line := range []string{
		"twol2rx compile rules.twol --lexicon words.lexc --format hfst -o ours.hfst",
		"twol2rx compile rules.twol --lexicon words.hfst --format hfst -o ours.hfst",
		"twol2rx compile rules.twol --lexicon words.lexc | hfst-txt2fst -o ours.hfst",
		"hfst-fst2fst -w theirs.hfst | twol2rx compile - --format hfst -o ours.hfst",
	} {
		b.run(line)
		b.same("hfst-fst2strings -w $x.hfst | sort", "cad+N:ced\t1.25\n")
	}
}

// The lines are those of docs/migrating.md. The lexicons of nob and fao have flag diacritics.
func TestThreeCommandsMoveALanguageToFoma(t *testing.T) {
	t.Parallel()
	link := standInLink(t)
	for _, name := range []string{"fao", "kaz", "nob"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := newBuild(t, "ours="+link, "language="+testenv.Shared(t, "grammars", name))
			b.run(`cp "$language/rules.twol" "$language/lexicon.lexc" .
				hfst-lexc -q lexicon.lexc -o lexicon.hfst; hfst-twolc -q rules.twol -o rules.hfst
				hfst-compose-intersect -1 lexicon.hfst -2 rules.hfst -o generator.hfst`)
			b.run(`twol2rx migrate rules.twol --onto lexicon.lexc -o rules.xfst`)
			b.run(`foma -q -e "load defined lexicon.foma" -e "source rules.xfst" -e "save stack generator.foma" -s`)
			if report := b.run(`twol2rx check generator.hfst generator.foma`); !strings.HasPrefix(report, "equivalent") {
				t.Error(report)
			}
			if name == "nob" {
				b.followTheMakefile()
			}
		})
	}
}

// followTheMakefile runs the recipes of docs/migrating.md, each of which must give HFST's generator again.
func (b build) followTheMakefile() {
	b.Helper()
	b.run(`twol2rx compile lexicon.hfst --format foma -o new.lexicon
		foma -q -e "load new.lexicon" -e "define Lexicon" -e "source rules.xfst" -e "save stack new.foma" -s
		twol2rx compile new.foma --format hfst | hfst-fst2fst --format=foma -o new.hfst
		twol2rx check generator.hfst new.hfst
		twol2rx migrate rules.twol -o alone.xfst
		twol2rx compile alone.xfst --lexicon lexicon.hfst --format hfst -o weighted.hfst
		twol2rx check generator.hfst weighted.hfst`)
}
