package solve

import (
	"math/bits"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

const (
	// largestOrdered is the most states for which inclusion between them is worked out. That takes quadratic time and memory.
	largestOrdered = 2000
	// cheaplyOrdered is the most for which that is done at once, if many searches will gain by it.
	cheaplyOrdered = 400
)

// A dominance says which live states of an automaton accept no more than each of them does.
// Most states of a rule differ little from its start in that, so only the differences are listed.
type dominance struct {
	belowStart []int32
	// changes has, for each state, those that are below either it or the start, but not both.
	changes [][]uint16
}

// dominanceOf returns nil if d is too large.
func dominanceOf(d *dfa.DFA) *dominance {
	n := d.States()
	if n > largestOrdered {
		return nil
	}
	words, start := (n+63)/64, uint(d.Start())
	stronger := inclusions(d, words)
	order := &dominance{changes: make([][]uint16, n)}
	for x := 1; x < n; x++ {
		if row := stronger[x*words:][:words]; row[start/64]>>(start%64)&1 != 0 {
			order.belowStart = append(order.belowStart, int32(x))
			for i := range row {
				row[i] = ^row[i]
			}
		}
	}
	eachChange := func(visit func(x, y int)) {
		for i, word := range stronger[words:] {
			for x, first := 1+i/words, 64*(i%words); word != 0; word &= word - 1 {
				if y := first + bits.TrailingZeros64(word); y < n {
					visit(x, y)
				}
			}
		}
	}
	counts, total := make([]int, n), 0
	eachChange(func(_, y int) { counts[y], total = counts[y]+1, total+1 })
	cells := make([]uint16, total)
	for y, count := range counts {
		order.changes[y], cells = cells[:0:count], cells[count:]
	}
	eachChange(func(x, y int) { order.changes[y] = append(order.changes[y], uint16(x)) }) //nolint:gosec // x is at most largestOrdered
	return order
}

// inclusions returns a row of so many words for each state, with a bit for each state that accepts all that it does.
func inclusions(d *dfa.DFA, words int) []uint64 {
	n := d.States()
	stronger, finals, all := make([]uint64, n*words), make([]uint64, words), make([]uint64, words)
	for y := range uint(n) {
		if all[y/64] |= 1 << (y % 64); d.Final(int32(y)) {
			finals[y/64] |= 1 << (y % 64)
		}
	}
	for x := range n {
		if copy(stronger[x*words:], all); d.Final(int32(x)) {
			copy(stronger[x*words:], finals)
		}
	}
	arriving, allowed := make([]uint64, n*words), make([]uint64, n*words)
	targets, column := make([]uint64, words), make([]int, n)
	// The rows are final once every class in turn has left them as they were.
	for class, quiet := 1, 0; quiet < d.Width()-1; class = class%(d.Width()-1) + 1 {
		// Row t of arriving has the states that the class leads to t from, and that of allowed those that it leads to a stronger one from.
		clear(targets)
		clear(arriving)
		for y := range uint(n) {
			t := uint(d.Row(int32(y))[class])
			column[y] = int(t) * words
			targets[t/64] |= 1 << (t % 64)
			arriving[column[y]+int(y/64)] |= 1 << (y % 64)
		}
		for w, rest := range targets {
			for ; rest != 0; rest &= rest - 1 {
				at := (64*w + bits.TrailingZeros64(rest)) * words
				unite(allowed[at:][:words], arriving, stronger[at:][:words], targets)
			}
		}
		var lost uint64
		for x := 1; x < n; x++ {
			row := stronger[x*words:][:words]
			for i, word := range allowed[column[x]:][:words] {
				lost, row[i] = lost|row[i]&^word, row[i]&word
			}
		}
		if quiet++; lost != 0 {
			quiet = 0
		}
	}
	return stronger
}

// unite makes row the union of those rows of a table that both x and y have a bit for.
func unite(row, table, x, y []uint64) {
	clear(row)
	for w := range x {
		for rest := x[w] & y[w]; rest != 0; rest &= rest - 1 {
			for i, word := range table[(64*w+bits.TrailingZeros64(rest))*len(row):][:len(row)] {
				row[i] |= word
			}
		}
	}
}

// A frontier finds, for a state of the product, another one from which every
// automaton accepts at least as much. Any word that ends the first ends the second,
// so the first need not be explored. Unusual letters mostly add obligations, and end here.
type frontier struct {
	orders []*dominance // by automaton; nil where states are not compared
	starts []int        // by automaton: its first cell in a block
	cells  int
	// blocks has a cell for each state of each automaton, and in it a bit for each of 64 nodes that is at least as strong there.
	blocks [][]uint64
	nodes  []int32
}

// These bound the time of a lookup and the memory of a frontier. The earliest nodes are the strongest.
const (
	mostRemembered = 64 * 1024
	mostCells      = 1 << 22
)

// reset starts again. The states of most guides are compared only if that costs less than the search has so far, in steps of one guide.
func (f *frontier) reset(guides []*guide, spent int) {
	f.orders, f.starts, f.cells, f.blocks, f.nodes = f.orders[:0], f.starts[:0], 0, f.blocks[:0], f.nodes[:0]
	for _, g := range guides {
		var order *dominance
		if g.worthOrdering || g.States()*g.States()*g.Width() <= spent {
			order = g.dominance()
		}
		f.orders, f.starts, f.cells = append(f.orders, order), append(f.starts, f.cells), f.cells+g.States()
	}
}

func (f *frontier) add(id int32, state []int32) {
	if len(f.nodes) == mostRemembered || len(f.blocks)*f.cells > mostCells {
		return
	}
	if len(f.nodes)%64 == 0 {
		f.addBlock()
	}
	block, bit := f.blocks[len(f.blocks)-1], uint64(1)<<(len(f.nodes)%64)
	for i, order := range f.orders {
		cells := block[f.starts[i]:]
		if order == nil {
			cells[state[i]] |= bit
			continue
		}
		for _, other := range order.changes[state[i]] {
			cells[other] ^= bit
		}
	}
	f.nodes = append(f.nodes, id)
}

// addBlock makes room for 64 nodes, which stand at the start of each automaton until they are added.
func (f *frontier) addBlock() {
	// The block of an earlier search may still be there.
	last := len(f.blocks)
	f.blocks = slices.Grow(f.blocks, 1)[:last+1]
	block := cleared(f.blocks[last], f.cells)
	f.blocks[last] = block
	for i, order := range f.orders {
		for k := 0; order != nil && k < len(order.belowStart); k++ {
			block[f.starts[i]+int(order.belowStart[k])] = ^uint64(0)
		}
	}
}

// covers reports whether some node that passes a test is at least as strong as state.
func (f *frontier) covers(state []int32, test func(id int32) bool) bool {
	return f.coversFrom(0, state, test)
}

// coversLater is covers for the nodes that were added after one.
func (f *frontier) coversLater(id int32, state []int32, test func(id int32) bool) bool {
	at, _ := slices.BinarySearch(f.nodes, id)
	return f.coversFrom(at/64, state, func(other int32) bool { return other > id && test(other) })
}

func (f *frontier) coversFrom(firstBlock int, state []int32, test func(id int32) bool) bool {
	for number, block := range f.blocks[firstBlock:] {
		first := 64 * (firstBlock + number)
		strong := ^uint64(0) >> max(first+64-len(f.nodes), 0)
		for i, start := range f.starts {
			if strong &= block[start+int(state[i])]; strong == 0 {
				break
			}
		}
		for ; strong != 0; strong &= strong - 1 {
			if test(f.nodes[first+bits.TrailingZeros64(strong)]) {
				return true
			}
		}
	}
	return false
}
