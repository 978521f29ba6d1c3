package att

import (
	"bufio"
	"io"
	"slices"
	"strconv"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

const bufferSize = 64 << 10

// Write writes g as AT&T text. Several transducers in a file need a line "--" between them.
//
// The format has no alphabet, so a known symbol that no arc names would come
// back as unknown, and match the wild arcs of g. Each such symbol gets an arc
// to a dead state.
func Write(w io.Writer, g sparse.Weighted, known []string) error {
	out, err := newWriter(w, onlyUsed(g.Pairs, usedLetters(g.Graph).Has), known, g.States())
	if err != nil {
		return err
	}
	var states []byte
	for state := range int32(g.States()) {
		arcs := g.Arcs(state)
		for i, arc := range arcs {
			// In a rule, most arcs lead where the one before does.
			if i == 0 || arc.Target != arcs[i-1].Target {
				states = appendStates(states[:0], state, arc.Target)
			}
			out.lines = withWeight(append(append(out.lines, states...), out.labels[arc.Letter+1]...), g.ArcWeight(state, i))
		}
		if err := out.endState(state, g.Final(state), g.FinalWeight(state)); err != nil {
			return err
		}
	}
	return out.to.Flush()
}

// WriteAutomaton is Write for a minimal automaton over pairs. As a graph, a real rule may take hundreds of megabytes.
func WriteAutomaton(w io.Writer, d *dfa.DFA, pairs []sparse.Pair, known []string) error {
	if d.IsEmpty() {
		return Write(w, sparse.Weighted{Graph: sparse.Empty()}, known)
	}
	out, err := newWriter(w, onlyUsed(pairs, d.Letters().Has), known, d.States()-1)
	if err != nil {
		return err
	}
	states := make([][]byte, d.Width()) // by class
	// The text has no number for dfa.Dead.
	for state := int32(1); int(state) < d.States(); state++ {
		row := d.Row(state)
		for class, target := range row {
			if class > 0 && target == row[class-1] {
				states[class] = append(states[class][:0], states[class-1]...)
			} else if target != dfa.Dead {
				states[class] = appendStates(states[class][:0], state-1, target-1)
			}
		}
		for letter, label := range out.labels[1:] {
			if class := d.Class(letter); row[class] != dfa.Dead {
				out.lines = append(append(out.lines, states[class]...), label...)
			}
		}
		if err := out.endState(state-1, d.Final(state), 0); err != nil {
			return err
		}
	}
	return out.to.Flush()
}

// A writer writes one transducer, state by state.
type writer struct {
	to *bufio.Writer
	// lines are those of the present state.
	lines []byte
	// labels has the end of each line, by letter plus one, so that Free comes first.
	labels [][]byte
	// deadEnds are the arcs for the symbols that no other names.
	deadEnds []byte
}

func newWriter(w io.Writer, pairs []sparse.Pair, known []string, states int) (*writer, error) {
	out, text := &writer{to: bufio.NewWriterSize(w, bufferSize), labels: make([][]byte, 0, 1+len(pairs))}, make([]byte, 0, 8*len(pairs))
	for _, pair := range slices.Concat([]sparse.Pair{{}}, pairs, unnamedSymbols(pairs, known)) {
		upper, err := spell(pair.Upper)
		if err != nil {
			return nil, err
		}
		lower, err := spell(pair.Lower)
		if err != nil {
			return nil, err
		}
		from := len(text)
		if text = append(append(append(append(append(text, '\t'), upper...), '\t'), lower...), '\n'); len(out.labels) <= len(pairs) {
			out.labels = append(out.labels, text[from:])
		} else {
			out.deadEnds = append(appendStates(out.deadEnds, 0, int32(states)), text[from:]...)
		}
	}
	return out, nil
}

func appendStates(text []byte, from, to int32) []byte {
	return strconv.AppendInt(append(strconv.AppendInt(text, int64(from), 10), '\t'), int64(to), 10)
}

// endState writes the lines of a state, with what follows its arcs.
func (w *writer) endState(state int32, final bool, weight float32) error {
	if state == 0 {
		w.lines = append(w.lines, w.deadEnds...)
	}
	if final {
		w.lines = withWeight(append(strconv.AppendInt(w.lines, int64(state), 10), '\n'), weight)
	}
	if state == 0 && len(w.lines) == 0 {
		// The empty relation must still be recognisable, and start at state 0.
		w.lines = append(appendStates(w.lines, 0, 0), w.labels[0]...)
	}
	_, err := w.to.Write(w.lines)
	w.lines = w.lines[:0]
	return err
}

// withWeight adds a column to the last of some lines, unless the weight is 0.
func withWeight(lines []byte, weight float32) []byte {
	if weight == 0 {
		return lines
	}
	lines[len(lines)-1] = '\t'
	return append(strconv.AppendFloat(lines, float64(weight), 'f', -1, 32), '\n')
}

func usedLetters(g *sparse.Graph) dfa.Set {
	used := make([]bool, len(g.Pairs)+1)
	for state := range int32(g.States()) {
		for _, arc := range g.Arcs(state) {
			used[arc.Letter+1] = true
		}
	}
	return dfa.SetWhere(len(g.Pairs), func(letter int) bool { return used[letter+1] })
}

// onlyUsed returns some pairs, with the empty pair for each that no arc carries.
func onlyUsed(all []sparse.Pair, isUsed func(letter int) bool) []sparse.Pair {
	pairs := make([]sparse.Pair, len(all))
	for letter, pair := range all {
		if isUsed(letter) {
			pairs[letter] = pair
		}
	}
	return pairs
}

// unnamedSymbols returns a copying pair for each known symbol that pairs lack, if any pair is wild.
func unnamedSymbols(pairs []sparse.Pair, known []string) (unnamed []sparse.Pair) {
	named := make(map[string]bool, len(known))
	named[sparse.Epsilon] = true
	for _, pair := range pairs {
		named[pair.Upper] = true
		if pair.Lower != pair.Upper { // most pairs copy, and need hashing only once
			named[pair.Lower] = true
		}
	}
	if !named[sparse.Identity] && !named[sparse.Unknown] {
		return nil
	}
	for _, symbol := range known {
		if !named[symbol] && !sparse.IsWild(symbol) {
			named[symbol], unnamed = true, append(unnamed, sparse.Same(symbol))
		}
	}
	return unnamed
}
