package xfst

import (
	"fmt"
	"slices"
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// The tapes of a relation. A rule is read from one to the other.
const (
	upperTape = 0
	lowerTape = 1
)

// A rule is one elementary replacement. A side that it reads is either the empty string or free of it.
type rule struct {
	sides [2]*regex.Expr // by tape
	// inserts says, by tape, that the rule reads [. .] there, and so applies once in each gap.
	inserts [2]bool
	after   *regex.Expr
	// paths, if not nil, are the pieces, of which sides are the projections.
	paths *regex.Expr
	arrow arrow
	*setting
	origin cascade.Rule
}

// A setting is the contexts that the rules of one group share.
type setting struct {
	contexts    []surroundings
	orientation string
}

// reads returns the tapes that a rule takes as its input.
func (a arrow) reads() (tapes []int) {
	if a.down {
		tapes = append(tapes, upperTape)
	}
	if a.up {
		tapes = append(tapes, lowerTape)
	}
	return tapes
}

// replacement compiles a set of parallel rules into one stage.
func (c *compiler) replacement(n *node) value {
	var rules []rule
	for _, g := range n.groups {
		shared := &setting{c.surroundings(g.contexts), g.orientation}
		for _, m := range g.mappings {
			rules = append(rules, c.elementary(m, shared)...)
		}
	}
	if c.cells += len(c.copies) * len(rules); c.cells > MaxCells {
		c.problems.Add(n.error(fmt.Sprintf("with this rule, the script's symbols times its replacements pass %d", MaxCells), ""))
		c.steps = MaxSteps
		return value{expr: c.pool.Nothing()}
	}
	c.warnOfReplacement(n, rules)
	origin := c.origin(n.place)
	return value{stages: []func() *cascade.Stage{sync.OnceValue(func() *cascade.Stage {
		// Most rules add one pair, and the copies should not be moved again for that.
		pairs := append(make([]sparse.Pair, 0, len(c.copies)+len(rules)), c.copies...)
		r := &replacer{compiler: c, rules: rules, Stage: cascade.Stage{Pairs: pairs, Origin: origin}}
		if !slices.ContainsFunc(rules, func(x rule) bool { return !x.isSymbolwise() }) {
			return r.symbolwise()
		}
		return r.bracketed()
	})}}
}

// elementary splits a mapping whose input side holds the empty string, as in [16] to [20] of the paper.
func (c *compiler) elementary(m mapping, shared *setting) []rule {
	whole := rule{arrow: m.arrow, setting: shared, origin: c.origin(m.place)}
	if m.lower == nil {
		return c.transducing(whole, c.expression(c.evaluate(m.upper)).expr)
	}
	var dotted [2]bool
	for tape, n := range []*node{m.upper, m.lower} {
		if dotted[tape] = n.op == dottedNode; dotted[tape] {
			n = n.args[0]
		}
		whole.sides[tape] = c.language(n, "each side of a replacement")
	}
	if m.after != nil {
		whole.after = c.language(m.after, "each side of ...")
	}
	for _, part := range whole.sides[lowerTape].Parts() {
		if !part.Set.Has(0) {
			c.replacements = c.replacements.Or(part.Set)
		}
	}
	rules := []rule{whole}
	for _, tape := range m.arrow.reads() {
		var split []rule
		for _, r := range rules {
			input := r.sides[tape]
			if !input.Nullable {
				split = append(split, r)
				continue
			}
			if !input.IsEpsilon() {
				r.sides[tape] = c.pool.Minus(input, c.pool.Epsilon())
				split = append(split, r)
			}
			r.sides[tape], r.inserts[tape] = c.pool.Epsilon(), dotted[tape]
			if !dotted[tape] {
				c.problems.Add(m.dialect("this rule replaces the empty string: any number of times in foma, but once in hfst-xfst",
					"follows foma and the paper; write [..] or [. .] round the side for once"))
			}
			if !dotted[tape] && len(m.arrow.reads()) == 1 && m.after == nil {
				r.sides[1-tape], r.inserts[tape] = c.pool.Star(r.sides[1-tape]), true
			}
			split = append(split, r)
		}
		rules = split
	}
	return rules
}

// transducing returns the rules that apply a transducer. As in foma, what it writes for the empty string is inserted at most once.
func (c *compiler) transducing(whole rule, paths *regex.Expr) []rule {
	pairs := c.alphabet.Pairs
	insertions := c.pool.Star(c.pool.Letters(dfa.SetWhere(len(pairs), func(letter int) bool { return pairs[letter].Upper == sparse.Epsilon })))
	reading, inserting := whole, whole
	reading.paths = c.pool.Minus(paths, insertions)
	reading.sides = [2]*regex.Expr{c.project(".u", reading.paths).expr, c.project(".l", reading.paths).expr}
	inserted := c.pool.Minus(c.pool.Intersect(paths, insertions), c.pool.Epsilon())
	if c.expressions.DFA(inserted).IsEmpty() {
		return []rule{reading}
	}
	inserting.sides = [2]*regex.Expr{c.pool.Epsilon(), c.project(".l", inserted).expr}
	inserting.inserts[upperTape], inserting.arrow.optional = true, true
	return []rule{reading, inserting}
}

// A replacer builds the stage of one set of parallel rules. Its first letters
// are the compiler's copies, for the symbols that no rule touches.
type replacer struct {
	*compiler
	cascade.Stage
	rules      []rule
	space      regex.Space
	tapes      [2][]int // by tape and letter: the compiler's letter for the symbol there, or dfa.Skip
	conditions map[conditionKey]*dfa.DFA
}

type conditionKey struct {
	*setting
	tape int
}

// closeAlphabet is called once Pairs is complete.
func (r *replacer) closeAlphabet() {
	r.space = regex.Space{All: dfa.Below(len(r.Pairs)), Here: len(r.Pairs)}
	r.conditions = map[conditionKey]*dfa.DFA{}
	r.tapes[upperTape], r.tapes[lowerTape] = slices.Grow(r.tapes[upperTape], len(r.Pairs)), slices.Grow(r.tapes[lowerTape], len(r.Pairs))
	for letter, pair := range r.Pairs {
		upper, lower := letter, letter
		if letter >= len(r.copies) {
			upper, lower = r.copyOf(pair.Upper), r.copyOf(pair.Lower)
		}
		r.tapes[upperTape], r.tapes[lowerTape] = append(r.tapes[upperTape], upper), append(r.tapes[lowerTape], lower)
	}
}

// condition returns the places where the contexts of a rule hold, when it reads the given tape.
func (r *replacer) condition(x rule, tape int) *dfa.DFA {
	key := conditionKey{x.setting, tape}
	if r.conditions[key] == nil {
		tapes := [2][]int{r.tapes[tape], r.tapes[tape]}
		if x.orientation == "//" || x.orientation == `\/` {
			tapes[regex.Left] = r.tapes[1-tape]
		}
		if x.orientation == `\\` || x.orientation == `\/` {
			tapes[regex.Right] = r.tapes[1-tape]
		}
		r.conditions[key] = r.places(r.space, x.contexts, tapes)
	}
	return r.conditions[key]
}

func (r *replacer) require(d *dfa.DFA, centre dfa.Set, rules ...rule) {
	constraint := cascade.Constraint{DFA: d, Centre: centre}
	for _, x := range rules {
		constraint.Credit(x.origin)
	}
	r.Constraints = append(r.Constraints, constraint)
}

// bareGaps returns the places that have a letter of before, or the start, on
// their left, and a letter of after, or the end, on their right.
func (r *replacer) bareGaps(before, after dfa.Set) *dfa.DFA {
	b, all := r.budget, r.space.All
	return r.space.Between(b,
		dfa.Union(b, dfa.Epsilon(), regex.Before(b, all, dfa.OneOf(before))),
		dfa.Union(b, dfa.Epsilon(), regex.After(b, all, dfa.OneOf(after))))
}

// neverAdjacent returns the words in which no letter of first is followed at once by one of second.
func (r *replacer) neverAdjacent(first, second dfa.Set) *dfa.DFA {
	b, all := r.budget, r.space.All
	return r.space.Forbid(b, second, r.space.Between(b, regex.Before(b, all, dfa.OneOf(first)), dfa.Strings(all)))
}

// crosser returns a crosser that adds its pairs to the stage. Unless apart is set, a copy is the letter of an untouched symbol.
func (r *replacer) crosser(apart bool) crosser {
	letters := map[sparse.Pair]int{}
	return crosser{budget: r.budget, copies: r.copies, letter: func(pair sparse.Pair) int {
		if pair.IsCopy() && !apart {
			return r.copyOf(pair.Upper)
		}
		if _, ok := letters[pair]; !ok {
			letters[pair], r.Pairs = len(r.Pairs), append(r.Pairs, pair)
		}
		return letters[pair]
	}}
}
