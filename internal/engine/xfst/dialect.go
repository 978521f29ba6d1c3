package xfst

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

const followsPaper = "follows the paper"

// warnOfEdge is for the operands of ~, - and &.
func (c *compiler) warnOfEdge(at place, operands ...*regex.Expr) {
	if !slices.ContainsFunc(operands, func(e *regex.Expr) bool { return e.Op != regex.Letters }) {
		return
	}
	for _, operand := range operands {
		operand.Walk(func(e *regex.Expr) bool {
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
	side     regex.Side
	edge     bool
	wildcard *node
	seen     map[visit]bool // whether the node may match nothing
}

// A visit is to a node that is exposed if it could stand at the far end of the context.
type visit struct {
	*node
	exposed bool
}

// visit reports whether n may match the empty string.
func (s *survey) visit(n *node, exposed bool) (nullable bool) {
	if known, ok := s.seen[visit{n, exposed}]; ok {
		return known
	}
	defer func() { s.seen[visit{n, exposed}] = nullable }()
	switch n.op {
	case symbolNode:
		return false
	case ".#.":
		s.edge = true
		return false
	case nameNode:
		return s.visit(n.definition.body, exposed)
	case "~", "&":
		return true
	case concatNode:
		nullable = true
		for _, arg := range regex.FromFarEnd(n.args, s.side) {
			nullable = s.visit(arg, exposed && nullable) && nullable
		}
		return nullable
	case "|":
		// Beside the edge itself, a wildcard that matches it adds nothing.
		hasEdge := slices.ContainsFunc(n.args, func(arg *node) bool { return arg.op == ".#." })
		for _, arg := range n.args {
			nullable = s.visit(arg, exposed && (!hasEdge || arg.op != "?" && arg.op != `\`)) || nullable
		}
		return nullable
	case `\`, "-":
		// A wildcard from which the edge is taken away is safe.
		inner := survey{seen: map[visit]bool{}}
		if inner.visit(n.args[len(n.args)-1], false); inner.edge {
			s.edge, exposed = true, false
		}
	}
	if exposed && (n.op == "?" || n.op == `\`) {
		s.wildcard = n
	}
	for i, arg := range n.args {
		nullable = s.visit(arg, exposed) && i == 0 || nullable
	}
	return nullable || !slices.Contains([]string{"?", `\`, "-", "+", "/"}, n.op)
}

func (c *compiler) warnOfContexts(contexts []context, restricts bool) {
	var wildcard *node
	edge := false
	for _, context := range contexts {
		if restricts && context.isEmpty() {
			c.problems.Add(context[0].dialect("hfst-xfst takes an empty context after => to hold nowhere, and foma everywhere", "follows foma"))
		}
		for i, side := range context {
			s := survey{side: regex.Side(i), seen: map[visit]bool{}}
			s.visit(side, true)
			if edge = edge || s.edge; s.wildcard != nil && (s.edge || restricts) {
				wildcard = side
				c.problems.Add(side.dialect(`in this context hfst-xfst lets ? and \ match the word's edge, and foma does not`,
					`follows foma; write [? - .#.] or \[a | .#.] for both`))
			}
		}
	}
	if restricts && edge && wildcard != nil {
		c.problems.Add(wildcard.dialect(`once a => rule names .#., foma too lets ? and \ match the word's edge`, "never does"))
	}
}

func (c context) isEmpty() bool {
	return c[0].op == concatNode && c[1].op == concatNode && len(c[0].args)+len(c[1].args) == 0
}

// warnOfReplacement names each way in which a peer would read a set of parallel rules otherwise.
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
	warn((hasOneContext || hasContexts) && some(readsUnknown),
		`hfst-xfst lets ?, \ and ~ match the word's edge in what a rule with contexts replaces`, followsPaper+" and foma; list the symbols for both")
	warn(some(func(x rule) bool { return x.arrow != rules[0].arrow }),
		"hfst-xfst refuses or misreads parallel rules with different arrows", "gives each rule its own arrow, as foma does")
	warn(oriented(`\/`) || oriented("//") && oriented(`\\`) || (oriented("//") || oriented(`\\`)) && some(hasChoice),
		"hfst-xfst loses outputs of this rule, since its contexts look at a lower side that has several", followsPaper+" and foma, and keeps them")
	warn(some(func(x rule) bool { return x.orientation == `\\` || x.orientation == `\/` }) &&
		some(func(x rule) bool { return lengthens(x) || x.sides[upperTape].Length > 1 }),
		"foma may lose outputs of a rule that reads or writes several symbols, where a right context looks at the lower side", followsPaper)
	warn(len(rules) > 1 && some(func(x rule) bool { return x.after != nil }),
		"hfst-xfst refuses or misreads markup with ... among parallel rules", "follows foma")
	warn(some(func(x rule) bool { return x.arrow.up && x.arrow.down }),
		"hfst-xfst refuses <->, and foma reads its contexts on the upper side only", "allows what both -> and <- allow")
	warn(some(func(x rule) bool {
		return !x.arrow.down && (x.inserts[lowerTape] || len(x.contexts) > 1 || x.contexts[0] != surroundings{c.pool.Epsilon(), c.pool.Epsilon()})
	}), "foma reads the contexts of <- on the upper side, and hfst-xfst on the lower", "reads A <- B as the inverse of B -> A, as hfst-xfst does")
	warn(some(insertsUnevenly) || some(inserts) && some(func(x rule) bool { return !inserts(x) && lengthens(x) }),
		"foma may lose outputs of an insertion that may be empty, has choices of different lengths, or stands beside a rule that lengthens", followsPaper+" and hfst-xfst")
	if some(func(x rule) bool { return x.arrow.directed }) {
		warn(len(n.groups) > 1, "in foma, directed rules joined by ,, do not compete for the best match", "lets them compete, as hfst-xfst does")
		warn(some(func(x rule) bool { return x.arrow.fromRight }), "foma works from the left even with ->@ and >@", "works from the right, as hfst-xfst does")
		warn(some(func(x rule) bool { return x.arrow.optional }),
			"hfst-xfst refuses an optional directed arrow, and foma leaves out some of its outputs", "may pass over any symbol, and takes the best match where it replaces")
		warn(some(inserts) && some(func(x rule) bool { return !inserts(x) }),
			"foma and hfst-xfst differ on a directed rule that also replaces the empty string", "inserts once in each gap between the matches, as foma does")
	}
}

func inserts(x rule) bool { return x.inserts[upperTape] }

func readsUnknown(x rule) (reads bool) {
	x.sides[upperTape].Walk(func(e *regex.Expr) bool {
		reads = reads || e.Set.Has(0)
		return !reads
	})
	return reads
}

func insertsUnevenly(x rule) bool {
	lower := x.sides[lowerTape]
	return inserts(x) && (lower.Nullable || lower.Op != regex.Letters && !isOneString(lower))
}

// lengthens reports whether x may write several symbols.
func lengthens(x rule) bool {
	lower := x.sides[lowerTape]
	if lower.Op == regex.Option {
		lower = lower.Args[0]
	}
	return x.after != nil || lower.Op != regex.Letters && !lower.IsEpsilon()
}

func hasChoice(x rule) bool { return !isOneString(x.sides[lowerTape]) }

func isOneString(e *regex.Expr) bool {
	return !slices.ContainsFunc(e.Parts(), func(part *regex.Expr) bool { return part.Set.Len() != 1 })
}
