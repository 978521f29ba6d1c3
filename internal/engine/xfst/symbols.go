package xfst

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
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
	s.result.walk(map[*node]bool{}, func(n *node) {
		if n.op == symbolNode {
			mentions[n.text]++
		}
	})
	return slices.DeleteFunc(slices.Clone(s.symbols), func(symbol string) bool { return mentions[symbol] == 0 }), mentions
}

// walk visits n and all that it is made of, once each.
func (n *node) walk(seen map[*node]bool, visit func(*node)) {
	if n == nil || seen[n] {
		return
	}
	seen[n] = true
	visit(n)
	parts, contexts := slices.Clone(n.args), slices.Clone(n.contexts)
	if n.definition != nil {
		parts = append(parts, n.definition.body)
	}
	for _, g := range n.groups {
		for _, m := range g.mappings {
			parts = append(parts, m.upper, m.lower, m.after)
		}
		contexts = append(contexts, g.contexts...)
	}
	for _, context := range contexts {
		parts = append(parts, context[:]...)
	}
	for _, part := range parts {
		part.walk(seen, visit)
	}
}

// warnOfSplitting names the symbols that r never reads, though it reads their letters.
func (c *compiler) warnOfSplitting(script *Script, r *cascade.Cascade) {
	for _, symbol := range r.Swallowers() {
		c.problems.Add(script.result.dialect("foma splits words by "+symbol+" too, which this script never reads, so there a word with those letters has no output",
			"splits words by the symbols that are read, as hfst-lookup does"))
	}
}
