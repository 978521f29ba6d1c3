package equiv

import (
	"errors"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// An Assumption is something that a verdict takes for granted, or leaves out.
type Assumption struct {
	// Text is a clause. If there are Symbols, it leads up to them.
	Text    string
	Symbols []string
}

// String returns the clause with its symbols.
func (a Assumption) String() string {
	if len(a.Symbols) == 0 {
		return a.Text
	}
	return a.Text + ": " + strings.Join(a.Symbols, " ")
}

// assumptions lists what the verdict rests on. A counterexample stands whatever was left out of the search.
func (c *comparison) assumptions(verdict Verdict) (all []Assumption) {
	about := func(text string, symbols []string) {
		if len(symbols) > 0 {
			all = append(all, Assumption{text, slices.Sorted(slices.Values(symbols))})
		}
	}
	if c.lexicon != nil {
		all = append(all, Assumption{Text: "only the words of " + c.lexicon.Name() + " count"})
	}
	if c.domain != bothSides {
		all = append(all, Assumption{Text: "only words that have an output in " + c.name(c.domain) + " count"})
	}
	for _, text := range sparse.Fresh(nil, slices.Concat(c.given[0].Assumed, c.given[1].Assumed)) {
		all = append(all, Assumption{Text: text})
	}
	about("flag diacritics that a rule names are symbols of the word, as when a lexicon comes first", c.seen)
	if verdict == Different {
		return all
	}
	about("lookup goes from input to output, since these flag diacritics stand on one side of a pair", c.oneSidedFlags())
	if c.lexicon == nil {
		about("no word holds a mark of the script", c.marks)
		for side, symbols := range c.alone {
			about("no typed word holds what only "+c.name(side)+" reads as one symbol (a search of such words "+searchEnding(c.cramped[side])+")", symbols)
		}
	}
	return all
}

func searchEnding(cramped error) string {
	switch {
	case cramped == nil:
		return "found no difference"
	case errors.Is(cramped, budget.ErrMemory):
		return "ran out of budget; --max-memory allows more"
	}
	return "ran out of budget; --max-states allows more"
}

func (c *comparison) name(side int) string {
	if name := c.given[side].Name; name != "" && name != c.given[1-side].Name {
		return name
	}
	return "the " + string(sides[side]) + " side"
}

// oneSidedFlags returns the flags that lookup would obey in one direction only.
func (c *comparison) oneSidedFlags() (found []string) {
	hidden := cascade.SetOf(c.hidden)
	for _, r := range c.given {
		for _, stage := range r.Stages {
			for _, pair := range stage.Pairs {
				if len(hidden) > 0 && !pair.IsCopy() {
					found = append(found, slices.DeleteFunc([]string{pair.Upper, pair.Lower}, func(symbol string) bool { return !hidden[symbol] })...)
				}
			}
		}
	}
	return sparse.Fresh(nil, found)
}
