package equiv

import (
	"cmp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A difference is a counterexample that has been replayed.
type difference struct {
	Counterexample
	// images accept the outputs of each side.
	images [2]*sparse.Graph
	// cause is equal for differences that one edit would mend.
	cause string
	// awkwardness is above zero if the input, typed as one word, would be split
	// otherwise, or the outputs differ only in where symbols end.
	awkwardness int
}

// replay runs an input through both sides, stage by stage, and compares all their outputs.
func (c *comparison) replay(b *budget.Budget, input []string) (d difference, differs bool) {
	input = c.typable(input)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for side, replayer := range c.replayers {
		d.images[side] = replayer().Image(b, input)
	}
	if _, _, differs = d.oneSided(b); !differs || b.Err() != nil || !c.counts(d) {
		return d, false
	}
	d.Symbols, d.Input, d.At = input, strings.Join(input, ""), -1
	if d.spell(""); slices.Equal(d.Left.Words, d.Right.Words) && !d.Left.Cut && !d.Right.Cut {
		d.spell(" ")
		d.awkwardness += 2
	}
	for _, splitter := range c.splitters {
		if c.lexicon == nil && !slices.Equal(splitter().Split(d.Input), input) {
			d.awkwardness |= 1
		}
	}
	return d, true
}

// typable returns the input of a path as a word: without hidden flags, and with a stranger for each unknown symbol.
func (c *comparison) typable(input []string) (word []string) {
	for _, symbol := range input {
		if sparse.IsWild(symbol) {
			word = append(word, c.strangers[0])
		} else if !slices.Contains(c.hidden, symbol) {
			word = append(word, symbol)
		}
	}
	return word
}

// counts reports whether the input of a difference is in the domain.
func (c *comparison) counts(d difference) bool {
	return c.domain == bothSides || !d.images[c.domain].IsEmpty()
}

func (d *difference) spell(separator string) {
	for side, outputs := range []*fst.Outputs{&d.Left, &d.Right} {
		outputs.Words, outputs.Cut = cascade.Spell(d.images[side], separator)
	}
}

// oneSided returns a shortest output that only one side has.
func (d *difference) oneSided(b *budget.Budget) (side int, output []string, found bool) {
	for side := range d.images {
		if path, found := sparse.Beyond(b, d.images[side], d.images[1-side]); found {
			return side, sparse.Lowers(path), true
		}
	}
	return 0, nil, false
}

func (c *comparison) record(d difference) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.differences = append(c.differences, d)
}

// try replays an input, and records it if the sides differ on it.
func (c *comparison) try(input []string) bool {
	b := c.budget.Fresh()
	d, differs := c.replay(b, input)
	if differs {
		c.record(c.explain(b, d))
	}
	return differs
}

// counterexamples returns the shortest difference for each cause.
func (c *comparison) counterexamples(most int) []Counterexample {
	slices.SortFunc(c.differences, func(x, y difference) int {
		return cmp.Or(x.awkwardness-y.awkwardness, len(x.Symbols)-len(y.Symbols), len(y.Blamed)-len(x.Blamed),
			slices.Compare(x.Symbols, y.Symbols), cmp.Compare(x.Only, y.Only), cmp.Compare(x.cause, y.cause), x.At-y.At,
			slices.CompareFunc(x.Pairs, y.Pairs, func(p, q fst.Pair) int { return cmp.Or(cmp.Compare(p.Upper, q.Upper), cmp.Compare(p.Lower, q.Lower)) }))
	})
	var chosen []Counterexample
	causes, inputs := map[string]bool{}, map[string]bool{}
	for _, d := range c.differences {
		if !causes[d.cause] && !inputs[d.Input] && len(chosen) < most {
			if c.lexicon != nil && d.RightSymbols == nil {
				d.Analysis, _, _ = c.lexicon.Analysis(c.budget.Context(), d.Symbols)
			}
			chosen = append(chosen, d.Counterexample)
		}
		causes[d.cause], inputs[d.Input] = true, true
	}
	slices.SortStableFunc(chosen, func(x, y Counterexample) int { return len(x.Symbols) - len(y.Symbols) })
	return chosen
}
