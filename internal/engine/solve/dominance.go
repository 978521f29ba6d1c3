package solve

import (
	"math/bits"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// largestOrdered is the most states for which inclusion between them is worked out. That takes quadratic time.
const largestOrdered = 400

// weaker returns, for each state of d, the states that accept no more than it does, itself among them.
func weaker(d *dfa.DFA) [][]int32 {
	n := d.States()
	lists := make([][]int32, n)
	if n > largestOrdered {
		for state := range lists {
			lists[state] = []int32{int32(state)}
		}
		return lists
	}
	exceeds := make([]bool, n*n) // at x*n+y: x accepts something that y does not
	for x := range n {
		for y := range n {
			exceeds[x*n+y] = d.Final(int32(x)) && !d.Final(int32(y))
		}
	}
	for changed := true; changed; {
		changed = false
		for x := n - 1; x > 0; x-- {
			xRow := d.Row(int32(x))
			for y := range n {
				if x == y || exceeds[x*n+y] {
					continue
				}
				for class, target := range d.Row(int32(y)) {
					if exceeds[int(xRow[class])*n+int(target)] {
						exceeds[x*n+y], changed = true, true
						break
					}
				}
			}
		}
	}
	for y := range n {
		for x := 1; x < n; x++ {
			if !exceeds[x*n+y] {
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
	mostRemembered = 64 * 64
	mostCells      = 1 << 22
)

func (f *frontier) reset(guides []*guide) {
	f.weaker, f.starts, f.cells, f.blocks, f.nodes = f.weaker[:0], f.starts[:0], 0, f.blocks[:0], f.nodes[:0]
	for _, g := range guides {
		f.weaker, f.starts, f.cells = append(f.weaker, g.weaker()), append(f.starts, f.cells), f.cells+g.States()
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
