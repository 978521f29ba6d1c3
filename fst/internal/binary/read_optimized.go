package binary

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// HFST's optimized lookup has a header, the symbols with those of the input side first, and two tables.
//
// A transition is two symbols, a target, and perhaps a weight. A state with few arcs lies in the table of
// transitions: one entry that says whether it is final, and then its arcs, up to an entry without a symbol.
//
// An entry of the index is a symbol and a target. The other states lie there, interleaved, the start at 0.
// Entry i says whether state i is final. If entry i+1+s has the symbol s, it points to the arcs of state i
// that read s. Flag diacritics are filed under the empty string.
const (
	indexEntrySize, transitionSize, weightSize = 6, 8, 4

	noSymbol = math.MaxUint16
	noTarget = math.MaxUint32
	// inTransitions is added to a target that lies in the table of transitions.
	inTransitions = 1 << 31
)

// A lookupTable is a transducer in that format, whose states are being visited from the start.
type lookupTable struct {
	*reader
	network *network

	indexAt, transitionsAt int
	indices, transitions   uint32
	weighted               bool
	isFlag                 []bool // by symbol
	// unlisted has the known letters that lookup takes for unknown ones, since they are not of the input side.
	unlisted []string

	// firstEntry and nextEntry chain the entries of each state of the index. They end in 0.
	firstEntry, nextEntry []uint32
	// numbers has one more than the number of each state that has been met: those of the index, then the others.
	numbers []int32
	// taken marks the transitions that have been made arcs. None belongs to two states.
	taken   []bool
	pending []uint32
	// misreads means that a wild arc reads an unlisted letter.
	misreads bool
}

func (r *reader) optimized() *network {
	const countsSize, otherPropertiesSize = 8, 32
	t := lookupTable{reader: r}
	inputs, symbols := r.uint16("the number of input symbols"), r.uint16("the number of symbols")
	if inputs > symbols {
		r.damaged("at least %d symbols, found %d", inputs, symbols)
	}
	t.indices, t.transitions = r.uint32("the size of the index"), r.uint32("the number of transitions")
	r.fixed(countsSize, "the numbers of states and arcs")
	t.weighted = r.uint32("whether there are weights") != 0
	r.fixed(otherPropertiesSize, "properties")
	t.readSymbols(inputs, symbols)
	t.indexAt = r.at
	r.entries(uint64(t.indices), indexEntrySize, "entries of the index")
	t.transitionsAt = r.at
	r.entries(uint64(t.transitions), t.transitionSize(), "transitions")
	if r.err == nil {
		t.visit()
	}
	if t.misreads {
		r.assume("? in %s also reads the letters of its alphabet that no arc reads, as in hfst-lookup", r.file.Name())
	}
	return t.network
}

func (t *lookupTable) readSymbols(inputs, symbols uint16) {
	var table symbolTable
	for number := uint16(0); number < symbols && t.err == nil; number++ {
		table.define(&t.cursor, uint32(number), t.until(0, "a symbol"))
		symbol := table.inOrder[number]
		if t.isFlag = append(t.isFlag, flags.Is(symbol)); number >= inputs && utf8.RuneCountInString(symbol) == 1 {
			t.unlisted = append(t.unlisted, symbol)
		}
	}
	if slices.Contains(table.inOrder, "@PMATCH_ENTRY@") {
		t.refuse("the file is a pattern matcher from hfst-pmatch2fst, which cannot be read", "give the analyser that it was built from")
	}
	t.network = t.newNetwork(table, table)
}

func (t *lookupTable) transitionSize() int {
	if t.weighted {
		return transitionSize + weightSize
	}
	return transitionSize
}

func (t *lookupTable) entry(i uint32) (offset int, symbol uint16, target uint32) {
	offset = t.indexAt + int(i)*indexEntrySize
	return offset, littleEndian.Uint16(t.data[offset:]), littleEndian.Uint32(t.data[offset+2:])
}

func (t *lookupTable) transition(i uint32) (offset int, upper, lower uint16, target uint32) {
	offset = t.transitionsAt + int(i)*t.transitionSize()
	return offset, littleEndian.Uint16(t.data[offset:]), littleEndian.Uint16(t.data[offset+2:]), littleEndian.Uint32(t.data[offset+4:])
}

func (t *lookupTable) weight(offset int) float32 {
	if !t.weighted {
		return 0
	}
	return t.weightAt(offset)
}

func (t *lookupTable) visit() {
	if t.indices == 0 {
		t.damagedAt(t.indexAt, "an index with a start state")
		return
	}
	t.firstEntry, t.nextEntry = make([]uint32, t.indices), make([]uint32, t.indices)
	for i := t.indices - 1; i > 0; i-- {
		if _, symbol, _ := t.entry(i); symbol != noSymbol && uint32(symbol) < i {
			state := i - 1 - uint32(symbol)
			t.firstEntry[state], t.nextEntry[i] = i, t.firstEntry[state]
		}
	}
	t.numbers, t.taken = make([]int32, t.indices+t.transitions), make([]bool, t.transitions)
	t.numbers[0], t.pending = 1, []uint32{0}
	for ; len(t.pending) > 0 && t.fits(t.network); t.pending = t.pending[1:] {
		if place := t.pending[0]; place < t.indices {
			t.indexedState(t.numbers[place]-1, place)
		} else {
			t.plainState(t.numbers[place]-1, place-t.indices)
		}
	}
}

// state returns the state that a target names, and sees to it that it is visited.
func (t *lookupTable) state(offset int, target uint32) int32 {
	place := target
	switch {
	case target < t.indices:
	case target >= inTransitions && target-inTransitions < t.transitions:
		place = target - inTransitions + t.indices
	default:
		t.damagedAt(offset, "a target within the tables, found %d", target)
		return 0
	}
	if t.numbers[place] == 0 {
		t.numbers[place], t.pending = t.network.State()+1, append(t.pending, place)
	}
	return t.numbers[place] - 1
}

func (t *lookupTable) indexedState(state int32, at uint32) {
	if offset, symbol, target := t.entry(at); symbol == noSymbol && target != noTarget {
		t.network.accept(state, t.weight(offset+2))
	}
	for i := t.firstEntry[at]; i != 0 && t.err == nil; i = t.nextEntry[i] {
		offset, symbol, target := t.entry(i)
		if target < inTransitions || target-inTransitions >= t.transitions {
			t.damagedAt(offset+2, "the place of a transition, found %d", target)
			return
		}
		t.arcs(state, target-inTransitions, func(upper uint16) bool { return t.filedUnder(upper) == symbol })
	}
}

func (t *lookupTable) filedUnder(symbol uint16) uint16 {
	if int(symbol) < len(t.isFlag) && t.isFlag[symbol] {
		return 0
	}
	return symbol
}

func (t *lookupTable) plainState(state int32, at uint32) {
	switch offset, upper, lower, target := t.transition(at); {
	case upper != noSymbol || lower != noSymbol:
		t.damagedAt(offset, "the start of a state")
	case target == 1:
		t.network.accept(state, t.weight(offset+transitionSize))
	}
	t.arcs(state, at+1, func(upper uint16) bool { return upper != noSymbol })
}

// arcs gives a state the transitions from one on, for as long as they belong to it.
func (t *lookupTable) arcs(state int32, from uint32, belongs func(upper uint16) bool) {
	n := t.network
	for i := from; i < t.transitions && t.fits(n); i++ {
		offset, upper, lower, target := t.transition(i)
		if !belongs(upper) {
			return
		}
		if t.taken[i] {
			t.damagedAt(offset, "a transition that belongs to one state")
		}
		t.taken[i] = true
		letter, to := n.letter(offset, uint32(upper), uint32(lower)), n.Weighed(t.weight(offset+transitionSize), t.state(offset+4, target))
		if n.Arc(state, letter, to); letter != sparse.Free && sparse.IsWild(n.Pairs[letter].Upper) {
			t.readUnlisted(state, n.Pairs[letter], to)
		}
	}
}

// readUnlisted adds arcs for the unlisted letters beside a wild arc.
func (t *lookupTable) readUnlisted(from int32, wild sparse.Pair, to int32) {
	for _, symbol := range t.unlisted {
		pair := sparse.Pair{Upper: symbol, Lower: wild.Lower}
		if wild.Upper == sparse.Identity {
			pair.Lower = symbol
		}
		t.network.PairArc(from, pair, to)
		t.misreads = true
	}
}
