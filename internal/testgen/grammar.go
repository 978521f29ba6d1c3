package testgen

import (
	"fmt"
	"slices"
	"strings"
)

// Features are the parts of the two-level language that a grammar may use, beyond
// sets, definitions, the four arrows, except and where.
type Features uint

// The features. Conflicts makes <= rules with short contexts for one symbol, to be read with resolution.
const (
	Insertions Features = 1 << iota
	Diacritics
	Hashes
	LongCentres
	Conflicts
)

// A Grammar is a random two-level grammar. It is not safe for concurrent use.
type Grammar struct {
	Features Features
	// Symbols are those that its inputs are made of, Unknown included.
	Symbols string

	dice
	alphabet   []string
	sets       map[string]string
	definition *expr
	rules      []rule
	meaning    *meaning
}

type rule struct {
	centre               *expr
	long                 bool
	arrow                string
	contexts, exceptions []context
	// matcher is empty, or the rule has the variables X and Y with these values.
	matcher string
	values  [2]string
}

const diacritic = "d"

// NewGrammar returns the grammar of a seed, with features that the seed chooses too.
func NewGrammar(seed uint64) *Grammar {
	d := newDice(^seed)
	if d.oneIn(8) {
		return NewGrammarWith(seed, Conflicts)
	}
	return NewGrammarWith(seed, Features(d.Uint()&d.Uint())%Conflicts)
}

// NewGrammarWith returns the grammar of a seed that has just the given features.
func NewGrammarWith(seed uint64, features Features) *Grammar {
	g := &Grammar{Features: features, Symbols: "abc" + Unknown, dice: newDice(seed), alphabet: []string{"a", "b", "c"}}
	g.sets = map[string]string{"S": pick(g.dice, "ab", "ac", "a"), "T": pick(g.dice, "bc", "cb", "abc")}
	changes := []string{"a:b", "a:c", "b:a", "b:c", "c:a", "a:0", "b:0", "c:0"}
	for _, i := range g.Perm(len(changes))[:2+g.IntN(2)] {
		g.alphabet = append(g.alphabet, changes[i])
	}
	if features&Conflicts != 0 {
		g.alphabet = []string{"a", "b", "c", "a:b", "a:c", "a:0"}
	}
	if features&Insertions != 0 {
		g.alphabet = append(g.alphabet, pick(g.dice, "0:a", "0:b"))
	}
	if features&Hashes != 0 {
		g.alphabet, g.Symbols = append(g.alphabet, pick(g.dice, "%#", "%#:0")), g.Symbols+"#"
	}
	if features&Diacritics != 0 {
		g.Symbols += diacritic
	}
	g.definition = &expr{op: nameOp, text: "Def", args: []*expr{randomExpr(g.dice, 1, twolcOperators, g.pairs)}}
	for range 1 + g.IntN(3) {
		g.rules = append(g.rules, g.rule())
	}
	// An insertion with no => rule may stand anywhere, any number of times.
	if features&Insertions != 0 {
		inserting := g.rule()
		inserting.centre, inserting.long, inserting.matcher = leaf(g.insertion()), false, ""
		inserting.arrow, inserting.exceptions = pick(g.dice, "<=>", "<=>", "=>", "<="), nil
		inserting.contexts = several(g.dice, 2, func() context { return context{g.pairs(), g.side(nil)} })
		g.rules = append(g.rules, inserting)
	}
	return g
}

func (g *Grammar) insertion() string {
	return g.alphabet[slices.IndexFunc(g.alphabet, func(pair string) bool { return pair[0] == '0' })]
}

var twolcOperators = []string{concatOp, concatOp, concatOp, "|", "|", "&", "-", "(", "*", "+", "^", "/", "~", `\`, "$", "$."}

// pairs returns a leaf that some feasible pair fits.
func (g *Grammar) pairs() *expr {
	pair := pick(g.dice, g.alphabet...)
	upper, lower := sides(pair)
	switch g.IntN(12) {
	case 0, 1:
		return leaf(upper + ":")
	case 2, 3:
		return leaf(":" + lower)
	case 4, 5:
		return leaf(pick(g.dice, "S", "T", "S:", ":T", "S:S", "?:T"))
	case 6:
		return leaf(pick(g.dice, "?", ".#.", ".#."))
	case 7:
		if g.Features&Diacritics != 0 {
			return leaf(diacritic + pick(g.dice, "", ":", ":0"))
		}
		if g.Features&Hashes != 0 {
			return leaf(pick(g.dice, "#", "#:", "#:0"))
		}
	}
	return leaf(pair)
}

func (g *Grammar) side(variables []string) *expr {
	switch {
	case g.oneIn(3):
		return concat()
	case g.Features&Conflicts != 0:
		return leaf(pick(g.dice, "b", "c", "a:", "S:", "T", ":c"))
	}
	return randomExpr(g.dice, 2, twolcOperators, func() *expr {
		if len(variables) > 0 && g.oneIn(3) {
			return leaf(pick(g.dice, variables...))
		}
		if g.oneIn(10) {
			return g.definition
		}
		return g.pairs()
	})
}

func (g *Grammar) rule() rule {
	centre := func() *expr { return leaf(pick(g.dice, slices.Concat(g.alphabet[3:], g.alphabet[2:])...)) }
	r := rule{centre: centre(), arrow: pick(g.dice, "<=>", "<=>", "<=>", "=>", "<=", "/<=")}
	var variables []string
	switch choice := g.IntN(8); {
	case g.Features&Conflicts != 0:
		r.arrow = pick(g.dice, "<=>", "<=")
	case g.Features&LongCentres != 0 && choice > 3:
		r.centre, r.long = concat(centre(), centre()), true
	case choice == 0:
		r.centre = &expr{op: "|", args: []*expr{r.centre, centre()}}
	case choice == 1:
		r.centre = leaf(pick(g.dice, "S:S", "T:T", "S:"))
	case choice < 4:
		r.matcher, variables = pick(g.dice, "matched", "matched", "mixed", "freely", "and"), []string{"X:", ":Y", "X"}
		r.values = [2]string{pick(g.dice, "ab", "bc", "ca"), pick(g.dice, "ba", "cb", "ac")}
		if g.oneIn(2) {
			r.centre = leaf("X:Y")
		}
	}
	context := func() context { return context{g.side(variables), g.side(variables)} }
	if r.contexts = several(g.dice, 3, context); g.oneIn(5) {
		r.exceptions = several(g.dice, 2, context)
	}
	return r
}

// Mutant returns g with one rule dropped, moved to the end, repeated or replaced.
func (g *Grammar) Mutant(seed uint64) *Grammar {
	mutant := *g
	mutant.dice, mutant.meaning = newDice(seed), nil
	at := mutant.IntN(len(g.rules))
	changed := g.rules[at]
	mutant.rules = slices.Delete(slices.Clone(g.rules), at, at+1)
	switch mutant.IntN(6) {
	case 0:
		if len(mutant.rules) > 0 {
			return &mutant
		}
	case 1:
		changed = mutant.rule()
	case 2:
		changed.arrow = pick(mutant.dice, "=>", "<=")
	case 3:
		changed.contexts = changed.contexts[:1]
	case 4:
		changed.contexts = append(slices.Clip(changed.contexts), context{mutant.side(nil), mutant.side(nil)})
	}
	mutant.rules = append(mutant.rules, changed)
	return &mutant
}

// String returns the grammar's text.
func (g *Grammar) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Alphabet %s ;\n", strings.Join(g.alphabet, " "))
	if g.Features&Diacritics != 0 {
		fmt.Fprintf(&text, "Diacritics %s ;\n", diacritic)
	}
	fmt.Fprintf(&text, "Sets\nS = %s ;\nT = %s ;\n", spaced(g.sets["S"]), spaced(g.sets["T"]))
	fmt.Fprintf(&text, "Definitions\nDef = %s ;\nRules\n", twolcNotation.spell(g.definition.args[0]))
	for i, r := range g.rules {
		fmt.Fprintf(&text, "\"rule %d\" %s\n", i+1, r)
	}
	return text.String()
}

func (r rule) String() string {
	text := twolcNotation.spell(r.centre) + " " + r.arrow
	if r.long {
		text = "<[ " + twolcNotation.spell(r.centre) + " ]> " + strings.Replace(r.arrow, "=", "==", 1)
	}
	if text += " " + twolcNotation.contexts(r.contexts, " ; ") + " ;"; r.exceptions != nil {
		text += " except " + twolcNotation.contexts(r.exceptions, " ; ") + " ;"
	}
	switch x, y := spaced(r.values[0]), spaced(r.values[1]); r.matcher {
	case "":
		return text
	case "and":
		return fmt.Sprintf("%s where X in ( %s ) and Y in ( %s ) ;", text, x, y)
	default:
		return fmt.Sprintf("%s where X in ( %s ) Y in ( %s ) %s ;", text, x, y, r.matcher)
	}
}

func spaced(symbols string) string { return strings.Join(strings.Split(symbols, ""), " ") }

func sides(pair string) (upper, lower string) {
	upper, lower, hasColon := strings.Cut(pair, ":")
	if !hasColon {
		lower = upper
	}
	return upper, lower
}
