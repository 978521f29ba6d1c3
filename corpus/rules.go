package corpus

import (
	"context"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Then returns the relation from analyses to what rules make of their words. Flag diacritics are
// obeyed. The rules see only those that they name, as in hfst-compose-intersect.
func (l *Lexicon) Then(ctx context.Context, rules *fst.Relation) (*fst.Relation, error) {
	raw, err := l.relation(budget.New(ctx), l.graph, sparse.SymbolsOf(l.graph.Pairs))
	if err != nil {
		return nil, err
	}
	return fst.Compose(raw, fst.FromCascade(l.feeding(rules.Cascade(engine.Key{})))), nil
}

// feeding returns rules as the lexicon's words meet them: with no flags but those that the words have.
// A typed word has none, and is looked up. So is any word in a finished transducer, which needs its own.
func (l *Lexicon) feeding(rules *cascade.Cascade) *cascade.Cascade {
	if !l.typed && rules.IsOpen() {
		return rules.Seeing(rules.Flags)
	}
	return rules.Seeing(l.flags())
}

// Build composes the lexicon with rules as hfst-compose-intersect does. The rules see only the
// flag diacritics that they name. Flags stay in the result as symbols, for lookup to obey,
// and the weights of the lexicon stay for writing.
func (l *Lexicon) Build(ctx context.Context, rules *fst.Relation) (*fst.Relation, error) {
	b, r := budget.New(ctx), rules.Cascade(engine.Key{})
	hidden := cascade.SetOf(sparse.Fresh(r.Symbols, l.flags()))
	isHidden := func(symbol string) bool { return hidden[symbol] }
	if l.weighted == nil {
		g := r.After(b, l.graph, isHidden)
		return l.relation(b, g, sparse.SymbolsOf(g.Pairs))
	}
	g := r.After(b, sparse.Minimize(b, l.weighted), isHidden)
	if err := b.Err(); err != nil {
		return nil, err
	}
	return fst.FromCascade(cascade.FromGraph(g, l.origin())), nil
}

// Feeding is for this module's algorithms. It returns the words of the lexicon, with the flag diacritics that any of the rules
// name, and the rules as those words meet them. Typed means that each would split the text of a word for itself.
func (l *Lexicon) Feeding(_ engine.Key, b *budget.Budget, rules ...*cascade.Cascade) (words *cascade.Cascade, fed []*cascade.Cascade, typed bool) {
	hidden := sparse.Fresh(cascade.SymbolsOf(rules), l.flags())
	shown := sparse.Fresh(hidden, l.flags())
	for _, r := range rules {
		fed = append(fed, l.feeding(r))
	}
	if len(shown) == 0 {
		return l.copying(l.words(b)), fed, l.typed
	}
	for i, r := range fed {
		fed[i] = r.Skipping(shown).Erasing(shown)
	}
	return l.copying(cascade.Lower(b, flags.Erase(flags.Obey(b, l.graph, l.flags()), hidden))).Seeing(shown), fed, l.typed
}
