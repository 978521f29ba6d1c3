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

func (c *compiler) operate(n *node) value {
	switch n.op {
	case symbolNode:
		return value{expr: c.pool.Letters(dfa.SetOf(c.letters[n.text]))}
	case "?":
		return value{expr: c.pool.Letters(c.symbols)}
	case ".#.":
		return value{expr: c.pool.Letters(dfa.SetOf(c.edge))}
	case nameNode:
		return c.call(n)
	case fileNode:
		return c.file(n)
	case renameNode, spliceNode, eliminateNode, twoSidedNode, closeNode:
		return c.rewriteArcs(n)
	case parameterNode:
		return c.arguments[n.text]
	case dottedNode:
		c.problems.Add(n.error("[. .] may stand only as the whole side that a replacement reads", ""))
		return value{expr: c.pool.Nothing()}
	case replaceNode:
		if c.hidesFlags(n) && namesFlag(n) {
			c.warnOfHiddenFlags(n)
		}
		return c.replacement(n)
	case "=>":
		return c.restriction(n)
	case "~":
		return value{expr: c.minus(n.place, c.everything(), c.language(n.args[0], "the operand of ~"))}
	case `\`:
		return value{expr: c.pool.Minus(c.pool.Letters(c.symbols), c.language(n.args[0], `the operand of \`))}
	case ".i":
		return c.inverse(c.stage(n.args[0]))
	case ".o.", ".O.", ".P.", ".p.", ".x.", ":":
		if n.op == ".o." && c.hidesFlags(n) {
			return c.composeHiding(n)
		}
		left := c.stage(n.args[0])
		for _, arg := range n.args[1:] {
			left = c.relate(n, left, arg)
		}
		return left
	}
	operands := make([]value, len(n.args))
	for i, arg := range n.args {
		operands[i] = c.evaluate(arg)
		switch tape, projects := projections[n.op]; {
		case operands[i].large:
		case projects && len(operands[i].stages) > 1:
			return c.side(operands[i], tape)
		default:
			operands[i] = c.expression(operands[i])
		}
	}
	if slices.ContainsFunc(operands, func(v value) bool { return v.large }) && graphOperators[n.op] != nil {
		return c.onGraphs(n.op, n.place, operands...)
	}
	var result value
	args := make([]*regex.Expr, len(n.args))
	for i, operand := range operands {
		v := c.expression(operand)
		args[i], result.relates = v.expr, result.relates || v.relates
	}
	if result.expr = c.regular(n, args); result.expr == nil {
		return c.project(n.op, args[0])
	}
	return result
}

func (c *compiler) everything() *regex.Expr { return c.pool.Star(c.pool.Letters(c.symbols)) }

// regular applies an operator that works on paths, or returns nil if n has another.
func (c *compiler) regular(n *node, args []*regex.Expr) *regex.Expr {
	pool := &c.pool
	switch n.op {
	case concatNode:
		return pool.Concat(args...)
	case "|":
		return pool.Union(args...)
	case "-":
		return c.minus(n.place, args[0], pool.Union(args[1:]...))
	case "&":
		c.warnOfEdge(n.place, args...)
		return fold(args, pool.Intersect)
	case "/":
		return fold(args, pool.Ignore)
	case "./.":
		c.problems.Add(n.dialect("foma and hfst-xfst read ./. differently", followsPaper+": A/B, with no B at either end"))
		return fold(args, c.ignoringInside)
	case "<":
		return fold(args, func(x, y *regex.Expr) *regex.Expr { return c.neverBefore(y, x) })
	case ">":
		return fold(args, c.neverBefore)
	case "(":
		return pool.Option(args[0])
	case "*":
		return pool.Star(args[0])
	case "+":
		return pool.Plus(args[0])
	case "^":
		more := []*regex.Expr{pool.Star(args[0])}
		if n.max >= 0 {
			more = slices.Repeat([]*regex.Expr{pool.Option(args[0])}, n.max-n.min)
		}
		return pool.Concat(append(slices.Repeat(args, n.min), more...)...)
	case "$", "$.", "$?":
		return c.containing(n.op, args[0])
	}
	return nil
}

func fold(args []*regex.Expr, join func(x, y *regex.Expr) *regex.Expr) *regex.Expr {
	result := args[0]
	for _, arg := range args[1:] {
		result = join(result, arg)
	}
	return result
}

func (c *compiler) minus(at place, x, y *regex.Expr) *regex.Expr {
	c.warnOfEdge(at, x, y)
	return c.pool.Minus(x, y)
}

// ignoringInside is e/noise without noise at either end, as in [21] of the paper.
func (c *compiler) ignoringInside(e, noise *regex.Expr) *regex.Expr {
	pool := &c.pool
	return pool.Minus(pool.Ignore(e, noise), pool.Union(pool.Concat(noise, c.everything()), pool.Concat(c.everything(), noise)))
}

// neverBefore returns the strings in which no x is followed anywhere by a y.
func (c *compiler) neverBefore(x, y *regex.Expr) *regex.Expr {
	all := c.everything()
	return c.pool.Minus(all, c.pool.Concat(all, x, all, y, all))
}

// containing returns the strings with some, exactly one, or at most one occurrence of e.
func (c *compiler) containing(op string, e *regex.Expr) *regex.Expr {
	pool, all := &c.pool, c.everything()
	some := pool.Concat(all, e, all)
	if op == "$" {
		return some
	}
	// Two occurrences start at different places, or end at different places.
	longer := pool.Concat(e, pool.Plus(pool.Letters(c.symbols)))
	later := pool.Intersect(pool.Concat(e, all), pool.Concat(pool.Letters(c.symbols), some))
	two := pool.Concat(all, pool.Union(later, pool.Intersect(e, longer)), all)
	if op == "$." {
		return pool.Minus(some, two)
	}
	return pool.Minus(all, two)
}

// project takes one side of e, or reverses it.
func (c *compiler) project(op string, e *regex.Expr) value {
	d := c.expressions.DFA(e)
	if op == ".r" {
		return c.automaton(dfa.Reverse(c.budget, d))
	}
	return c.automaton(dfa.Project(c.budget, d, func(letter int) int {

		if op == ".u" || op == ".1" {
			return c.copyOf(c.alphabet.Pairs[letter].Upper)
		}
		return c.copyOf(c.alphabet.Pairs[letter].Lower)
	}))
}

// copyOf returns the letter that copies a symbol, or dfa.Skip for the empty string.
func (c *compiler) copyOf(symbol string) int {
	switch {
	case symbol == sparse.Epsilon:
		return dfa.Skip
	case sparse.IsWild(symbol):
		return 0
	}
	return c.letters[symbol]
}

func (c *compiler) inverse(v value) value {
	inverse := value{large: v.large}
	for _, stage := range slices.Backward(c.cascade(v)) {
		inverse.stages = append(inverse.stages, sync.OnceValue(func() *cascade.Stage { return stage().Inverse() }))
	}
	return inverse
}

// relate applies a binary operator that works on relations.
func (c *compiler) relate(n *node, left value, arg *node) value {
	right := c.stage(arg)
	switch n.op {
	case ".o.":
		return c.compose(n.place, left, right)
	case ".O.":
		return c.prefer(n.place, c.compose(n.place, left, right), left)
	case ".P.":
		return c.prefer(n.place, left, right)
	case ".p.":
		return c.inverse(c.prefer(n.place, c.inverse(left), c.inverse(right)))
	}
	role := "each side of " + n.op
	return c.cross(c.asLanguage(left, n.place, role), c.asLanguage(right, arg.place, role))
}

func (c *compiler) cross(upper, lower *regex.Expr) value {
	crosser := crosser{budget: c.budget, copies: c.alphabet.Pairs[:c.edge+1], letter: c.alphabet.Letter}
	if letters, ok := crosser.single(upper, lower); ok {
		return value{expr: c.pool.Letters(letters), relates: true}
	}
	return c.automaton(crosser.cross(c.expressions.DFA(upper), c.expressions.DFA(lower)))
}

// strings returns the automaton of a language, without the strings that hold an edge.
func (c *compiler) strings(e *regex.Expr) *dfa.DFA {
	return dfa.Minimize(c.budget, c.expressions.DFA(e).Only(c.symbols))
}

func (c *compiler) compose(at place, first, second value) value {
	stages := slices.Concat(c.cascade(first), c.cascade(second))
	if len(stages) > MaxStages {
		c.problems.Add(at.error(fmt.Sprintf("this composition has more than %d stages", MaxStages), ""))
		return value{expr: c.pool.Nothing()}
	}
	return value{stages: stages, large: first.large || second.large}
}

// prefer is priority union: second applies to the inputs for which first has no output.
func (c *compiler) prefer(at place, first, second value) value {
	if first.large || second.large {
		first = c.sparse(c.graph(first), at)
		covered := c.expression(c.onGraphs(".u", at, first))
		return c.onGraphs("|", at, first, c.compose(at, value{expr: c.pool.Minus(c.everything(), covered.expr)}, second))
	}
	first = c.expression(first)
	others := value{expr: c.pool.Minus(c.everything(), c.project(".u", first.expr).expr)}
	return value{expr: c.pool.Union(first.expr, c.expression(c.compose(at, others, second)).expr), relates: true, origin: c.origin(at)}
}
