package sparse

import (
	"slices"
	"strconv"
	"strings"
)

// A weight is an arc of its own, which reads a made-up symbol and writes nothing. So composition and minimisation
// carry it along like a tag, and only readers and writers know of it. No file can spell the symbol, since it has a NUL.
const weightPrefix = "\x00weight "

// Weighing returns the pair of an arc that adds a weight to a path.
func Weighing(weight float32) Pair {
	return Pair{Upper: weightPrefix + strconv.FormatFloat(float64(weight), 'g', -1, 32)}
}

// Weight returns the weight that a pair stands for, if it stands for one.
func Weight(p Pair) (weight float32, ok bool) {
	text, ok := strings.CutPrefix(p.Upper, weightPrefix)
	if !ok {
		return 0, false
	}
	value, err := strconv.ParseFloat(text, 32)
	return float32(value), err == nil
}

func isWeight(p Pair) bool { return strings.HasPrefix(p.Upper, weightPrefix) }

// IsWeighted reports whether g has the pair of a weight.
func (g *Graph) IsWeighted() bool { return slices.ContainsFunc(g.Pairs, isWeight) }

// Unweighted returns g with Free arcs in place of its weights.
func (g *Graph) Unweighted() *Graph {
	if !g.IsWeighted() {
		return g
	}
	return g.Relabel(func(p Pair) Pair {
		if isWeight(p) {
			return Pair{}
		}
		return p
	})
}

// Weighed returns a state from which only a weight leads to another, or that other if the weight is 0.
func (b *Builder) Weighed(weight float32, to int32) int32 {
	if weight == 0 {
		return to
	}
	from := b.State()
	b.PairArc(from, Weighing(weight), to)
	return from
}

// AcceptWeighed makes a state final at some weight.
func (b *Builder) AcceptWeighed(state int32, weight float32) {
	if weight != 0 {
		end := b.State()
		b.PairArc(state, Weighing(weight), end)
		state = end
	}
	b.Accept(state)
}
