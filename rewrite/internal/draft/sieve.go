package draft

// This file has the demands that are about no one pair, so that no step can meet them. A filter checks each on the finished word.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/solve"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// A sieve is a half whose centre is an expression. Its filter takes each symbol for the pair that it is named after.
type sieve struct {
	*twolc.Half
	// constraint is its number in the theory.
	constraint int
	// rejects is a word that only it rejects. While that is nil, the script does without its filter.
	rejects *sample
	// samples are words that the filter has misjudged for want of a mark.
	samples []*sample
}

// findSieves lists the sieves. A plain script needs no filter that only blocks words, so it waits for the proof to ask for one.
func (p *Planner) findSieves() {
	var implied dfa.Set
	for i, half := range p.Halves {
		if half.Centre() != dfa.None {
			continue
		}
		s := &sieve{Half: half, constraint: i}
		if p.sieves = append(p.sieves, s); !p.Plain {
			s.rejects = p.wordOf(p.stage.Constraints[i].DFA.Complement(p.words.All), implied.With(i))
		}
		if s.rejects == nil {
			implied = implied.With(i)
		}
	}
}

// wordOf returns a word that the steps can make and d accepts, or nil. It may break some constraints.
func (p *Planner) wordOf(d *dfa.DFA, excused dfa.Set) *sample {
	made := dfa.SetWhere(len(p.pair), p.canStand)
	query := solve.Query{Must: []*dfa.DFA{dfa.Minimize(p.budget, d.Only(made))}, Without: excused.Has}
	word, sure := p.oracle.theory.Suspect(p.budget, query, thoroughStates)
	if word != nil && p.Inputs != nil {
		attempt := p.budget.Fresh()
		query.Corpus, query.Hasty = p.oracle.alignments(), true
		if listed, _ := p.oracle.theory.FindIn(attempt, query); attempt.Err() == nil {
			word, sure = listed, true
		}
	}
	switch {
	case word == nil:
		return nil
	case !sure:
		return &sample{word: word, doubt: thoroughStates}
	}
	return &sample{word: word}
}

// learnSieve gives a filter to a sieve that rejects some pairs which the script lets through.
func (p *Planner) learnSieve(extra []sparse.Pair) bool {
	if p.sieves == nil {
		return false
	}
	for _, word := range p.spellings(extra) {
		for _, s := range p.sieves {
			if s.rejects == nil && !p.stage.Constraints[s.constraint].DFA.Accepts(word) {
				s.rejects = &sample{word: word}
				return true
			}
		}
	}
	return false
}

// model returns the pair that a symbol is named after, or dfa.None. What is deleted stays dfa.Skip.
func (p *Planner) model(symbol int) int {
	switch index := symbol - p.Edge() - 1; {
	case symbol < p.Edge():
		return symbol
	case index >= 0 && index < len(p.models):
		return p.models[index]
	}
	return dfa.None
}

// sifting returns the words that a sieve's filter lets through, under some marks.
func (p *Planner) sifting(s *sieve, marks []int) *dfa.DFA {
	last := p.untouched(marks).after(p.changing)
	return s.DFA.Lift(len(p.pair), func(letter int) int {
		if !p.canStand(letter) {
			return dfa.None
		}
		return p.model(last.symbol(letter))
	})
}

// misjudges returns a test of whether a sieve's filter goes wrong on a word, under some marks.
func (p *Planner) misjudges(s *sieve, marks []int) func(*sample) bool {
	seen, truth := p.sifting(s, marks), p.stage.Constraints[s.constraint].DFA
	return func(x *sample) bool { return seen.Accepts(x.word) != truth.Accepts(x.word) }
}

// misjudged returns a sample that some filter gets wrong under some marks, with its sieve, or nil.
func (p *Planner) misjudged(marks []int) (*sieve, *sample) {
	for _, s := range p.sieves {
		if s.samples == nil {
			continue
		}
		if at := slices.IndexFunc(s.samples, p.misjudges(s, marks)); at >= 0 {
			return s, s.samples[at]
		}
	}
	return nil, nil
}

// inspectSieves is misjudged for all words. What it finds becomes a sample.
func (p *Planner) inspectSieves(marks []int) (*sieve, *sample) {
	if s, x := p.misjudged(marks); x != nil {
		return s, x
	}
	for _, s := range p.sieves {
		if s.rejects == nil {
			continue
		}
		wrong := dfa.Disagreement(p.budget, p.sifting(s, marks), p.stage.Constraints[s.constraint].DFA)
		if x := p.sifted.Get(siftedKey{s, wrong.Hash()}, func() *sample { return p.wordOf(wrong, dfa.SetOf(s.constraint)) }); x != nil {
			s.samples = append(s.samples, x)
			return s, x
		}
	}
	return nil, nil
}

type siftedKey struct {
	*sieve
	wrong uint64
}

// markForSieves adds the marks that the filters need, and reports whether there were any.
func (p *Planner) markForSieves(l *layout) (marked bool) {
	for s, x := p.inspectSieves(l.marks); x != nil && p.budget.Err() == nil; s, x = p.inspectSieves(l.marks) {
		// With all its changes marked a word is seen as it is, and few of them matter.
		old, changes := slices.Clone(l.marks), p.pairsOf(dfa.SetOf(x.word...).And(p.changing))
		for pair := range changes.All() {
			l.marks[pair] = pair
		}
		for pair := range changes.All() {
			if l.marks[pair] = old[pair]; p.misjudges(s, l.marks)(x) {
				l.marks[pair] = pair
			}
		}
		marked = true
	}
	return marked
}

// isSifted reports whether a filter could tell one of some letters from its default.
func (p *Planner) isSifted(letters dfa.Set) bool {
	for letter := range letters.All() {
		if slices.ContainsFunc(p.sieves, func(s *sieve) bool {
			return s.rejects != nil && !s.DFA.Alike(p.pair[letter], p.model(p.resting[letter]))
		}) {
			return true
		}
	}
	return false
}

// writeSieves gives a draft the filters that some word needs.
func (p *Planner) writeSieves(d *Draft) {
	read := func(e *regex.Expr, _ regex.Side) *regex.Expr {
		return p.Pool.Map(e, func(pairs dfa.Set) *regex.Expr { return p.Pool.Letters(p.naturally(pairs)) })
	}
	for _, s := range p.sieves {
		if s.rejects == nil {
			continue
		}
		f := p.Filter(s.Half)
		f.Centre = read(f.Centre, regex.Left)
		for i, sites := range f.Sites {
			f.Sites[i] = sites.Map(read)
		}
		for i := 0; i < len(s.rejects.word) && s.rejects.doubt == 0; i++ {
			f.Example = append(f.Example, p.pair[s.rejects.word[i]])
		}
		d.Sieves, d.Suspects = append(d.Sieves, Sieve{f, s.DFA.Lift(p.Space.Here, p.model)}), append(d.Suspects, p.input(s.rejects.word))
	}
}

// A Sieve is a filter on the symbols that the steps leave.
type Sieve struct {
	*plan.Filter
	// Accepted are the strings that it lets through.
	Accepted *dfa.DFA
}
