package xfst

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/rx"
)

const followsPaper = "follows the paper"

// warnOfEdge is for the operands of ~, - and &.
func (c *compiler) warnOfEdge(at place, operands ...*rx.Expr) {
	if !slices.ContainsFunc(operands, func(e *rx.Expr) bool { return e.Op != rx.Letters }) {
		return
	}
	for _, operand := range operands {
		operand.Walk(func(e *rx.Expr) bool {
			if e.Set.Has(c.edge) {
				c.problems.Add(at.dialect("under ~, - or &, a ? matches .#. in hfst-xfst but not in foma",
					"follows foma: ? is never the edge; keep .#. outside these operators"))
			}
			return true
		})
	}
}

// A survey finds the edge, and the wildcards that hfst-xfst lets match it.
type survey struct {
	edge     bool
	wildcard *node
	seen     map[*node]bool
}

func (s *survey) visit(n *node) {
	if s.seen[n] {
		return
	}
	s.seen[n] = true
	switch n.op {
	case ".#.":
		s.edge = true
	case nameNode:
		s.visit(n.definition.body)
	case "~", "&":
		return
	case "?":
		s.wildcard = n
	case `\`, "-":
		// A wildcard from which the edge is taken away is safe.
		inner := survey{seen: map[*node]bool{}}
		if inner.visit(n.args[len(n.args)-1]); inner.edge {
			s.edge = true
			return
		}
		if n.op == `\` {
			s.wildcard = n
		}
	}
	for _, arg := range n.args {
		s.visit(arg)
	}
}

func (c *compiler) warnOfContexts(contexts []context, restricts bool) {
	for _, context := range contexts {
		if restricts && context.isEmpty() {
			c.problems.Add(context[0].dialect("hfst-xfst takes an empty context after => to hold nowhere, and foma everywhere", "follows foma"))
		}
		for _, side := range context {
			s := survey{seen: map[*node]bool{}}
			if s.visit(side); s.wildcard != nil && (s.edge || restricts) {
				c.problems.Add(side.dialect(`in this context hfst-xfst lets ? and \ match the word's edge, and foma does not`,
					`follows foma; write [? - .#.] or \[a | .#.] for both`))
			}
		}
	}
}

func (c context) isEmpty() bool {
	return c[0].op == concatNode && c[1].op == concatNode && len(c[0].args)+len(c[1].args) == 0
}

func (c *compiler) warnOfReplacement(n *node, rules []rule) {
	warn := func(applies bool, message, reading string) {
		if applies {
			c.problems.Add(n.dialect(message, reading))
		}
	}
	some := func(test func(rule) bool) bool { return slices.ContainsFunc(rules, test) }
	oriented := func(orientation string) bool {
		return some(func(x rule) bool { return x.orientation == orientation && !x.arrow.optional })
	}
	hasOneContext, hasContexts := false, false
	for _, g := range n.groups {
		c.warnOfContexts(g.contexts, false)
		hasOneContext = hasOneContext || len(g.contexts) == 1 && !g.contexts[0].isEmpty()
		hasContexts = hasContexts || len(g.contexts) > 1
	}
	warn(len(n.groups) > 1 && hasContexts && !hasOneContext,
		"hfst-xfst ignores all contexts of a ,, list in which no rule has exactly one", followsPaper+" and foma, and obeys them")
	warn(some(func(x rule) bool { return x.arrow != rules[0].arrow }),
		"hfst-xfst refuses or misreads parallel rules with different arrows", "gives each rule its own arrow, as foma does")
	warn(oriented(`\/`) || oriented("//") && oriented(`\\`) || (oriented("//") || oriented(`\\`)) && some(hasChoice),
		"hfst-xfst loses outputs of this rule, since its contexts look at a lower side that has several", followsPaper+" and foma, and keeps them")
	warn(some(func(x rule) bool { return x.arrow.up && x.arrow.down }),
		"hfst-xfst refuses <->, and foma reads its contexts on the upper side only", "allows what both -> and <- allow")
	warn(some(func(x rule) bool {
		return !x.arrow.down && (x.inserts[lowerTape] || x.contexts[0] != surroundings{c.pool.Epsilon(), c.pool.Epsilon()})
	}), "foma reads the contexts of <- on the upper side, and hfst-xfst on the lower", "reads A <- B as the inverse of B -> A, as hfst-xfst does")
	inserts := func(x rule) bool { return x.inserts[upperTape] }
	warn(some(func(x rule) bool {
		return inserts(x) && x.sides[lowerTape].Op != rx.Letters && !isOneString(x.sides[lowerTape])
	}) ||
		some(inserts) && some(func(x rule) bool { return !inserts(x) && len(x.sides[lowerTape].Parts()) > 1 }),
		"foma may lose outputs of an insertion that has choices of different lengths, or stands beside a rule that lengthens", followsPaper+" and hfst-xfst")
}

func hasChoice(x rule) bool { return !isOneString(x.sides[lowerTape]) }

func isOneString(e *rx.Expr) bool {
	return !slices.ContainsFunc(e.Parts(), func(part *rx.Expr) bool { return part.Set.Len() != 1 })
}
