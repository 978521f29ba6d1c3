package equiv

import (
	"slices"
	"strings"
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// newComparison settles what the inputs are: which symbols they may hold, and which words.
func newComparison(b *budget.Budget, given [2]*cascade.Cascade, options Options) *comparison {
	c := &comparison{budget: b, shelf: new(solve.Shelf), given: given, relations: given, lexicon: options.Lexicon, domain: slices.Index(sides[:], options.Domain)}
	for side, r := range given {
		c.splitters[side] = sync.OnceValue(r.Splitter)
	}
	var words *cascade.Cascade
	typed := c.lexicon == nil
	if c.lexicon == nil {
		c.showFlags()
	} else {
		var fed []*cascade.Cascade
		words, fed, typed = c.lexicon.Feeding(engine.Key{}, b, given[:]...)
		c.relations = [2]*cascade.Cascade(fed)
	}
	c.hidden = sparse.Fresh(nil, slices.Concat(c.relations[0].Flags, c.relations[1].Flags))

	symbols := cascade.SymbolsOf(c.relations[:])
	if words != nil {
		symbols = append(symbols, words.Symbols...)
	}
	if c.findMarks(words); typed {
		c.findLoneSymbols()
	}
	for side, lone := range c.alone {
		for _, symbol := range lone {
			symbols = append(symbols, c.splitters[1-side]().Split(symbol)...)
		}
	}
	c.strangers = cascade.Strangers(symbols, 2)
	symbols = append(symbols, c.strangers...)
	if words != nil {
		c.words = words.Acceptor(sparse.Fresh(c.hidden, symbols))
		c.setTextsAside()
	}
	for side, r := range c.relations {
		// No wildcard stands for a flag of the other side, since no word holds one.
		wider := r.Refusing(c.hidden).Knowing(symbols).Unmarked()
		wider.Marks = slices.Concat(c.marks, c.respelled)
		c.relations[side], c.replayers[side], c.typists[side] = wider, sync.OnceValue(wider.Replayer), sync.OnceValue(r.Replayer)
	}
	return c
}

// showFlags makes symbols of the flags that rules look for, for the other side too.
func (c *comparison) showFlags() {
	for _, r := range c.given {
		c.seen = append(c.seen, sparse.Fresh(slices.Concat(r.Flags, c.seen), flags.Among(r.Symbols))...)
	}
	for side, r := range c.relations {
		c.relations[side] = r.Seeing(c.seen).Skipping(c.seen)
	}
}

// findMarks lists the marks of either side that are no true symbol to the other, nor to the lexicon.
func (c *comparison) findMarks(words *cascade.Cascade) {
	genuine := slices.Concat(c.given[0].Genuine(), c.given[1].Genuine())
	if words != nil {
		genuine = append(genuine, words.Symbols...)
	}
	c.marks = sparse.Fresh(genuine, slices.Concat(c.given[0].Marks, c.given[1].Marks))
}

// findLoneSymbols lists the symbols that only one side finds in a typed word.
//
// A script that takes a symbol apart at once reads it only because foma would find it in a
// word. If the other side only writes that symbol, it is no input to either.
func (c *comparison) findLoneSymbols() {
	inputs := [2][]string{c.given[0].Inputs(), c.given[1].Inputs()}
	for side, r := range c.given {
		other := c.given[1-side]
		spellings := sync.OnceValue(func() map[string][]string { return r.Spellings(c.budget) })
		changes := func(symbol string) bool {
			spelling, known := spellings()[symbol]
			return known && !slices.Equal(spelling, []string{symbol})
		}
		for _, symbol := range sparse.Fresh(inputs[1-side], inputs[side]) {
			if !cascade.IsLong(symbol) || flags.Is(symbol) {
				continue
			}
			c.alone[side] = append(c.alone[side], symbol)
			if pieces := c.splitters[1-side]().Split(symbol); c.lexicon == nil && slices.Contains(other.Symbols, symbol) &&
				slices.Equal(spellings()[symbol], pieces) && !slices.ContainsFunc(pieces, changes) {
				c.respelled = append(c.respelled, symbol)
			}
		}
	}
}

// setTextsAside moves the words of a list that the sides split differently from words to texts.
func (c *comparison) setTextsAside() {
	if len(c.alone[0])+len(c.alone[1]) == 0 {
		return
	}
	var alike sparse.Builder
	end := alike.State()
	alike.Accept(end)
	for path := range c.words.ShortestFirst() {
		if !c.budget.Fits(0, alike.Cells()) {
			return
		}
		text := strings.Join(sparse.Uppers(sparse.Spelled(c.words.Pairs, path)), "")
		if symbols := c.splitters[0]().Split(text); slices.Equal(symbols, c.splitters[1]().Split(text)) {
			alike.Embed(0, cascade.Line(symbols), end)
		} else {
			c.texts = append(c.texts, text)
		}
	}
	if len(c.texts) > 0 {
		c.words = sparse.Minimize(c.budget, alike.Graph())
	}
}

// flagged returns the words of the lexicon with the given flags put in anywhere.
func (c *comparison) flagged(hidden []string) *sparse.Graph {
	if len(hidden) == 0 {
		return c.words
	}
	return c.words.Looping(hidden)
}
