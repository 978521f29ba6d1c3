package cascade

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Skipping returns r with more symbols known, which pass its stages unseen, as flag diacritics pass rules.
func (r *Cascade) Skipping(symbols []string) *Cascade {
	fresh := sparse.Fresh(r.Symbols, symbols)
	if len(fresh) == 0 {
		return r
	}
	wider := r.Refusing(fresh).With(nil)
	for _, stage := range r.Stages {
		wider.Stages = append(wider.Stages, stage.Skipping(fresh))
	}
	return wider
}

// Refusing returns r with more symbols known, for which it has no pairs.
func (r *Cascade) Refusing(symbols []string) *Cascade {
	wider := *r
	wider.Symbols = slices.Concat(r.Symbols, sparse.Fresh(r.Symbols, symbols))
	return &wider
}

// Seeing returns r with some of its flags taken for symbols of the word.
func (r *Cascade) Seeing(symbols []string) *Cascade {
	seeing := *r
	seeing.Flags = sparse.Fresh(symbols, r.Flags)
	return &seeing
}

// Erasing returns r followed by a stage that deletes some known symbols.
func (r *Cascade) Erasing(symbols []string) *Cascade {
	if len(symbols) == 0 {
		return r
	}
	last := &Stage{Pairs: []sparse.Pair{sparse.Same(sparse.Identity)}, Origin: r.Stages[len(r.Stages)-1].Origin}
	for _, symbol := range sparse.Fresh(symbols, r.Symbols) {
		last.Pairs = append(last.Pairs, sparse.Same(symbol))
	}
	for _, symbol := range symbols {
		last.Pairs = append(last.Pairs, sparse.Pair{Upper: symbol})
	}
	return r.With(append(slices.Clip(r.Stages), last))
}

// IsOpen reports whether r reads unknown symbols, as rules do and a finished analyser does not.
func (r *Cascade) IsOpen() bool {
	return slices.ContainsFunc(r.Stages[0].Pairs, func(p sparse.Pair) bool { return sparse.IsWild(p.Upper) }) && !refusesUnknown(r.Stages)
}

// Skipping returns s with the given symbols copied anywhere, unseen, in place of any pairs that it had for them.
func (s *Stage) Skipping(symbols []string) *Stage {
	if s.Sparse != nil {
		return SparseStage(s.Sparse.Looping(symbols), s.Origin)
	}
	var pairs []sparse.Pair
	var old []int
	skipped := SetOf(symbols)
	for letter, pair := range s.Pairs {
		if !skipped[pair.Upper] && !skipped[pair.Lower] {
			pairs, old = append(pairs, pair), append(old, letter)
		}
	}
	for _, symbol := range symbols {
		pairs, old = append(pairs, sparse.Same(symbol)), append(old, dfa.Skip)
	}
	return s.Select(pairs, old)
}
