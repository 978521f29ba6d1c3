package equiv

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// square returns inputs for which some output of one transducer may differ from
// some output of the other. If there are none, then for every input that both
// accept, both have one output and it is the same.
//
// It runs the two side by side on the same input, as Béal, Carton, Prieur and
// Sakarovitch (2003) do with one transducer and itself. The outputs always agree
// exactly when each useful state has one delay, which at a final state is empty.
// Wild pairs are left out: the two strangers show all that unknown symbols can.
func square(b *budget.Budget, wholes [2]*sparse.Graph) (candidates [][]string) {
	var moves intern.Pairs
	product := sideBySide(b, wholes, &moves)
	if b.Err() != nil || product.IsEmpty() {
		return nil
	}
	pairs := func(move int32) (first, second sparse.Pair) {
		x, y := moves.At(move)
		return wholes[0].Pair(sparse.Arc{Letter: x}), wholes[1].Pair(sparse.Arc{Letter: y})
	}
	read := func(move int32) string {
		first, _ := pairs(move)
		return first.Upper
	}
	lags, paths, complete := newDelays(), new(intern.Trail[string]), completer(product, read)
	writes := make([][2]int32, moves.Len())
	for move := range writes {
		first, second := pairs(int32(move))
		writes[move] = [2]int32{lags.symbol(first.Lower), lags.symbol(second.Lower)}
	}
	// Trimming has numbered the states breadth first, so they are met in order.
	delayOf := []int32{0}
	for state := int32(0); int(state) < len(delayOf) && len(candidates) < candidatesPerMethod && b.Fits(0, lags.lists.Cells()); state++ {
		if product.Final(state) && delayOf[state] != 0 {
			candidates = append(candidates, inputTo(paths, state))
		}
		for _, arc := range product.Arcs(state) {
			delay := int32(diverged)
			if delayOf[state] != diverged {
				delay = lags.after(delayOf[state], writes[arc.Letter][0], writes[arc.Letter][1])
			}
			if int(arc.Target) == len(delayOf) {
				delayOf = append(delayOf, delay)
				paths.Reach(arc.Target, state, read(arc.Letter))
			}
			if delay == diverged || delay != delayOf[arc.Target] {
				rest := complete(arc.Target)
				candidates = append(candidates, inputTo(paths, arc.Target, rest...), inputTo(paths, state, append([]string{read(arc.Letter)}, rest...)...))
			}
		}
	}
	slices.SortStableFunc(candidates, func(x, y []string) int { return len(x) - len(y) })
	return candidates
}

// sideBySide returns the trimmed product in which two transducers read the same input.
// Its letters are the numbers that moves gives to their two letters.
func sideBySide(b *budget.Budget, wholes [2]*sparse.Graph, moves *intern.Pairs) *sparse.Graph {
	symbols := newDelays()
	firstUppers, _ := symbols.sides(wholes[0])
	secondUppers, _ := symbols.sides(wholes[1])
	wild := symbols.symbol(sparse.Identity)
	reading := make([][]sparse.Arc, len(symbols.symbols))
	product := new(sparse.Graph)
	var states intern.Pairs
	states.ID(0, 0)
	for state := int32(0); int(state) < states.Len(); state++ {
		if !b.Fits(states.Len(), product.Cells()) {
			return sparse.Empty()
		}
		p, q := states.At(state)
		for _, arc := range wholes[1].Arcs(q) {
			if upper := secondUppers[arc.Letter]; upper == silence {
				product.Add(moves.ID(sparse.Free, arc.Letter), states.ID(p, arc.Target))
			} else if upper != wild {
				reading[upper] = append(reading[upper], arc)
			}
		}
		for _, arc := range wholes[0].Arcs(p) {
			if firstUppers[arc.Letter] == silence {
				product.Add(moves.ID(arc.Letter, sparse.Free), states.ID(arc.Target, q))
			}
			for _, other := range reading[firstUppers[arc.Letter]] {
				product.Add(moves.ID(arc.Letter, other.Letter), states.ID(arc.Target, other.Target))
			}
		}
		for _, arc := range wholes[1].Arcs(q) {
			reading[secondUppers[arc.Letter]] = reading[secondUppers[arc.Letter]][:0]
		}
		product.Close(wholes[0].Final(p) && wholes[1].Final(q))
	}
	return product.Trim()
}
