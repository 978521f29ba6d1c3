package regex

import (
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// inlineSize is the largest part that is copied into its parent's automaton. A
// larger one is minimised first, and once.
const inlineSize = 200

// A Compiler turns expressions into minimal automata. It is safe for concurrent use.
type Compiler struct {
	budget *budget.Budget
	done   budget.Memo[*Expr, *dfa.DFA]
}

// NewCompiler returns a compiler that spends b.
func NewCompiler(b *budget.Budget) *Compiler { return &Compiler{budget: b} }

// DFA returns the minimal automaton of e.
func (c *Compiler) DFA(e *Expr) *dfa.DFA {
	return c.done.Get(e, func() *dfa.DFA { return c.compile(e) })
}

// compile is DFA without remembering the result.
func (c *Compiler) compile(e *Expr) *dfa.DFA {
	switch e.Op {
	case Letters:
		return dfa.OneOf(e.Set)
	case Automaton:
		return e.build()
	case Intersect:
		return dfa.Intersect(c.budget, c.DFA(e.Args[0]), c.DFA(e.Args[1]))
	case Minus:
		return dfa.Minus(c.budget, c.DFA(e.Args[0]), c.DFA(e.Args[1]))
	default:
		return dfa.Build(c.budget, func(n *dfa.NFA, start, end int32) { c.connect(n, start, e, end) })
	}
}

// connect adds paths that spell e. It adds no arc into from and none out of to.
func (c *Compiler) connect(n *dfa.NFA, from int32, e *Expr, to int32) {
	switch e.Op {
	case Letters:
		n.Arc(from, n.Label(e.Set), to)
	case Concat:
		for _, part := range e.Args {
			next := n.State()
			c.connectPart(n, from, part, next)
			from = next
		}
		n.Link(from, to)
	case Union, Option:
		for _, choice := range e.Args {
			c.connectPart(n, from, choice, to)
		}
	case Star:
		loop := n.State()
		n.Link(from, loop)
		c.connectPart(n, loop, e.Args[0], loop)
		n.Link(loop, to)
	case Plus, Ignore:
		entry, exit := n.State(), n.State()
		n.Link(from, entry)
		c.connectPart(n, entry, e.Args[0], exit)
		n.Link(exit, to)
		if e.Op == Plus {
			n.Link(exit, entry)
		} else {
			n.Sprinkle(c.budget, entry, int32(n.States()), c.DFA(e.Args[1]))
		}
	case Intersect, Minus, Automaton:
		n.Embed(from, c.DFA(e), to)
	}
	if e.Op == Option {
		n.Link(from, to)
	}
}

func (c *Compiler) connectPart(n *dfa.NFA, from int32, e *Expr, to int32) {
	if e.Size <= inlineSize {
		c.connect(n, from, e, to)
	} else if n.Fits(c.budget) {
		n.Embed(from, c.DFA(e), to)
	}
}
