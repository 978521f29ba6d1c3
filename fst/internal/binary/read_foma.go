package binary

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// foma's format is text in sections: properties, a numbered alphabet, and a line for each arc.
const fomaMagic = "##foma-net "

// fomaStack reads a file of foma's own. Nothing in one tells a saved stack from saved
// definitions, and `load stack` takes both, leaving the last network on top.
func (r *reader) fomaStack() {
	n, name := r.foma()
	count := 1
	for ; r.goesOn(); count++ {
		n, name = r.foma()
	}
	n.splitsByAlphabet = true
	r.add(n, "")
	if r.read.Stacked = count > 1; r.read.Stacked {
		r.assume("of the %d networks in %s only the last%s counts, as after foma's `load stack`; flookup would chain them",
			count, r.file.Name(), givenName(name))
	}
}

// givenName returns a name in brackets, unless it looks like the random number that foma makes up.
func givenName(name string) string {
	const shortestMadeUp = 6
	if _, err := strconv.ParseUint(name, 16, 32); name == "" || err == nil && len(name) >= shortestMadeUp {
		return ""
	}
	return fmt.Sprintf(" (%.40q)", name)
}

func (r *reader) foma() (n *network, name string) {
	const numericProperties = 12
	r.expectLine("##foma-net 1.0##")
	r.expectLine("##props##")
	if properties := strings.SplitN(string(r.line("the properties")), " ", numericProperties+1); len(properties) > numericProperties {
		name = properties[numericProperties]
	}
	r.expectLine("##sigma##")
	sigma := r.fomaSigma()
	n = r.newNetwork(sigma, sigma)
	r.expectLine("##states##")
	r.fomaStates(n)
	if r.sees("##cmatrix##") { // costs for approximate lookup
		for r.line("costs"); r.goesOn() && !r.sees("#"); {
			r.line("a cost")
		}
	}
	r.expectLine("##end##")
	return n, name
}

func (r *reader) line(what string) []byte { return r.until('\n', what) }

func (r *reader) expectLine(text string) {
	if line := r.line(text); string(line) != text {
		r.damaged("%s, found %.40q", text, line)
	}
}

func (r *reader) fomaSigma() (sigma symbolTable) {
	const unknown, identity = 1, 2
	for r.goesOn() && !r.sees("#") {
		line := r.line("a symbol")
		digits, spelling, found := bytes.Cut(line, []byte(" "))
		number, err := strconv.ParseUint(string(digits), 10, 31)
		switch {
		case err != nil || !found:
			r.damaged("a number and a symbol, found %.40q", line)
		case number == unknown:
			spelling = []byte(sparse.Unknown)
		case number == identity:
			spelling = []byte(sparse.Identity)
		case len(spelling) == 0: // a line end is written as it is
			r.expectLine("")
			spelling = []byte("\n")
		}
		sigma.define(&r.cursor, uint32(number), spelling)
	}
	return sigma
}

// fomaStates reads lines of the form [STATE] UPPER [LOWER] TARGET [FINAL]. STATE and FINAL come
// together, on the first line of a state. A state without arcs has -1 for its symbols and target.
func (r *reader) fomaStates(n *network) {
	const none = -1
	state, lines, highest, highestAt := none, 0, 0, r.at
	var buffer [5]int
	for ; r.fits(n); lines++ {
		columns := r.fomaColumns(buffer[:0])
		if r.err != nil || len(columns) == 5 && columns[0] == none {
			break
		}
		if last := len(columns) - 1; last >= 3 {
			if state = columns[0]; state != none && columns[last] == 1 {
				n.Accept(int32(state))
			} else if columns[last] > 1 {
				r.damaged("0 or 1 for whether the state is final, found %d", columns[last])
			}
			columns = columns[1:last]
		}
		upper, lower, target := columns[0], columns[len(columns)-2], columns[len(columns)-1]
		switch {
		case state == none:
			r.damaged("a line that names its state")
		case target != none:
			n.Arc(int32(state), n.letter(r.last, uint32(upper), uint32(lower)), int32(target))
		}
		if max(state, target) > highest {
			highest, highestAt = max(state, target), r.last
		}
	}
	// Each state has a line.
	if highest > 0 && highest >= lines {
		r.damagedAt(highestAt, "a state below %d, found %d", lines, highest)
	} else {
		n.grow(highest + 1)
	}
}

// fomaColumns appends the numbers of the next line, of which there are two to five.
func (r *reader) fomaColumns(columns []int) []int {
	const what = "an arc, as two to five numbers"
	line := r.line(what)
	for field := range bytes.SplitSeq(line, []byte(" ")) {
		number, err := strconv.ParseInt(string(field), 10, 32)
		if err != nil || number < -1 || len(columns) == 5 {
			columns = nil
			break
		}
		columns = append(columns, int(number))
	}
	if len(columns) < 2 {
		r.damaged("%s, found %.40q", what, line)
	}
	return columns
}
