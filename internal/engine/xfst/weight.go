package xfst

import (
	"slices"
	"strconv"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// weighed reads the ::weight after an operand. Only a lexicon keeps it.
func (p *parser) weighed(operand *node) *node {
	at := p.here(p.token.from)
	weight, _ := strconv.ParseFloat(p.token.text[len("::"):], 32) // the scanner took only a number
	if p.advance(); p.lexc == nil {
		p.problems.Add(at.dialect("hfst-xfst keeps this weight, and foma refuses it", "drops it"))
		return operand
	}
	p.deeper()
	return &node{op: concatNode, args: []*node{operand}, weight: float32(weight), place: operand.place}
}

// weightless are the operators that take no notice of an arc which is only a weight.
var weightless = []string{symbolNode, nameNode, concatNode, "|", "*", "+", "^", "[", "(", ":"}

// withWeights returns an expression of lexc with its weights as arcs, or as it is if some operator would see those.
func (p *parser) withWeights(root *node, from int) *node {
	weighted, keeps := false, true
	walk(root, func(n *node, _ bool) {
		weighted, keeps = weighted || n.weight != 0, keeps && slices.Contains(weightless, n.op)
		if n.op == ":" {
			for _, side := range n.args {
				walk(side, func(n *node, _ bool) { keeps = keeps && n.weight == 0 })
			}
		}
	})
	if weighted && !keeps {
		p.lexc.warn(from, "the weights in this expression are left out", `only those in unions, repetitions and sequences of symbols are kept; the entry can have "weight: 1" as its gloss`)
	}
	if !weighted || !keeps {
		return root
	}
	return p.spellWeights(root, map[*node]*node{})
}

func (p *parser) spellWeights(n *node, done map[*node]*node) *node {
	if n.op == nameNode {
		return p.spellWeights(n.definition.body, done)
	}
	if done[n] != nil {
		return done[n]
	}
	spelled := *n
	spelled.args = make([]*node, len(n.args))
	for i, arg := range n.args {
		spelled.args[i] = p.spellWeights(arg, done)
	}
	if n.weight != 0 {
		sides := []*node{{op: symbolNode, text: sparse.Weighing(n.weight).Upper, place: n.place}, {op: concatNode, place: n.place}}
		spelled.args = append(spelled.args, &node{op: ":", args: sides, place: n.place})
	}
	done[n] = &spelled
	return &spelled
}
