package cascade

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Machine is a stage as one automaton, of which only the visited part is built.
// It is not safe for concurrent use.
type Machine struct {
	stage   *Stage
	uppers  map[string]int32 // numbers the upper symbols
	letters [][]int32        // by upper symbol
	upperOf []int32          // by letter
	product *dfa.Lazy

	asked intern.Pairs // state and upper symbol
	ends  []int32      // by entry of asked: where its moves end
	moves []sparse.Arc
	// rows counts the questions about each state until it is busy, and then says where its cells start.
	rows, cells []int32
}

// The upper symbols that every machine numbers first.
const (
	noUpper   = 0 // a known symbol that no pair reads
	wildUpper = 1
	nothing   = 2 // the upper symbol of insertions
)

// NewMachine returns the machine of a stage, for a relation with the given known symbols.
func NewMachine(stage *Stage, known []string) *Machine { return newMachine(stage, known, nil) }

// newMachine returns a machine that passes the upper symbols of supplied without reading them, as it passes insertions.
func newMachine(stage *Stage, known, supplied []string) *Machine {
	m := &Machine{stage: stage, uppers: make(map[string]int32, len(known)), letters: make([][]int32, nothing+1)}
	for _, symbol := range known {
		m.uppers[symbol] = noUpper
	}
	for _, symbol := range supplied {
		m.uppers[symbol] = nothing
	}
	m.uppers[sparse.Identity], m.uppers[sparse.Unknown], m.uppers[sparse.Epsilon] = wildUpper, wildUpper, nothing
	for letter, pair := range stage.Pairs {
		upper := m.uppers[pair.Upper]
		if upper == noUpper {
			upper = int32(len(m.letters))
			m.uppers[pair.Upper], m.letters = upper, append(m.letters, nil)
		}
		m.letters[upper], m.upperOf = append(m.letters[upper], int32(letter)), append(m.upperOf, upper)
	}
	m.Forget()
	return m
}

// Forget drops all that has been built. The states given out so far mean nothing afterwards.
func (m *Machine) Forget() {
	m.asked, m.ends, m.moves, m.rows, m.cells = intern.Pairs{}, nil, nil, nil, nil
	if m.stage.Sparse == nil {
		var automata []*dfa.DFA
		for _, constraint := range m.stage.Constraints {
			automata = append(automata, constraint.DFA)
		}
		m.product = dfa.NewLazy(automata)
	}
}

// Cells returns the size of what has been built, in 32-bit words.
func (m *Machine) Cells() int {
	cells := 6*len(m.ends) + 2*len(m.moves) + len(m.rows) + len(m.cells)
	if m.product != nil {
		cells += m.product.Cells()
	}
	return cells
}

func (m *Machine) upper(symbol string) int32 {
	if upper, known := m.uppers[symbol]; known {
		return upper
	}
	return wildUpper
}

func (m *Machine) start() int32 {
	if m.product == nil {
		return 0
	}
	return m.product.Start()
}

func (m *Machine) final(state int32) bool {
	if m.product == nil {
		return m.stage.Sparse.Final(state)
	}
	return m.product.Final(state)
}

// from returns the arcs that read an upper symbol. An arc of a sparse stage may be sparse.Free.
func (m *Machine) from(state, upper int32) []sparse.Arc {
	if len(m.letters[upper]) == 0 && m.product != nil {
		return nil
	}
	var id int32
	switch cell := m.cell(state, upper); {
	case cell != nil && *cell != 0:
		id = *cell - 1
	default:
		if id = m.asked.ID(state, upper); int(id) == len(m.ends) {
			m.build(state, upper)
			m.ends = append(m.ends, int32(len(m.moves)))
		}
		if cell != nil {
			*cell = id + 1
		}
	}
	if id == 0 {
		return slices.Clip(m.moves[:m.ends[0]])
	}
	return slices.Clip(m.moves[m.ends[id-1]:m.ends[id]])
}

// cell returns where a busy state keeps its entry of asked, plus one, or nil if
// the state is not busy. A row of its own spares the cache misses of the hash table.
func (m *Machine) cell(state, upper int32) *int32 {
	const busy = 64
	if missing := int(state) + 1 - len(m.rows); missing > 0 {
		m.rows = append(m.rows, make([]int32, missing)...)
	}
	row := &m.rows[state]
	if *row < busy {
		if *row++; *row < busy {
			return nil
		}
		*row += int32(len(m.cells))
		m.cells = append(m.cells, make([]int32, len(m.letters))...)
	}
	return &m.cells[*row-busy+upper]
}

func (m *Machine) build(state, upper int32) {
	if m.product == nil {
		for _, arc := range m.stage.Sparse.Arcs(state) {
			if arc.Letter == sparse.Free && upper == nothing || arc.Letter != sparse.Free && m.upperOf[arc.Letter] == upper {
				m.moves = append(m.moves, arc)
			}
		}
		return
	}
	for _, letter := range m.letters[upper] {
		if target := m.product.Step(state, int(letter)); target != dfa.Dead {
			m.moves = append(m.moves, sparse.Arc{Letter: letter, Target: target})
		}
	}
}
