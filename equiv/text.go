package equiv

import (
	"cmp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

const (
	// mostSpellings caps the ways of writing the pieces of one symbol that are searched. A piece has few pairs, and most have one.
	mostSpellings = 64
	// mostLoneSymbols caps the symbols that are searched in context. Each adds a column to every rule.
	mostLoneSymbols = 64
	// textShare is the part of the state budget that one such search may spend. It proves nothing, so it must not hold up a verdict.
	textShare = 32
)

// compareTexts looks for a typed word on which the sides differ because they split it differently.
func (c *comparison) compareTexts() {
	for _, text := range c.texts {
		if len(c.differences) > candidatesPerMethod {
			return
		}
		if _, err := c.tryText(text); err != nil {
			c.unfinished = err
			return
		}
	}
	if c.lexicon != nil || slices.ContainsFunc(c.differences, func(d difference) bool { return d.awkwardness == 0 }) {
		return
	}
	for side, symbols := range c.alone {
		var unsettled []string
		for _, symbol := range symbols {
			if !slices.ContainsFunc(c.textsWith(symbol), c.differsOn) && !slices.Contains(c.respelled, symbol) {
				unsettled = append(unsettled, symbol)
			}
		}
		if len(c.differences) == 0 && len(unsettled) > 0 && c.flats[0] != nil {
			c.cramped[side] = c.searchContexts(unsettled[:min(len(unsettled), mostLoneSymbols)], c.splitters[1-side]())
		}
		// A search that was cut off would let the clock choose between two verdicts.
		if err := c.budget.Err(); err != nil && len(symbols) > 0 {
			c.unfinished = err
		}
	}
}

// textsWith returns a symbol's own text, and those in which it overlaps another symbol.
func (c *comparison) textsWith(symbol string) []string {
	texts := []string{symbol}
	for _, other := range c.relations[0].Symbols {
		texts = append(texts, cascade.Overlaps(symbol, other)...)
	}
	return texts
}

func (c *comparison) differsOn(text string) bool {
	differs, _ := c.tryText(text)
	return differs
}

// tryText lets each side split a word for itself, and records it if their outputs differ as text.
func (c *comparison) tryText(text string) (differs bool, err error) {
	b := c.budget.Fresh()
	d := difference{Counterexample: Counterexample{Input: text, At: -1}}
	var splits [2][]string
	for side, splitter := range c.splitters {
		splits[side] = splitter().Split(text)
		d.images[side] = cascade.Characters(b, c.typists[side]().Image(b, splits[side]))
	}
	side, _, differs := d.oneSided(b)
	if !differs || b.Err() != nil || !c.counts(d) {
		return false, b.Err()
	}
	d.spell("")
	if d.Symbols, d.Only = splits[0], sides[side]; !slices.Equal(splits[0], splits[1]) {
		d.RightSymbols = splits[1]
		d.cause = strings.Join(sparse.Fresh(splits[1], splits[0]), " ") + "\n" + strings.Join(sparse.Fresh(splits[0], splits[1]), " ")
	}
	c.record(d)
	return true, nil
}

// searchContexts looks for a word in which the rules tell one of the symbols from its pieces.
// The sides agree on strings of symbols, so either can be asked. It returns the first limit that ended some part of the search.
func (c *comparison) searchContexts(symbols []string, splitter *cascade.Splitter) (cramped error) {
	flat := slices.MinFunc(c.flats[:], func(x, y *cascade.Flat) int { return len(x.Pairs) - len(y.Pairs) })
	// Each way of writing the pieces of a symbol becomes a letter, beside those of the symbol itself.
	pairs := slices.Clone(flat.Pairs)
	var spellings [][]int
	for _, symbol := range symbols {
		for _, spelling := range spellingsOf(flat.Pairs, splitter.Split(symbol)) {
			written := strings.Join(sparse.Lowers(sparse.Spelled(flat.Pairs, spelling)), "")
			pairs, spellings = append(pairs, sparse.Pair{Upper: symbol, Lower: written}), append(spellings, spelling)
		}
	}
	all := dfa.Below(len(pairs))
	constraints := []cascade.Constraint{{DFA: dfa.Strings(all)}}
	for _, constraint := range flat.Constraints {
		constraint.DFA = dfa.Minimize(c.budget.Fresh(), constraint.DFA.Abbreviating(len(flat.Pairs), spellings))
		constraints = append(constraints, constraint)
	}
	theory := solve.New(pairs, constraints)
	counterparts := counterpartsOf(pairs, len(flat.Pairs), symbols)
	for _, constraint := range constraints {
		exchanged := dfa.Renamed(constraint.DFA, counterparts)
		b := c.budget.Share(textShare)
		q := solve.Query{Must: []*dfa.DFA{dfa.Minus(b, constraint.DFA, exchanged)}, About: constraint.Centre}
		for range candidatesPerGoal {
			word, found := theory.Find(b, q)
			if !found {
				break
			}
			if word = theory.Polish(q, word); c.differsOn(strings.Join(c.typable(sparse.Uppers(sparse.Spelled(pairs, word))), "")) {
				return cramped
			}
			q.Must = append(q.Must, lookalikes(b, q.Must[0], word).Complement(all))
		}
		cramped = cmp.Or(cramped, b.Err())
	}
	return cramped
}

// spellingsOf returns strings of letters that read the pieces, with at most one insertion between two of them.
func spellingsOf(pairs []sparse.Pair, pieces []string) [][]int {
	spellings := [][]int{nil}
	extended := func(upper string) (longer [][]int) {
		for _, spelling := range spellings {
			for letter, pair := range pairs {
				if pair.Upper == upper && len(longer) < mostSpellings {
					longer = append(longer, append(slices.Clip(spelling), letter))
				}
			}
		}
		return longer
	}
	for i, piece := range pieces {
		if i > 0 {
			spellings = append(spellings, extended(sparse.Epsilon)...)
		}
		spellings = extended(piece)
	}
	return spellings
}

// counterpartsOf maps each letter of the symbols to the one with the same pair among the spellings, which
// start at first, and back, or to dfa.None. Other letters are their own counterparts.
func counterpartsOf(pairs []sparse.Pair, first int, symbols []string) []int {
	counterparts, isLone := make([]int, len(pairs)), cascade.SetOf(symbols)
	for letter, pair := range pairs {
		switch {
		case !isLone[pair.Upper]:
			counterparts[letter] = letter
		case letter >= first:
			counterparts[letter] = slices.Index(pairs[:first], pair)
		case slices.Contains(pairs[first:], pair):
			counterparts[letter] = first + slices.Index(pairs[first:], pair)
		default:
			counterparts[letter] = dfa.None
		}
	}
	return counterparts
}
