package xfst

import (
	"slices"
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// file returns a network that was read from a file, as one sparse stage.
func (c *compiler) file(n *node) value {
	origin, symbols := c.origin(n.place), c.known[:len(c.known)-1]
	return value{large: true, stages: []func() *cascade.Stage{sync.OnceValue(func() *cascade.Stage {
		g := n.network.Graph
		if slices.Contains(g.Pairs, sparse.Same(sparse.Unknown)) && !c.budget.Fits(2, cellsPerPair*len(symbols)*len(symbols)) {
			g = sparse.Empty()
		}
		return cascade.SparseStage(g.Knowing(n.network.Symbols, symbols), origin)
	})}}
}

// graph returns v as one minimal transducer.
func (c *compiler) graph(v value) *sparse.Graph {
	if !v.large {
		d := c.expressions.DFA(c.expression(v).expr)
		return cascade.Sparsify(c.budget, d, slices.Clip(c.alphabet.Pairs))
	}
	stages := c.build(v)
	// Rules are composed onto the lexicon, from either side: their own product may be out of reach.
	first := slices.IndexFunc(stages, func(s *cascade.Stage) bool { return s.Sparse != nil })
	g := (&cascade.Cascade{Symbols: c.known, Stages: stages[first:]}).Graph(c.budget)
	if first == 0 {
		return g
	}
	before := cascade.Cascade{Symbols: c.known, Stages: append(stages[:first], cascade.SparseStage(g, stages[first].Origin))}
	return inverted(before.Inverse().Graph(c.budget))
}

func inverted(g *sparse.Graph) *sparse.Graph { return g.Relabel(sparse.Pair.Inverse) }

// sparse returns the value of a graph that may be large.
func (c *compiler) sparse(g *sparse.Graph, at place) value {
	// A pair without an arc would still bear on how words are split.
	used := c.keeping(g.Trim(), func(string) bool { return true })
	stage := cascade.SparseStage(sparse.Minimize(c.budget, used), c.origin(at))
	stage.Minimal = true
	return value{large: true, stages: []func() *cascade.Stage{func() *cascade.Stage { return stage }}}
}

// dense returns a graph as an expression.
func (c *compiler) dense(g *sparse.Graph) value {
	return c.automaton(cascade.Densify(c.budget, g, func(letter int32) int { return c.alphabet.Letter(g.Pairs[letter]) }))
}

// rebuilt returns the states of g, with whatever arc adds in place of each arc that has a pair.
func (c *compiler) rebuilt(g *sparse.Graph, arc func(builder *sparse.Builder, from int32, pair sparse.Pair, to int32)) *sparse.Graph {
	var builder sparse.Builder
	for builder.States() < g.States() {
		builder.State()
	}
	for state := range int32(g.States()) {
		for _, old := range g.Arcs(state) {
			if old.Letter == sparse.Free {
				builder.Arc(state, sparse.Free, old.Target)
			} else if arc(&builder, state, g.Pair(old), old.Target); builder.States() > g.States() && !c.budget.Fits(builder.States(), builder.Cells()) {
				return sparse.Empty()
			}
		}
		if g.Final(state) {
			builder.Accept(state)
		}
	}
	return builder.Graph()
}

// keeping returns g with only the arcs both of whose symbols pass a test.
func (c *compiler) keeping(g *sparse.Graph, keeps func(symbol string) bool) *sparse.Graph {
	return c.rebuilt(g, func(builder *sparse.Builder, from int32, pair sparse.Pair, to int32) {
		if keeps(pair.Upper) && keeps(pair.Lower) {
			builder.PairArc(from, pair, to)
		}
	})
}

// onGraphs applies one of the graphOperators.
func (c *compiler) onGraphs(op string, at place, operands ...value) value {
	graphs, cells := make([]*sparse.Graph, len(operands)), 0
	for i, operand := range operands {
		graphs[i] = c.graph(operand)
		if cells += graphs[i].Cells(); !c.budget.Fits(0, cells) {
			return value{expr: c.pool.Nothing()}
		}
	}
	return c.sparse(graphOperators[op](c.budget, graphs), at)
}

// graphOperators are the operators that keep a lexicon sparse. Their operands are minimal.
var graphOperators = map[string]func(b *budget.Budget, operands []*sparse.Graph) *sparse.Graph{
	"|": alternatives(false, false), "(": alternatives(true, false), "+": alternatives(false, true), "*": alternatives(true, true),
	".u": upperSide, ".1": upperSide, ".l": lowerSide, ".2": lowerSide,
	concatNode: concatenation, "-": difference, "&": intersection,
}

func alternatives(optional, repeated bool) func(*budget.Budget, []*sparse.Graph) *sparse.Graph {
	return func(_ *budget.Budget, operands []*sparse.Graph) *sparse.Graph {
		var builder sparse.Builder
		end := builder.State()
		builder.Accept(end)
		for _, g := range operands {
			builder.Embed(0, g, end)
		}
		if optional {
			builder.Accept(0)
		}
		if repeated {
			builder.Arc(end, sparse.Free, 0)
		}
		return builder.Graph()
	}
}

func upperSide(b *budget.Budget, operands []*sparse.Graph) *sparse.Graph {
	return cascade.Upper(b, operands[0])
}

func lowerSide(b *budget.Budget, operands []*sparse.Graph) *sparse.Graph {
	return cascade.Lower(b, operands[0])
}

func concatenation(_ *budget.Budget, operands []*sparse.Graph) *sparse.Graph {
	var builder sparse.Builder
	at := int32(0)
	for _, g := range operands {
		next := builder.State()
		builder.Embed(at, g, next)
		at = next
	}
	builder.Accept(at)
	return builder.Graph()
}

func difference(b *budget.Budget, operands []*sparse.Graph) *sparse.Graph {
	g := operands[0]
	for _, other := range operands[1:] {
		g = sparse.Without(b, g, other)
	}
	return g
}

func intersection(b *budget.Budget, operands []*sparse.Graph) *sparse.Graph {
	g := operands[0]
	for _, other := range operands[1:] {
		g = sparse.Without(b, g, sparse.Minimize(b, sparse.Without(b, g, other)))
	}
	return g
}
