package xfst

import (
	"fmt"
	"slices"
	"strings"
)

func (p *parser) pop(from int) *node {
	if len(p.stack) == 0 {
		p.refuse(from, "this statement takes a network from the stack, which is empty", "")
		return &node{op: concatNode, place: p.here(from)}
	}
	top := p.stack[len(p.stack)-1]
	p.stack = p.stack[:len(p.stack)-1]
	return top
}

// pushResult pushes what an operation makes of networks from the stack.
func (p *parser) pushResult(n *node) {
	if p.longest++; p.longest > MaxChain {
		p.refuse(n.offset, fmt.Sprintf("more than %d operations and definitions stand inside one another here", MaxChain), "")
	}
	p.stack = append(p.stack, n)
}

func (p *parser) clear(int) {
	p.line()
	p.stack, p.longest = nil, 0
}

func (p *parser) pushDefined(from int) {
	name := p.field(";")
	if name == "defined" {
		name = p.field(";")
	}
	p.line()
	p.stack = append(p.stack, p.network(name, from))
}

// network returns a reference to a definition without arguments.
func (p *parser) network(name string, from int) *node {
	if p.names[name] == nil || p.names[name].parameters != nil {
		p.refuse(from, "no network is defined as "+name, "")
		return &node{op: concatNode, place: p.here(from)}
	}
	return p.use(name, from)
}

// endStatement reads the rest of a statement that takes no argument.
func (p *parser) endStatement() {
	afterName := p.at
	if !slices.Contains([]string{"net", "stack", "st"}, p.field(";#!")) {
		p.at = afterName
	}
	if rest := strings.TrimLeft(p.rest(), " \t;"); rest != "" && !strings.ContainsAny(rest[:1], "\n#!") {
		p.refuse(p.limit-len(rest), "expected the end of the line", "this statement takes its networks from the stack")
	}
	p.line()
}

// turn is turn stack and rotate stack, which are one to foma.
func (p *parser) turn(from int) {
	p.endStatement()
	const mostAlike = 3 // up to here, swapping the ends turns the stack
	if len(p.stack) > mostAlike {
		p.problems.Add(p.here(from).dialect("foma swaps only the top and the bottom of the stack here, and hfst-xfst turns all of it", "follows foma"))
	}
	if top := len(p.stack) - 1; top > 0 {
		p.stack[0], p.stack[top] = p.stack[top], p.stack[0]
	}
}

// apply replaces so many networks of the stack by an operator on them. The top is its first operand.
func (p *parser) apply(op string, operands, from int) {
	p.endStatement()
	n := &node{op: op, place: p.here(from)}
	for range operands {
		n.args = append(n.args, p.pop(from))
	}
	p.pushResult(n)
}

func onTop(op string) command { return func(p *parser, from int) { p.apply(op, 1, from) } }

func onTwo(op string) command { return func(p *parser, from int) { p.apply(op, 2, from) } }

func onAll(op string) command {
	return func(p *parser, from int) { p.apply(op, max(len(p.stack), 1), from) }
}

func (p *parser) closeSigma(from int) {
	p.problems.Add(p.here(from).dialect("hfst-xfst refuses close sigma", "follows foma"))
	p.apply(closeNode, 1, from)
}

func (p *parser) eliminateFlag(from int) {
	feature := p.field(";")
	if p.line(); feature == "" {
		p.refuse(from, "expected the name of a feature after eliminate flag", "eliminate flags takes them all")
	}
	p.pushResult(&node{op: eliminateNode, text: feature, args: []*node{p.pop(from)}, place: p.here(from)})
}

// substitution reads the rest of `substitute … NEW for OLD`. As in foma, quotes are dropped and % escapes nothing.
func (p *parser) substitution(from int) (put, old string) {
	words := strings.Fields(p.line())
	at := slices.Index(words[min(1, len(words)):], "for") + 1
	if at == 0 || at+1 == len(words) {
		p.refuse(from, "expected what to put in, the word for, and the symbol to take out", "as in: substitute symbol x for a")
		return "", ""
	}
	if at > 1 {
		p.problems.Add(p.here(from).dialect("foma substitutes only the first of these symbols, and hfst-xfst each of them", "follows foma"))
	}
	bare := func(word string) string {
		if len(word) > len(`""`) && word[0] == '"' && word[len(word)-1] == '"' {
			return word[1 : len(word)-1]
		}
		return word
	}
	return bare(words[0]), bare(words[at+1])
}

func (p *parser) substituteSymbol(from int) {
	put, old := p.substitution(from)
	if put == "0" {
		put = ""
	}
	p.pushResult(p.renaming(p.pop(from), old, put, p.here(from)))
}

// renaming returns operand with one symbol, or the empty string, in place of another.
func (p *parser) renaming(operand *node, old, put string, at place) *node {
	symbol := p.symbol(put, at.offset)
	if symbol.op != symbolNode && symbol.op != concatNode {
		p.refuse(at.offset, "substituting "+put+" for a symbol is not supported", "")
	}
	return &node{op: renameNode, text: old, args: []*node{operand, symbol}, place: at}
}

func (p *parser) substituteDefined(from int) {
	name, old := p.substitution(from)
	p.pushResult(&node{op: spliceNode, text: old, args: []*node{p.pop(from), p.network(name, from)}, place: p.here(from)})
}
