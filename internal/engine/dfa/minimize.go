package dfa

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

const (
	multiplier = 0x9E3779B97F4A7C15
	// mostSweeps ends Moore's algorithm, which needs a sweep for each letter of a long chain. Rules need under 20.
	mostSweeps = 48
)

// Minimize returns the canonical automaton of d's language: fewest states,
// fewest classes, both numbered in order of discovery. Two languages are equal
// exactly when their canonical automata are Equal.
//
// This is Moore's algorithm on hashed rows. The automata of rules are wide and
// shallow, so a few sweeps over the table beat Hopcroft's bookkeeping.
func Minimize(b *budget.Budget, d *DFA) *DFA {
	m, _ := minimizers.Get().(*minimizer)
	defer minimizers.Put(m)
	// Rows or columns with different hashes do differ, so a collision can only merge too
	// much. The exact check notices that, and another seed gets it right.
	for seed := uint64(1); b.Err() == nil; seed++ {
		if m.load(d); m.refine(b, seed) && m.isCongruence() && m.mergeColumns(seed) && b.Err() == nil {
			return m.quotient(d)
		}
	}
	return Nothing()
}

var minimizers = sync.Pool{New: func() any { return new(minimizer) }}

// A minimizer holds the reachable part of an automaton, and a partition of its states.
type minimizer struct {
	columns []int32 // the classes of the original that some letter has
	next    []int32
	final   []bool
	start   int32

	block   []int32 // by state
	blocks  int
	scratch []int32
	// sizes counts the states of each block.
	sizes   []int32
	weights []uint64
	hashes  intern.Pairs
	// merged has the class of each column in the result, and kept the first column of each class but 0.
	merged, kept []int32
}

func (m *minimizer) row(state int32) []int32 {
	return m.next[int(state)*len(m.columns):][:len(m.columns)]
}

func resized[T any](cells []T, n int) []T {
	cells = slices.Grow(cells[:0], n)[:n]
	clear(cells)
	return cells
}

func (m *minimizer) load(d *DFA) {
	m.scratch = resized(m.scratch, d.width)
	m.columns = m.columns[:0]
	for _, class := range d.class {
		if class != 0 && m.scratch[class] == 0 {
			m.scratch[class] = 1
			m.columns = append(m.columns, class)
		}
	}
	// Number has each state's new one plus one, or 0 until it is reached.
	number, order := resized(m.block, d.States()), append(m.scratch[:0], Dead)
	if number[Dead], m.start = 1, Dead; d.start != Dead {
		order, number[d.start], m.start = append(order, d.start), 2, 1
	}
	columns := m.columns
	m.next, m.final = slices.Grow(m.next[:0], d.States()*len(columns)), m.final[:0]
	for i := 0; i < len(order); i++ {
		from, to := d.Row(order[i]), m.next[i*len(columns):(i+1)*len(columns)]
		m.final = append(m.final, d.final[order[i]])
		for column, class := range columns {
			target := from[class]
			if number[target] == 0 {
				order = append(order, target)
				number[target] = int32(len(order))
			}
			to[column] = number[target] - 1
		}
	}
	m.next, m.block, m.scratch = m.next[:len(order)*len(columns)], number, order
}

// refine splits blocks until no row hash tells two states of a block apart.
func (m *minimizer) refine(b *budget.Budget, seed uint64) bool {
	states := len(m.final)
	m.weights = m.weights[:0]
	for range len(m.columns) + 1 {
		seed = (seed ^ seed>>31 + multiplier) * multiplier
		m.weights = append(m.weights, seed^seed>>29)
	}
	own, weights := m.weights[0], m.weights[1:]
	m.block, m.scratch, m.blocks = resized(m.block, states), resized(m.scratch, states), 1
	for state, final := range m.final {
		if final {
			m.block[state], m.blocks = 1, 2
		}
	}
	for round := 0; b.Err() == nil; round++ {
		if round == mostSweeps {
			return m.refineDeep(b)
		}
		m.hashes.Reset()
		block := m.block
		m.sizes = resized(m.sizes, m.blocks)
		for _, number := range block {
			m.sizes[number]++
		}
		for state := range int32(states) {
			hash := own * uint64(block[state])
			// A state that is alone in its block stays so, and most soon are.
			if m.sizes[block[state]] > 1 {
				hash += weighted(m.row(state), block, weights)
			}
			m.scratch[state] = m.hashes.ID(int32(hash>>32), int32(hash))
		}
		m.block, m.scratch = m.scratch, m.block
		stable := m.hashes.Len() <= m.blocks || m.hashes.Len() == states
		if m.blocks = m.hashes.Len(); stable {
			return true
		}
	}
	return false
}

// weighted returns the weighted sum of the blocks that a row leads to. On its own, its loop keeps all in registers.
//
//go:noinline
func weighted(row, block []int32, weights []uint64) (sum uint64) {
	for column, weight := range weights[:len(row)] {
		sum += weight * uint64(block[row[column]])
	}
	return sum
}

// refineDeep finds the blocks in time that does not depend on the automaton's depth.
func (m *minimizer) refineDeep(b *budget.Budget) bool {
	var complete sparse.Graph
	for state, final := range m.final {
		for column, target := range m.row(int32(state)) {
			complete.Add(int32(column), target)
		}
		complete.Close(final)
	}
	m.hashes.Reset()
	for state, block := range sparse.Blocks(b, &complete) {
		m.block[state] = m.hashes.ID(0, block)
	}
	return b.Err() == nil
}

// isCongruence checks the partition without hashes, and leaves the first state of each block in scratch.
func (m *minimizer) isCongruence() bool {
	m.scratch = m.scratch[:0]
	for state, block := range m.block {
		if int(block) == len(m.scratch) {
			m.scratch = append(m.scratch, int32(state))
			continue
		}
		first := m.scratch[block]
		if m.final[first] != m.final[state] {
			return false
		}
		model := m.row(first)
		for column, target := range m.row(int32(state)) {
			if m.block[target] != m.block[model[column]] {
				return false
			}
		}
	}
	return true
}

// mergeColumns replaces the rows of the states by one for each block, and finds the columns that are equal in them. It fails if their hashes collide.
func (m *minimizer) mergeColumns(seed uint64) bool {
	hashes, factor := resized(m.weights, len(m.columns)), multiplier*(2*seed-1)
	// No block has a higher number than its first state, so no row is written over before it is read.
	for block, state := range m.scratch {
		from, to := m.row(state), m.row(int32(block))
		for column := range to {
			to[column] = m.block[from[column]]
			hashes[column] = (bits.RotateLeft64(hashes[column], 23) + uint64(to[column])) * factor
		}
	}
	m.next = m.next[:len(m.scratch)*len(m.columns)]
	m.hashes.Reset()
	m.hashes.ID(0, 0)
	m.merged, m.kept = m.merged[:0], m.kept[:0]
	for column, hash := range hashes {
		class := m.hashes.ID(int32(hash>>32), int32(hash))
		if m.merged = append(m.merged, class); int(class) > len(m.kept) {
			m.kept = append(m.kept, int32(column))
			continue
		}
		for at := 0; at < len(m.next); at += len(m.columns) {
			if target := m.next[at+column]; class == 0 && target != Dead || class > 0 && target != m.next[at+int(m.kept[class-1])] {
				return false
			}
		}
	}
	return true
}

// quotient builds the result. The states were loaded breadth first, so the
// blocks, numbered by their first states, are in canonical order already.
func (m *minimizer) quotient(d *DFA) *DFA {
	firsts := m.scratch
	result := &DFA{width: 1 + len(m.kept), start: m.block[m.start], final: make([]bool, len(firsts))}
	result.next = make([]int32, len(firsts)*result.width)
	for block, state := range firsts {
		result.final[block] = m.final[state]
		from, to := m.row(int32(block)), result.next[block*result.width+1:]
		for class, column := range m.kept {
			to[class] = from[column]
		}
	}
	merged, same := make([]int32, d.width), true
	for column, class := range m.columns {
		merged[class], same = m.merged[column], same && m.merged[column] == class
	}
	letters := len(d.class)
	for letters > 0 && merged[d.class[letters-1]] == 0 {
		letters--
	}
	// A result may be kept for long, so it shares no map that has much room to spare.
	if result.class = d.class[:letters:letters]; !same || cap(d.class) > letters+letters/8 {
		result.class = make([]int32, letters)
		for letter, class := range d.class[:letters] {
			result.class[letter] = merged[class]
		}
	}
	return result
}
