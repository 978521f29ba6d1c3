package binary

import (
	"fmt"
	"math"
)

// OpenFst's vector format is a header, up to two tables of symbols, and the states in order.
// A state is a final weight, a 64-bit count and that many arcs. An arc is two labels, a weight and a target.
const (
	openFstMagic     = "\xd6\xfd\xb2\x7e"
	symbolTableMagic = "\x74\xfb\xb2\x7e"

	hasInputSymbols, hasOutputSymbols = 1, 2

	openFstStateSize, openFstArcSize = 12, 16
	noStart                          = math.MaxUint64
)

func (r *reader) openFst() *network {
	r.expect(openFstMagic, "an OpenFst header")
	layout, arcType := r.counted("the type of the transducer"), r.counted("the type of its arcs")
	if string(layout) != "vector" || string(arcType) != "standard" && string(arcType) != "log" {
		r.refuse(fmt.Sprintf("the file is an OpenFst transducer of the type %.40q with arcs of the type %.40q, which cannot be read", layout, arcType),
			"only the type vector is read, with standard or log arcs")
	}
	r.uint32("a version")
	has := r.uint32("flags")
	r.uint64("properties")
	start, startAt := r.uint64("the start state"), r.last
	states := r.uint64("the number of states")
	r.uint64("the number of arcs")
	if start >= states && start != noStart {
		r.damagedAt(startAt, "a start state below %d, found %d", states, start)
	}
	if has&hasInputSymbols == 0 {
		r.refuse("the file is an OpenFst transducer without a table of symbols", "compile it with --keep_isymbols and --keep_osymbols")
	}
	upper := r.openFstSymbols()
	lower := upper // HFST writes one table for both sides
	if has&hasOutputSymbols != 0 {
		lower = r.openFstSymbols()
	}
	n := r.newNetwork(upper, lower)
	if r.holds(states, openFstStateSize, "states") {
		r.openFstStates(n, uint32(states), start)
	}
	return n
}

// counted takes a string that follows its length.
func (r *reader) counted(what string) []byte {
	return r.entries(uint64(r.uint32(what)), 1, "bytes of text")
}

func (r *reader) openFstSymbols() (table symbolTable) {
	const smallestEntry = 12
	r.expect(symbolTableMagic, "a table of symbols")
	r.counted("the name of the table")
	r.uint64("the next free number")
	count := r.uint64("the number of symbols")
	for r.holds(count, smallestEntry, "symbols"); count > 0 && r.err == nil; count-- {
		spelling := r.counted("a symbol")
		number := r.uint64("the number of a symbol")
		if number > math.MaxInt32 {
			r.damaged("the number of a symbol, found %d", number)
		}
		table.define(&r.cursor, uint32(number), spelling)
	}
	return table
}

func (r *reader) openFstStates(n *network, states uint32, start uint64) {
	// The start changes places with state 0. If there is none, it is a new state that leads nowhere.
	if n.grow(int(states)); start == noStart {
		start = uint64(states)
		n.grow(int(states) + 1)
	}
	renumbered := func(state uint32) int32 {
		switch state {
		case uint32(start):
			return 0
		case 0:
			return int32(start)
		}
		return int32(state)
	}
	for state := uint32(0); state < states && r.fits(n); state++ {
		if r.uint32("a final weight"); r.err == nil {
			n.accept(renumbered(state), r.weightAt(r.last))
		}
		r.entries(r.uint64("the number of a state's arcs"), openFstArcSize, "arcs")
		for at := r.last; at < r.at && r.fits(n); at += openFstArcSize {
			arc := r.data[at:]
			letter, target := n.letter(at, littleEndian.Uint32(arc), littleEndian.Uint32(arc[4:])), littleEndian.Uint32(arc[12:])
			if target >= states {
				r.damagedAt(at+12, "a state below %d, found %d", states, target)
			}
			n.Arc(renumbered(state), letter, n.Weighed(r.weightAt(at+8), renumbered(target)))
		}
	}
}
