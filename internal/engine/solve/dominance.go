package solve

import (
	"math/bits"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// largestOrdered is the most states for which inclusion between them is worked out. That takes quadratic time.
const largestOrdered = 400

// weaker returns, for each state of d, the states that accept no more than it does, itself among them. It returns nil if d is too large.
func weaker(d *dfa.DFA) [][]int32 {
	n := d.States()
	if n > largestOrdered {
		return nil
	}
	// Row x of stronger has a bit for each state that may still accept all that x does.
	words := (n + 63) / 64
	stronger, arriving := make([]uint64, n*words), make([]uint64, n*words)
	for x := range n {
		for y := range n {
			if !d.Final(int32(x)) || d.Final(int32(y)) {
				stronger[x*words+y/64] |= 1 << (y % 64)
			}
		}
	}
	allowed, isTarget := make([]uint64, n*words), make([]bool, n)
	var targets []int
	for changed := true; changed; {
		changed = false
		for class := 1; class < d.Width(); class++ {
			// Row t of arriving has the states that the class leads to t from, and that of allowed those that it leads to a stronger one from.
			targets = targets[:0]
			for y := range n {
				t := int(d.Row(int32(y))[class])
				if !isTarget[t] {
					isTarget[t], targets = true, append(targets, t)
					clear(arriving[t*words:][:words])
				}
				arriving[t*words+y/64] |= 1 << (y % 64)
			}
			for _, t := range targets {
				row := allowed[t*words:][:words]
				clear(row)
				for _, u := range targets {
					if stronger[t*words+u/64]>>(u%64)&1 != 0 {
						for i, bits := range arriving[u*words:][:words] {
							row[i] |= bits
						}
					}
				}
				isTarget[t] = false
			}
			for x := 1; x < n; x++ {
				row := stronger[x*words:][:words]
				for i, bits := range allowed[int(d.Row(int32(x))[class])*words:][:words] {
					changed, row[i] = changed || row[i]&^bits != 0, row[i]&bits
				}
			}
		}
	}
	lists := make([][]int32, n)
	for x := 1; x < n; x++ {
		for i, rest := range stronger[x*words:][:words] {
			for ; rest != 0; rest &= rest - 1 {
				y := 64*i + bits.TrailingZeros64(rest)
				lists[y] = append(lists[y], int32(x))
			}
		}
	}
	return lists
}

// A frontier finds, for a state of the product, an earlier one from which every
// automaton accepts at least as much. Any word that ends the first ends the second,
// so the first need not be explored. Unusual letters mostly add obligations, and end here.
type frontier struct {
	weaker [][][]int32 // by automaton
	starts []int       // by automaton: its first cell in a block
	cells  int
	// blocks has a cell for each state of each automaton, and in it a bit for each of 64 nodes that is at least as strong there.
	blocks []uint64
	nodes  []int32
}

// These bound the time of a lookup and the memory of a frontier. The earliest nodes are the strongest.
const (
	mostRemembered = 64 * 1024
	mostCells      = 1 << 22
)

// reset starts again. The states of a guide are compared only if that costs less than the search has so far, in steps of one guide.
func (f *frontier) reset(guides []*guide, spent int) {
	f.weaker, f.starts, f.cells, f.blocks, f.nodes = f.weaker[:0], f.starts[:0], 0, f.blocks[:0], f.nodes[:0]
	for _, g := range guides {
		var lists [][]int32
		if g.shared || g.States()*g.States()*g.Width() <= spent {
			lists = g.weaker()
		}
		f.weaker, f.starts, f.cells = append(f.weaker, lists), append(f.starts, f.cells), f.cells+g.States()
	}
}

func (f *frontier) add(id int32, state []int32) {
	if len(f.nodes) == mostRemembered || len(f.blocks) > mostCells {
		return
	}
	if len(f.nodes)%64 == 0 {
		f.blocks = append(f.blocks, make([]uint64, f.cells)...)
	}
	block, bit := f.blocks[len(f.blocks)-f.cells:], uint64(1)<<(len(f.nodes)%64)
	for i, lists := range f.weaker {
		cells := block[f.starts[i]:]
		if cells[state[i]] |= bit; lists == nil {
			continue
		}
		for _, other := range lists[state[i]] {
			cells[other] |= bit
		}
	}
	f.nodes = append(f.nodes, id)
}

// covers reports whether some node that passes a test is at least as strong as state.
func (f *frontier) covers(state []int32, test func(id int32) bool) bool {
	for at := 0; at < len(f.blocks); at += f.cells {
		block, strong := f.blocks[at:], ^uint64(0)
		for i, start := range f.starts {
			if strong &= block[start+int(state[i])]; strong == 0 {
				break
			}
		}
		for ; strong != 0; strong &= strong - 1 {
			if test(f.nodes[at/f.cells*64+bits.TrailingZeros64(strong)]) {
				return true
			}
		}
	}
	return false
}
