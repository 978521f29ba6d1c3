package plan

import (
	"slices"
	"sync/atomic"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// Feeding says which context of a stage looks at the stage's own output.
type Feeding int

// The orientations ||, //, \\ and \/. Only a draft has the last.
const (
	FeedsNothing Feeding = iota
	FeedsLeftContext
	FeedsRightContext
	FeedsBothContexts = FeedsLeftContext | FeedsRightContext
)

// Feeds reports whether a context looks at the output.
func (f Feeding) Feeds(side regex.Side) bool { return f&(FeedsLeftContext<<side) != 0 }

// Side returns the context of a Feeding that feeds just one.
func (f Feeding) Side() regex.Side { return regex.Side(f - FeedsLeftContext) }

// A Pass is one parallel replacement.
type Pass struct {
	Pieces   []*Piece
	Optional bool
	Feeding  Feeding
	// Guess marks a stage that makes its pairs anywhere, for filters to check.
	Guess bool
	// Repeats marks a guess that may insert several symbols in one gap.
	Repeats bool
	// Shortened marks a stage that has lost some contexts or exceptions of its rules.
	Shortened bool
	// Because are the rules that make a guess necessary. It is empty if no order of rules would do.
	Because []*twolc.Rule
}

func (s *Pass) letters() dfa.Set { return (&unit{pieces: s.Pieces}).letters() }

// A scheduler orders units so that each sees what it needs.
type scheduler struct {
	*planner
	units []*unit
	// stuck are the pairs that no stage can make exactly.
	stuck dfa.Set
	// guessing are those and the pairs that break the cycles.
	guessing dfa.Set
	// mostContexts caps a stage that several rules share.
	mostContexts int
	// writable remembers which blocks can be one parallel rule.
	writable map[string]bool
}

// scheduler finds out what each piece needs.
func (p *planner) scheduler(units []*unit) *scheduler {
	s := &scheduler{planner: p, units: units, writable: map[string]bool{}}
	s.orderMakers()
	p.makers = map[int]dfa.Set{}
	for i, u := range units {
		for letter := range u.letters().All() {
			p.makers[letter] = p.makers[letter].With(i)
		}
	}
	s.learn(func(*Piece) (Needs, bool) { return Needs{}, true })
	s.loosen()
	// Large stages shut out hfst-xfst, so they are kept for grammars in which small ones leave many rules guessed.
	const guessedOneIn = 5
	s.mostContexts = fewParallel
	if s.guessing = s.breakCycles(); guessedOneIn*len(makersAmong(s.units, s.guessing)) > len(s.Rules) {
		s.units, s.mostContexts = units, mostParallel
		s.guessing = s.breakCycles()
	}
	return s
}

// schedule returns stages that make every word of the grammar.
func (s *scheduler) schedule() []*Pass {
	// Seeing more than it needs can, now and then, mislead a stage, so each is tried again where it ends up.
	for s.budget.Err() == nil {
		stages := s.arrange(s.guessing)
		known := s.knownTo(stages)
		if !s.learn(func(piece *Piece) (Needs, bool) { n, ok := known[piece]; return n, ok }) {
			return stages
		}
		s.guessing = s.breakCycles()
	}
	return nil
}

// hurry asks that each rule which a cascade keeps a mark for go before the rule that writes
// the mark, if it can. It reports whether that asks anything new.
func (s *scheduler) hurry(c *Plan) (changed bool) {
	nodes := s.network(s.guessing)
	for _, maker := range nodes {
		for pair := range maker.made.All() {
			for _, watcher := range nodes {
				if slices.ContainsFunc(watcher.pieces, func(p *Piece) bool { return slices.Contains(p.Rules, c.Watchers[pair]) }) &&
					!slices.Contains(maker.rather, watcher.unit) && !nodes.leads(watcher, maker, map[*node]bool{}) {
					maker.rather, changed = append(maker.rather, watcher.unit), true
				}
			}
		}
	}
	return changed
}

// orderMakers puts the optional rules for a pair after the obligatory ones.
func (s *scheduler) orderMakers() {
	for _, u := range s.units {
		for _, other := range s.units {
			if shared := u.letters().And(other.letters()); u.optional && !other.optional && !shared.IsEmpty() {
				u.after, s.stuck = append(u.after, other), s.stuck.Or(shared.And(s.Insertions()))
			}
		}
	}
}

// learn adds to each piece what it needs beyond what is given, and reports whether there was anything.
func (s *scheduler) learn(given func(*Piece) (Needs, bool)) bool {
	var learnt atomic.Bool
	stuck := make([]dfa.Set, len(s.units))
	budget.Each(len(s.units), func(i int) {
		s.budget.Report("ordering rules", i, len(s.units))
		// The variants of a rule mostly need the same, so each starts from what the others have shown.
		var shared Needs
		for _, piece := range s.units[i].pieces {
			known, ok := given(piece)
			if !ok {
				continue
			}
			t := s.trial(s.units[i], piece)
			start := known
			if known.All().IsEmpty() {
				start = t.relevant(shared).Or(t.apparent())
			}
			more, possible := t.discover(start)
			for kind := range more {
				more[kind] = more[kind].Minus(known[kind])
			}
			if piece.needs = piece.needs.Or(more); !possible {
				stuck[i] = stuck[i].Or(dfa.SetOf(piece.Letters...))
			}
			if !possible || !more.All().IsEmpty() {
				learnt.Store(true)
			}
			if known.All().IsEmpty() {
				shared = shared.Or(more)
			}
		}
	})
	for _, letters := range stuck {
		s.stuck = s.stuck.Or(letters)
	}
	return learnt.Load()
}

// loosen widens the pieces that lie on cycles.
func (s *scheduler) loosen() {
	for _, cycle := range s.network(s.stuck).components() {
		letters := cycle.letters()
		budget.Each(len(cycle), func(i int) {
			for _, piece := range cycle[i].pieces {
				for letter := range piece.needs.All().And(letters).All() {
					if len(piece.Letters) == 1 {
						s.trial(cycle[i].unit, piece).widen(letter)
					}
				}
			}
		})
	}
}

// arrange orders the blocks as the grammar has them, as far as their needs allow, with each guess as late as it can be.
func (s *scheduler) arrange(guessed dfa.Set) (stages []*Pass) {
	blocks := s.network(guessed).components()
	slices.SortFunc(blocks, func(x, y block) int { return x[0].index - y[0].index })
	done := map[*node]bool{}
	ready := func(b block) bool {
		for _, n := range b {
			for _, e := range n.edges {
				if !done[e.to] && !slices.Contains(b, e.to) {
					return false
				}
			}
		}
		return true
	}
	for len(blocks) > 0 {
		next := slices.IndexFunc(blocks, func(b block) bool { return ready(b) && !s.ratherWaits(b, blocks) })
		if next < 0 {
			next = slices.IndexFunc(blocks, ready)
		}
		stage := &Pass{Optional: blocks[next][0].optional}
		stage.Feeding, _ = s.feeding(blocks[next])
		var needed dfa.Set
		for _, n := range blocks[next] {
			stage.Pieces, needed, done[n] = append(stage.Pieces, n.pieces...), needed.Or(n.needs.All()), true
		}
		stages = append(append(stages, s.guesses(&guessed, needed)...), stage)
		blocks = slices.Delete(blocks, next, next+1)
	}
	return append(stages, s.guesses(&guessed, guessed)...)
}

// ratherWaits reports whether a block is better placed after one that is still to come:
// one that has been hurried, or a rival whose marks would spare it its exceptions, or a filter.
func (s *scheduler) ratherWaits(b block, waiting []block) bool {
	for _, n := range b {
		for _, other := range waiting {
			if other[0] != b[0] && slices.ContainsFunc(other, func(m *node) bool { return slices.Contains(n.rather, m.unit) }) {
				return true
			}
		}
	}
	yields := func(b block) int {
		if b[0].optional {
			return 2
		}
		if slices.ContainsFunc(b[0].pieces, func(piece *Piece) bool { return len(piece.Exceptions) > 0 }) {
			return 1
		}
		return 0
	}
	if yields(b) == 0 {
		return false
	}
	var rivals dfa.Set
	for letter := range b.letters().Minus(s.Insertions()).All() {
		rivals = rivals.Or(s.Rivals(letter))
	}
	return slices.ContainsFunc(waiting, func(other block) bool { return yields(other) < yields(b) && other.letters().Meets(rivals) })
}

// guesses returns a stage for each unit that has a needed pair among those still to be guessed.
func (s *scheduler) guesses(remaining *dfa.Set, needed dfa.Set) (stages []*Pass) {
	for _, u := range s.units {
		letters := u.letters().And(*remaining)
		if !letters.Meets(needed) {
			continue
		}
		*remaining = remaining.Minus(letters)
		for _, kind := range []dfa.Set{letters.Minus(s.Insertions()), letters.And(s.Insertions())} {
			if !kind.IsEmpty() {
				stages = append(stages, s.guess(kind))
			}
		}
	}
	return stages
}

func (s *scheduler) guess(letters dfa.Set) *Pass {
	stage := &Pass{Optional: true, Guess: true, Repeats: letters.Meets(s.Insertions())}
	for letter := range letters.All() {
		guess := &Piece{Letters: []int{letter}, Sites: s.Everywhere(), Rules: makersAmong(s.units, dfa.SetOf(letter))}
		for _, u := range s.units {
			for _, piece := range u.pieces {
				if piece.needs.All().Has(letter) && !s.stuck.Has(letter) {
					stage.Because = AddRules(stage.Because, piece.Rules...)
				}
			}
		}
		stage.Pieces = append(stage.Pieces, guess)
	}
	return stage
}

// AddRules appends the rules that are not in the list yet.
func AddRules(rules []*twolc.Rule, more ...*twolc.Rule) []*twolc.Rule {
	for _, rule := range more {
		if !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
	}
	return rules
}

// knownTo returns, for each piece of the stages, the pairs whose last stage it comes after, or looks at the output of.
func (s *scheduler) knownTo(stages []*Pass) map[*Piece]Needs {
	known := map[*Piece]Needs{}
	var later dfa.Set
	for _, stage := range slices.Backward(stages) {
		n := Needs{Earlier: s.marks().Minus(later).Minus(stage.letters())}
		if stage.Feeding != FeedsNothing {
			n[stage.Feeding.Side()] = stage.letters().Minus(later)
		}
		for _, piece := range stage.Pieces {
			known[piece] = n
		}
		later = later.Or(stage.letters())
	}
	return known
}
