package equiv

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// delays numbers what one transducer has written and the other not yet. Number 0 is no delay.
// A symbol is stored as its number if the first is ahead, and negated if the second is.
type delays struct {
	lists   intern.Lists
	symbols map[string]int32
	scratch []int32
}

const (
	// silence is the number of the empty string.
	silence = 0
	// diverged is the delay of two outputs that can never become equal.
	diverged = -1
)

func newDelays() *delays {
	d := &delays{symbols: map[string]int32{sparse.Epsilon: silence}}
	d.lists.ID(nil)
	return d
}

func (d *delays) symbol(text string) int32 {
	if _, ok := d.symbols[text]; !ok {
		d.symbols[text] = int32(len(d.symbols))
	}
	return d.symbols[text]
}

// sides numbers the symbols of each letter. Both wild symbols are one input.
func (d *delays) sides(g *sparse.Graph) (uppers, lowers []int32) {
	for _, pair := range g.Pairs {
		uppers, lowers = append(uppers, d.symbol(sparse.AsInput(pair.Upper))), append(lowers, d.symbol(pair.Lower))
	}
	return uppers, lowers
}

func (d *delays) length(delay int32) int { return len(d.lists.At(delay)) }

// after returns the delay once each transducer has written one more symbol, or silence.
func (d *delays) after(delay, first, second int32) int32 {
	if delay == 0 && first == second || first == silence && second == silence {
		return delay
	}
	d.scratch = append(d.scratch[:0], d.lists.At(delay)...)
	for _, symbol := range [2]int32{first, -second} {
		switch {
		case symbol == silence:
		case len(d.scratch) == 0 || (d.scratch[0] > 0) == (symbol > 0):
			d.scratch = append(d.scratch, symbol)
		case d.scratch[0] == -symbol:
			d.scratch = slices.Delete(d.scratch, 0, 1)
		default:
			return diverged
		}
	}
	return d.lists.ID(d.scratch)
}

// inputTo returns what a search read on the way to a state, followed by more.
func inputTo(reads *intern.Trail[string], state int32, more ...string) []string {
	return slices.DeleteFunc(append(reads.To(state), more...), func(symbol string) bool { return symbol == sparse.Epsilon })
}

// completer returns a function that gives a shortest input from a state of a trimmed graph to the end.
func completer(g *sparse.Graph, read func(letter int32) string) func(state int32) []string {
	ways, _ := g.Ways()
	return func(state int32) (symbols []string) {
		for ; !g.Final(state); state = ways[state].Target {
			symbols = append(symbols, read(ways[state].Letter))
		}
		return symbols
	}
}
