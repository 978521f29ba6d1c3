package draft

import (
	"iter"
	"math"
	"slices"
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// Bounds on the search for a reading. One that takes more moves would not be understood either.
const (
	mostMoves    = 24
	mostSetbacks = 3
)

// A search is a reading, with what it makes of each exercise and why.
type search struct {
	*fitter
	reading reading
	wrong   []bool
	// probes has, for each exercise and atom, the positions at which the atom was tried. No other flip can change the outcome.
	probes []uint64
	count  int
	view   regex.View
	// flips holds the latest moves.
	flips []flip
	// lookalikes has, for each side and symbol, the pairs that it stands for. Each is found when first needed.
	lookalikes [2]map[int]dfa.Set
}

// searches keeps the tables of those that are over. A hard grammar takes a hundred thousand.
var searches = sync.Pool{New: func() any { return &search{lookalikes: [2]map[int]dfa.Set{{}, {}}} }}

// search returns one that starts from a reading. The caller must end it.
func (f *fitter) search(r reading) *search {
	s, _ := searches.Get().(*search)
	s.fitter, s.reading, s.count = f, r, 0
	s.wrong = append(s.wrong[:0], make([]bool, len(f.exercises))...)
	s.probes = slices.Grow(s.probes[:0], len(f.exercises)*len(r))[:len(f.exercises)*len(r)]
	for i := range f.exercises {
		s.grade(i)
	}
	return s
}

func (s *search) end() {
	for side := range s.view {
		s.view[side] = s.view[side][:0]
		clear(s.lookalikes[side])
	}
	s.fitter = nil
	searches.Put(s)
}

func (s *search) probesOf(exercise int) []uint64 {
	return s.probes[exercise*len(s.reading):][:len(s.reading)]
}

// near returns a reading that passes, which is r if that does, or nil.
func (f *fitter) near(r reading) reading {
	if f.accepts(r) {
		return r
	}
	return f.mended(r)
}

// mended mends one wrong exercise after another, each time by the move that leaves the fewest wrong. It returns nil if it gives up.
func (f *fitter) mended(r reading) reading {
	if slices.ContainsFunc(f.exercises, func(e exercise) bool { return e.hopeless }) {
		return nil
	}
	s := f.search(r)
	defer s.end()
	visited, setbacks := []reading{r}, 0
	for moves := 0; s.count > 0; moves++ {
		best, left := s.bestMove(visited)
		if left >= s.count {
			setbacks++
		}
		if best == nil || setbacks > mostSetbacks || moves == mostMoves {
			return nil
		}
		s.reading = s.reading.flipped(best...)
		visited = append(visited, s.reading)
		for i := range f.exercises {
			if s.affects(best, i) {
				s.grade(i)
			}
		}
	}
	return s.reading
}

func (s *search) grade(i int) {
	if s.wrong[i] {
		s.count--
	}
	clear(s.probesOf(i))
	e := &s.exercises[i]
	if s.wrong[i] = holds(e.tests, s.reading, s.gone, e.sides, s.probesOf(i)) != e.want; s.wrong[i] {
		s.count++
	}
}

// affects reports whether the atom of some flip met its symbol in an exercise.
func (s *search) affects(move []flip, i int) bool {
	probes, symbol := s.probesOf(i), dfa.None
	var places [2]uint64
	for _, f := range move {
		if probes[f.atom] == 0 {
			continue
		}
		if f.symbol != symbol {
			symbol, places = f.symbol, s.placesOf(f.symbol, i)
		}
		if probes[f.atom]&places[s.unit.atoms[f.atom].side] != 0 {
			return true
		}
	}
	return false
}

// placesOf returns the positions of a symbol on each side of an exercise. What is gone may be anywhere.
func (s *search) placesOf(symbol, i int) (places [2]uint64) {
	if symbol == s.gone {
		return [2]uint64{math.MaxUint64, math.MaxUint64}
	}
	for side, symbols := range s.exercises[i].sides {
		for at, other := range symbols {
			if other == symbol {
				places[side] |= 1 << at
			}
		}
	}
	return places
}

// bestMove returns a move that mends the first wrong exercise, if there is one that does little harm, and how many are wrong then.
func (s *search) bestMove(visited []reading) (best []flip, fewest int) {
	first := slices.Index(s.wrong, true)
	fewest, r := s.count+2, make(reading, len(s.reading))
	var tried [][]flip
	for move := range s.moves(first) {
		if !s.affects(move, first) || slices.ContainsFunc(tried, func(old []flip) bool { return slices.Equal(old, move) }) {
			continue
		}
		tried = append(tried, move)
		copy(r, s.reading)
		r.flip(move)
		if !s.passes(&s.exercises[first], r) || slices.ContainsFunc(visited, r.equal) {
			continue
		}
		count := 0
		for i := 0; i < len(s.exercises) && count < fewest; i++ {
			if affected := s.affects(move, i); affected && !s.passes(&s.exercises[i], r) || !affected && s.wrong[i] {
				count++
			}
		}
		if count < fewest {
			best, fewest = move, count
		}
		if fewest == 0 {
			break
		}
	}
	return best, fewest
}

// An ambiguity is a symbol of a sample that stands for several pairs.
type ambiguity struct {
	side   regex.Side
	symbol int
	pairs  dfa.Set
	// actual is the pair that it stands for in the sample.
	actual int
	// tried are the atoms that were matched against it.
	tried []int
}

// ambiguities returns those of an exercise, the nearest first.
func (s *search) ambiguities(e *exercise) (all []ambiguity) {
	before, after := e.around()
	for side, letters := range [2][]int{regex.FromFarEnd(before, regex.Right), after} {
		for _, letter := range letters {
			a := ambiguity{side: regex.Side(side), symbol: s.scene.beside(regex.Side(side), letter), actual: s.pair[letter]}
			if a.symbol == dfa.Skip {
				a.symbol, a.pairs = s.gone, dfa.SetOf(a.actual)
			} else {
				a.pairs = s.behind(a.side, a.symbol).With(a.actual)
			}
			isNew := !slices.ContainsFunc(all, func(old ambiguity) bool {
				return old.side == a.side && old.symbol == a.symbol && old.actual == a.actual
			})
			if isNew && !s.Unseen.Has(letter) && (a.pairs.Len() > 1 || a.symbol != a.actual) {
				all = append(all, a)
			}
		}
	}
	return all
}

// behind returns the pairs that look like a symbol.
func (s *search) behind(side regex.Side, symbol int) dfa.Set {
	pairs, known := s.lookalikes[side][symbol]
	if known {
		return pairs
	}
	if len(s.view[side]) == 0 {
		s.view[side] = s.scene.appendView(s.view[side], side)
	}
	var found dfa.SetBuilder
	for letter, seen := range s.view[side] {
		if seen == symbol && s.occurring.Has(letter) {
			found.Add(s.pair[letter])
		}
	}
	s.lookalikes[side][symbol] = found.Take()
	return s.lookalikes[side][symbol]
}

// taking returns the move that lets each atom of its side match an ambiguous symbol, or not.
func (s *search) taking(a ambiguity, matches func(atom) bool) []flip {
	from := len(s.flips)
	for i, atom := range s.unit.atoms {
		if atom.side == a.side && matches(atom) != s.reading[i].Has(a.symbol) {
			s.flips = append(s.flips, flip{i, a.symbol})
		}
	}
	return slices.Clip(s.flips[from:])
}

// moves yields those that treat the ambiguous symbols of an exercise otherwise, the plainest first.
func (s *search) moves(wrong int) iter.Seq[[]flip] {
	e := &s.exercises[wrong]
	ambiguities := s.ambiguities(e)
	s.flips = s.flips[:0]
	for k, a := range ambiguities {
		places := s.placesOf(a.symbol, wrong)[a.side]
		for i, probes := range s.probesOf(wrong) {
			if probes&places != 0 && s.unit.atoms[i].side == a.side {
				ambiguities[k].tried = append(ambiguities[k].tried, i)
			}
		}
	}
	as := func(a ambiguity, pair int) []flip {
		return s.taking(a, func(x atom) bool { return x.set.Set.Has(pair) })
	}
	// A hopeful reading lets a symbol match wherever it might give the wanted outcome.
	hoping := func(a ambiguity) []flip {
		return s.taking(a, func(x atom) bool {
			if e.want == x.exception {
				return a.pairs.Within(x.set.Set) && a.symbol != s.gone
			}
			return x.set.Set.Meets(a.pairs)
		})
	}
	joined := func(all, more []flip) []flip {
		return append(all, slices.DeleteFunc(more, func(f flip) bool { return slices.Contains(all, f) })...)
	}
	return func(yield func([]flip) bool) {
		var truthful, willing []flip
		for _, a := range ambiguities {
			if truthful = joined(truthful, as(a, a.actual)); !yield(as(a, a.actual)) {
				return
			}
		}
		for _, a := range ambiguities {
			for _, i := range a.tried {
				set := s.unit.atoms[i].set.Set
				isOpen := set.Meets(a.pairs) && (set.Has(a.actual) != s.reading[i].Has(a.symbol) || !a.pairs.Within(set) || a.symbol == s.gone)
				if isOpen && !yield([]flip{{i, a.symbol}}) {
					return
				}
			}
		}
		for _, a := range ambiguities {
			for pair := range a.pairs.All() {
				differs := func(i int) bool { return s.unit.atoms[i].set.Set.Has(pair) != s.reading[i].Has(a.symbol) }
				if pair != a.actual && slices.ContainsFunc(a.tried, differs) && !yield(as(a, pair)) {
					return
				}
			}
			if willing = joined(willing, hoping(a)); !yield(hoping(a)) {
				return
			}
		}
		if !yield(truthful) || !yield(willing) || !s.seesThrough {
			return
		}
		for _, a := range ambiguities {
			if a.symbol != s.gone && a.pairs.Len() > 1 && !yield(s.seeingThrough(a)) {
				return
			}
		}
	}
}

// seeingThrough returns the move that lets a symbol stand in the gaps of contexts, and nowhere else.
func (s *search) seeingThrough(a ambiguity) (move []flip) {
	for i, atom := range s.unit.atoms {
		if atom.side == a.side && s.unit.gaps.Has(i) != s.reading[i].Has(a.symbol) {
			move = append(move, flip{i, a.symbol})
		}
	}
	return move
}
