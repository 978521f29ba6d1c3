package xfst

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// marks returns the symbols with a MarkSign that r never puts out, and either writes somewhere, or
// refuses as input after a use elsewhere. One that is named only to be refused is a tag like any other.
func (c *compiler) marks(r *cascade.Cascade, mentions map[string]int) []string {
	if !slices.ContainsFunc(r.Symbols, isMarkLike) {
		return nil
	}
	written, inputs, outputs := map[string]bool{}, cascade.SetOf(r.Inputs()), cascade.SetOf(r.Inverse().Inputs())
	for letter := range c.replacements.And(c.symbols).All() {
		written[c.copies[letter].Lower] = true
	}
	for _, stage := range r.Stages {
		for _, pair := range stage.Pairs {
			if !pair.IsCopy() {
				written[pair.Lower] = true
			}
		}
	}
	for _, pair := range c.alphabet.Pairs[c.edge:] {
		mentions[pair.Upper]++
	}
	return slices.DeleteFunc(slices.Clone(r.Symbols), func(symbol string) bool {
		isReserved := !inputs[symbol] && mentions[symbol] > 1
		return !isMarkLike(symbol) || !written[symbol] && !isReserved || outputs[symbol]
	})
}

func isMarkLike(symbol string) bool {
	before, after, _ := strings.Cut(symbol, MarkSign)
	return before != "" && after != ""
}

// MarkSign is in the name of every mark: a symbol that a script writes and spells out again, such as "a→e".
const MarkSign = "→"

// usedSymbols returns the symbols that the script's network knows, and how often it names each.
// Those of a definition that it does without do not split words.
func (s *Script) usedSymbols() (symbols []string, mentions map[string]int) {
	mentions = map[string]int{}
	seen := map[*node]bool{}
	var imported []string
	walk(s.result, func(n *node, _ bool) {
		if own := n.ownSymbols(); len(own) > 0 && !seen[n] {
			seen[n] = true
			for _, symbol := range own {
				if mentions[symbol]++; mentions[symbol] == 1 && n.op == fileNode {
					imported = append(imported, symbol)
				}
			}
		}
	})
	symbols = slices.DeleteFunc(slices.Clone(s.symbols), func(symbol string) bool { return mentions[symbol] == 0 })
	return append(symbols, sparse.Fresh(symbols, imported)...), mentions
}

// warnOfSplitting names the symbols that r never reads, though it reads their letters.
func (c *compiler) warnOfSplitting(script *Script, r *cascade.Cascade) {
	for _, symbol := range r.Swallowers() {
		c.problems.Add(script.result.dialect("foma splits words by "+symbol+" too, which this script never reads, so there a word with those letters has no output",
			"splits words by the symbols that are read, as hfst-lookup does"))
	}
}

const edge = ".#."

// settleEdges makes a symbol of each quoted .#. that no context uses. To the
// peers quotes change nothing: .#. is the edge in a context, and a symbol elsewhere.
func (r *reading) settleEdges() {
	var edges []*node
	inContext := map[*node]bool{}
	walk(r.result, func(n *node, within bool) {
		if n.op == edge && n.text != "" {
			edges, inContext[n] = append(edges, n), inContext[n] || within
		}
	})
	for _, n := range edges {
		if inContext[n] {
			continue
		}
		if n.op = symbolNode; r.known[edge] == (place{}) {
			r.known[edge], r.symbols = n.place, append(r.symbols, edge)
		}
	}
}

// walk visits the nodes that root uses, through names too. Each comes at most twice:
// within a context and outside. An argument counts as within, since it may end up there.
func walk(root *node, visit func(n *node, inContext bool)) {
	type use struct {
		*node
		inContext bool
	}
	seen := map[use]bool{}
	var enter func(inContext bool, nodes ...*node)
	enter = func(inContext bool, nodes ...*node) {
		for _, n := range nodes {
			if n == nil || seen[use{n, inContext}] {
				continue
			}
			seen[use{n, inContext}] = true
			visit(n, inContext)
			if enter(inContext || n.op == nameNode, n.args...); n.op == nameNode {
				enter(inContext, n.definition.body)
			}
			for _, g := range append(slices.Clip(n.groups), group{contexts: n.contexts}) {
				for _, m := range g.mappings {
					enter(inContext, m.upper, m.lower, m.after)
				}
				for _, c := range g.contexts {
					enter(true, c[:]...)
				}
			}
		}
	}
	enter(false, root)
}
