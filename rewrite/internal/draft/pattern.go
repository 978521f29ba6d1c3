package draft

import (
	"math/bits"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// longestSide is the most symbols on one side of a sample, so that its positions are the bits of one word.
const longestSide = 62

// An atom is a set of pairs in one role. A reading says which symbols it matches.
type atom struct {
	set       *regex.Expr
	side      regex.Side
	exception bool
}

// A reading has, for each atom of a rule, the symbols that it matches, with gone among them if it may match nothing.
type reading []dfa.Set

// A pattern is one side of a context, to be matched outwards from the centre.
type pattern struct {
	op   regex.Op
	atom int
	args []*pattern
}

// patterns holds the atoms of a rule, and the patterns over them.
type patterns struct {
	atoms    []atom
	compiled map[atom]*pattern // by any expression, not only a set
	// gaps are the atoms that a context repeats or passes over.
	gaps dfa.Set
}

func (p *patterns) learn(clauses []plan.Sites) {
	for _, sites := range clauses {
		for role, contexts := range [2][]plan.Context{sites.Contexts, sites.Exceptions} {
			for _, context := range contexts {
				for side, e := range context.Context {
					p.compile(atom{e, regex.Side(side), role == 1})
				}
			}
		}
	}
}

func (p *patterns) compile(key atom) *pattern {
	if known := p.compiled[key]; known != nil {
		return known
	}
	compiled := &pattern{op: key.set.Op, atom: len(p.atoms)}
	if key.set.Op == regex.Letters {
		p.atoms = append(p.atoms, key)
	}
	for _, arg := range key.set.Args {
		compiled.args = append(compiled.args, p.compile(atom{arg, key.side, key.exception}))
	}
	switch key.set.Op {
	case regex.Star, regex.Plus, regex.Ignore:
		p.gaps = p.gaps.Or(compiled.args[len(compiled.args)-1].choices())
	}
	if key.set.Op == regex.Concat && key.side == regex.Left {
		slices.Reverse(compiled.args)
	}
	if p.compiled == nil {
		p.compiled = map[atom]*pattern{}
	}
	p.compiled[key] = compiled
	return compiled
}

// choices returns the atoms that match a whole pattern alone.
func (p *pattern) choices() (atoms dfa.Set) {
	switch p.op {
	case regex.Letters:
		return dfa.SetOf(p.atom)
	case regex.Union, regex.Star, regex.Plus, regex.Option:
		for _, arg := range p.args {
			atoms = atoms.Or(arg.choices())
		}
	}
	return atoms
}

// A test is a clause as patterns: its contexts, then its exceptions.
type test [2][][2]*pattern

func (p *patterns) tests(clauses []plan.Sites) []test {
	tests := make([]test, len(clauses))
	for i, sites := range clauses {
		for role, contexts := range [2][]plan.Context{sites.Contexts, sites.Exceptions} {
			for _, c := range contexts {
				tests[i][role] = append(tests[i][role], [2]*pattern{
					p.compiled[atom{c.Context[regex.Left], regex.Left, role == 1}], p.compiled[atom{c.Context[regex.Right], regex.Right, role == 1}],
				})
			}
		}
	}
	return tests
}

func atomsOf(tests []test) (atoms dfa.Set) {
	seen := map[*pattern]bool{}
	var walk func(patterns []*pattern)
	walk = func(patterns []*pattern) {
		for _, p := range patterns {
			if p.op == regex.Letters {
				atoms = atoms.With(p.atom)
			} else if !seen[p] {
				seen[p] = true
				walk(p.args)
			}
		}
	}
	for _, t := range tests {
		for _, context := range slices.Concat(t[:]...) {
			walk(context[:])
		}
	}
	return atoms
}

// A matcher runs patterns along the symbols on one side of a place, the nearest first.
type matcher struct {
	reading reading
	gone    int
	symbols []int
	// probes, if not nil, gets for each atom the positions at which it was tried.
	probes []uint64
}

// holds reports whether one of the tests holds between two lists of symbols.
func holds(tests []test, r reading, gone int, sides [2][]int, probes []uint64) bool {
	left, right := matcher{r, gone, sides[regex.Left], probes}, matcher{r, gone, sides[regex.Right], probes}
	matches := func(context [2]*pattern) bool {
		return right.advance(context[regex.Right], 1, nil) != 0 && left.advance(context[regex.Left], 1, nil) != 0
	}
	return slices.ContainsFunc(tests, func(t test) bool { return slices.ContainsFunc(t[0], matches) && !slices.ContainsFunc(t[1], matches) })
}

// noise is what a pattern passes over, from the innermost / outwards.
type noise struct {
	*pattern
	outer *noise
}

// advance returns the positions at which p ends, if it starts at any of the given ones.
func (m *matcher) advance(p *pattern, from uint64, skipped *noise) (to uint64) {
	if from == 0 {
		return 0
	}
	switch p.op {
	case regex.Letters:
		// Most sets skip nothing, and skip is not inlined.
		starts := from
		if skipped != nil {
			starts = m.skip(from, skipped)
		}
		set := m.reading[p.atom]
		if m.probes != nil {
			m.probes[p.atom] |= starts
		}
		for rest := starts; rest != 0; rest &= rest - 1 {
			if at := bits.TrailingZeros64(rest); at < len(m.symbols) && set.Has(m.symbols[at]) {
				to |= 2 << at
			}
		}
		if set.Has(m.gone) {
			to |= from
		}
	case regex.Concat:
		to = from
		for i := 0; i < len(p.args) && to != 0; i++ {
			to = m.advance(p.args[i], to, skipped)
		}
	case regex.Union:
		for _, choice := range p.args {
			to |= m.advance(choice, from, skipped)
		}
	case regex.Option:
		to = from | m.advance(p.args[0], from, skipped)
	case regex.Star:
		to = m.repeat(p.args[0], from, skipped)
	case regex.Plus:
		to = m.repeat(p.args[0], m.advance(p.args[0], from, skipped), skipped)
	case regex.Ignore:
		inner := &noise{p.args[1], skipped}
		to = m.skip(m.advance(p.args[0], from, inner), inner)
	default:
		to = m.compare(p, from, skipped)
	}
	return to
}

// compare is advance for an intersection or a difference, whose operands must start at the same place.
func (m *matcher) compare(p *pattern, from uint64, skipped *noise) (to uint64) {
	for ; from != 0; from &= from - 1 {
		first, second := m.advance(p.args[0], from&-from, skipped), m.advance(p.args[1], from&-from, skipped)
		if p.op == regex.Minus {
			second = ^second
		}
		to |= first & second
	}
	return to
}

func (m *matcher) repeat(p *pattern, from uint64, skipped *noise) uint64 {
	for fresh := from; fresh != 0; from |= fresh {
		fresh = m.advance(p, fresh, skipped) &^ from
	}
	return from
}

func (m *matcher) skip(from uint64, skipped *noise) uint64 {
	if skipped == nil {
		return from
	}
	return m.skip(m.repeat(skipped.pattern, from, skipped.outer), skipped.outer)
}

// written returns an expression of a rule over symbols.
func (p *patterns) written(pool *regex.Pool, r reading, gone int, key atom) *regex.Expr {
	if key.set.Op != regex.Letters {
		args := make([]*regex.Expr, len(key.set.Args))
		for i, arg := range key.set.Args {
			args[i] = p.written(pool, r, gone, atom{arg, key.side, key.exception})
		}
		return pool.With(key.set, args...)
	}
	set := r[p.compiled[key].atom]
	if set.Has(gone) {
		return pool.Option(pool.Letters(set.Without(gone)))
	}
	return pool.Letters(set)
}

// sites returns a clause over symbols.
func (p *patterns) sites(pool *regex.Pool, r reading, gone int, clause plan.Sites) plan.Sites {
	in := func(exception bool) func(*regex.Expr, regex.Side) *regex.Expr {
		return func(e *regex.Expr, side regex.Side) *regex.Expr {
			return pool.Trim(p.written(pool, r, gone, atom{e, side, exception}), side)
		}
	}
	return plan.Sites{
		Contexts:   plan.Sites{Contexts: clause.Contexts}.Map(in(false)).Contexts,
		Exceptions: plan.Sites{Contexts: clause.Exceptions}.Map(in(true)).Contexts,
	}
}
