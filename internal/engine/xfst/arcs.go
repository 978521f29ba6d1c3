package xfst

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// rewriteArcs applies an operation that goes through a network arc by arc.
func (c *compiler) rewriteArcs(n *node) value {
	v, own := c.stage(n.args[0]), c.ownAlphabet(n.args[0])
	removed := slices.DeleteFunc(slices.Clone(own), func(symbol string) bool { return !n.removes(symbol) })
	if n.op != twoSidedNode && n.op != closeNode && len(removed) == 0 {
		if n.text != "" {
			c.problems.Add(n.file.Warning(n.offset, n.text+" does not occur in the network, so this changes nothing", ""))
		}
		return v
	}
	g, large := c.graph(v), v.large
	switch n.op {
	case renameNode:
		g = forgetting(g.Relabel(renamer(n.text, n.args[1].text)), sparse.Fresh([]string{n.args[1].text}, removed))
	case spliceNode:
		put := c.stage(n.args[1])
		g, large = c.spliced(n, g, put), large || put.large
	case eliminateNode:
		// As in foma, the flags of each side must agree among themselves.
		g = inverted(flags.Obey(c.budget, inverted(flags.Obey(c.budget, g, removed)), removed))
		g = forgetting(flags.Erase(g, removed), removed)
	case twoSidedNode:
		g = c.rebuilt(g, addTwoSided)
	case closeNode:
		isOwn := cascade.SetOf(own)
		g = c.keeping(g, func(symbol string) bool { return isOwn[symbol] || symbol == sparse.Epsilon })
	}
	if large {
		return c.sparse(g, n.place)
	}
	return c.dense(g)
}

// ownAlphabet returns the symbols that the network of n knows. It has arcs for the script's others
// only by way of wildcards, which must not be rewritten. The argument of a function may hold any.
func (c *compiler) ownAlphabet(n *node) []string {
	const visitsPerStep = 16 // looking at a node is far cheaper than evaluating it
	var own []string
	visits, unbound := 0, false
	called := map[*node]bool{} // the nodes of functions that n calls, whose arguments are in n too
	walk(n, func(part *node, _ bool) {
		visits, own = visits+1, append(own, part.ownSymbols()...)
		if part.op == nameNode && len(part.args) > 0 && !called[part.definition.body] {
			walk(part.definition.body, func(inner *node, _ bool) { visits, called[inner] = visits+1, true })
		}
		unbound = unbound || part.op == parameterNode && !called[part]
	})
	if c.steps += visits / visitsPerStep; unbound {
		return c.known[:len(c.known)-1]
	}
	return sparse.Fresh(nil, own)
}

// removes reports whether a substitution or an elimination takes a symbol off the arcs.
func (n *node) removes(symbol string) bool {
	if n.op != eliminateNode {
		return symbol == n.text
	}
	if !flags.Is(symbol) {
		return false
	}
	feature, _, _ := strings.Cut(symbol[len("@P."):len(symbol)-1], ".")
	return n.text == "" || n.text == feature
}

func renamer(old, put string) func(sparse.Pair) sparse.Pair {
	return func(p sparse.Pair) sparse.Pair {
		if p.Upper == old {
			p.Upper = put
		}
		if p.Lower == old {
			p.Lower = put
		}
		return p
	}
}

// forgetting lets the wildcards of g cover symbols that have left its alphabet.
func forgetting(g *sparse.Graph, symbols []string) *sparse.Graph {
	return g.Knowing(nil, symbols).Relabel(func(p sparse.Pair) sparse.Pair { return p })
}

// spliced returns g with a network in place of each arc that copies the symbol of n.
// Where only one side has the symbol, the network's upper side is crossed with the other, as in foma.
func (c *compiler) spliced(n *node, g *sparse.Graph, put value) *sparse.Graph {
	pieces := map[sparse.Pair]*sparse.Graph{sparse.Same(n.text): c.graph(put)}
	side := func(symbol string) *regex.Expr {
		switch symbol {
		case n.text:
			return c.project(".u", c.expression(put).expr).expr
		case sparse.Epsilon:
			return c.pool.Epsilon()
		}
		return c.pool.Letters(dfa.SetOf(c.copyOf(symbol)))
	}
	return c.rebuilt(g, func(builder *sparse.Builder, from int32, pair sparse.Pair, to int32) {
		if pair.Upper != n.text && pair.Lower != n.text {
			builder.PairArc(from, pair, to)
			return
		}
		if pieces[pair] == nil {
			c.problems.Add(n.dialect("hfst-xfst refuses to substitute for "+n.text+", which stands on only one side of an arc", "follows foma"))
			pieces[pair] = c.graph(c.cross(side(pair.Upper), side(pair.Lower)))
		}
		builder.Embed(from, pieces[pair], to)
	})
}

// addTwoSided adds an arc, or two if a flag must be copied apart from the other side's symbol.
func addTwoSided(builder *sparse.Builder, from int32, pair sparse.Pair, to int32) {
	first, second := sparse.Pair{Upper: pair.Upper}, sparse.Pair{Lower: pair.Lower}
	if pair.IsCopy() || !flags.Is(pair.Upper) && !flags.Is(pair.Lower) {
		builder.PairArc(from, pair, to)
		return
	}
	if flags.Is(pair.Upper) {
		first = sparse.Same(pair.Upper)
	}
	if flags.Is(pair.Lower) {
		second = sparse.Same(pair.Lower)
	}
	between := builder.State()
	builder.PairArc(from, first, between)
	builder.PairArc(between, second, to)
}
