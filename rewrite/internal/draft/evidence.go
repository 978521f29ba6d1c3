package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// Evidence is a word on which a rule would go wrong without some mark or guess. Either may be nil.
type Evidence struct {
	Input   []string
	Watcher *twolc.Rule
	// Outputs, for a guess, may be two that the grammar gives Input and that differ in the guessed change.
	Outputs [][]string
}

// A slip is an exercise that a unit gets wrong in a scene.
type slip struct {
	exercise
	unit  *unit
	scene *scene
	// about are the letters that it is to show a need for. Its word has one.
	about dfa.Set
}

// firstSlip returns the better of a slip, which may be nil, and those of a unit on words with one of some letters.
func (p *Planner) firstSlip(best *slip, u *unit, s *scene, letters dfa.Set) *slip {
	for _, t := range u.tasks {
		if !slices.ContainsFunc(t.samples, func(x *sample) bool { return x.letters.Meets(letters) }) {
			continue
		}
		examiner := p.examiner(u, t, s)
		for _, x := range t.samples {
			if !x.letters.Meets(letters) || best != nil && !x.isBetterThan(best.sample) {
				continue
			}
			if e, asks := examiner.exercise(x); asks && !p.passes(&e, u.reading) {
				best = &slip{e, u, s, letters}
			}
		}
	}
	return best
}

func (x *sample) isBetterThan(other *sample) bool {
	if (x.doubt == 0) != (other.doubt == 0) {
		return x.doubt == 0
	}
	return len(x.word) < len(other.word)
}

// whyMarked returns what goes wrong if the pairs of a mark are written plainly.
func (p *Planner) whyMarked(l *layout, pairs dfa.Set) Evidence {
	letters := p.lettersOf(pairs)
	if s := p.slipAfter(l.unmarked(pairs), letters); s != nil {
		return p.evidence(s)
	}
	if s, x := p.misjudged(l.unmarked(pairs).marks); x != nil && x.doubt == 0 {
		return Evidence{Input: p.input(x.word), Watcher: s.Variants[0].Rule}
	} else if x != nil {
		return Evidence{Watcher: s.Variants[0].Rule}
	}
	if p.needsMark(pairs.First()) {
		return Evidence{Input: p.wordWith(letters)}
	}
	return Evidence{}
}

// slipAfter returns the best slip of the units that see some letters made, or nil.
func (p *Planner) slipAfter(l *layout, letters dfa.Set) (best *slip) {
	// A rule that acts on a letter acts on its lookalikes too, so it may slip in a word that lacks it.
	for _, wanted := range []dfa.Set{letters, p.words.All} {
		for _, seat := range p.seeing(l, letters) {
			best = p.firstSlip(best, seat.unit, seat.scene, wanted)
		}
		if best != nil && best.doubt == 0 {
			break
		}
	}
	return best
}

// justified returns a polished layout without the marks that no word needs. For each of the others it looks for a word that does.
func (p *Planner) justified(l *layout) *layout {
	defer p.beingThorough()()
	for pair := range l.marks {
		if l.marks[pair] != pair || p.needsMark(pair) {
			continue
		}
		pairs := l.sharing(pair)
		plain, letters := l.unmarked(pairs), p.lettersOf(pairs)
		if s := p.slipAfter(plain, letters); s != nil && p.trusts(s.sample) {
			continue
		}
		if _, wrong := p.inspectSieves(plain.marks); wrong != nil {
			continue
		}
		if !slices.ContainsFunc(p.seeing(plain, letters), func(s seat) bool { return !p.verify(s.unit, s.scene) }) {
			l = plain
		}
	}
	return l
}

// whyGuessed returns a word of the lexicon whose outputs differ in a guess, or where a rule goes wrong without it, or else a word whose output passes through it.
func (p *Planner) whyGuessed(g guess) Evidence {
	if p.Inputs != nil {
		pairs := p.pairsOf(g.letters)
		e := p.ambiguous.Get(pairs.Key(), func() (e Evidence) {
			e.Input, e.Outputs = p.twoOutputs(pairs)
			return e
		})
		if e.Outputs != nil {
			if g.because != nil {
				e.Watcher = g.because.unit.Rule
			}
			return e
		}
	}
	e := p.evidence(g.because)
	if e.Input == nil {
		e.Input = p.wordWith(g.letters)
	}
	return e
}

// wordWith returns the input of a short word with one of some letters, or nil.
func (p *Planner) wordWith(letters dfa.Set) []string {
	defer p.oracle.spending(thoroughStates)()
	if x := p.oracle.findAt(p.words.Anywhere(p.budget), letters.And(p.occurring), excuse{}); x != nil && x.doubt == 0 {
		return p.input(x.word)
	}
	return nil
}

func (p *Planner) evidence(s *slip) Evidence {
	switch {
	case s == nil:
		return Evidence{}
	case s.doubt > 0:
		return Evidence{Watcher: s.unit.Rule}
	case p.Inputs != nil:
		return Evidence{Input: p.input(p.shortestInLexicon(s)), Watcher: s.unit.Rule}
	}
	return Evidence{Input: p.input(p.shrunk(s)), Watcher: s.unit.Rule}
}

func (p *Planner) input(word []int) []string {
	return sparse.Uppers(p.asInLexicon(sparse.Spelled(p.stage.Pairs, word)))
}

// asInLexicon gives the symbols of a path that the grammar does not name those of a word of the lexicon, if there is one.
func (p *Planner) asInLexicon(path []sparse.Pair) []sparse.Pair {
	if p.Inputs == nil || !slices.ContainsFunc(path, sparse.HasWild) {
		return path
	}
	var states intern.Pairs
	var trail intern.Trail[sparse.Pair]
	for id := states.ID(0, 0); int(id) < states.Len(); id++ {
		at, state := states.At(id)
		switch {
		case int(at) == len(path) && p.Inputs.Final(state):
			return trail.To(id)
		case int(at) == len(path):
			continue
		case path[at].Upper == sparse.Epsilon:
			trail.Reach(states.ID(at+1, state), id, path[at])
		}
		for _, arc := range p.Inputs.Arcs(state) {
			symbol := p.Inputs.Pair(arc).Upper
			if _, isNamed := p.Unmarked[symbol]; symbol == path[at].Upper {
				trail.Reach(states.ID(at+1, arc.Target), id, path[at])
			} else if !isNamed && sparse.HasWild(path[at]) {
				trail.Reach(states.ID(at+1, arc.Target), id, sparse.Same(symbol))
			}
		}
	}
	return path
}

// shrunk returns the word of a slip without all that it can lose and still be one.
func (p *Planner) shrunk(s *slip) []int {
	const longestCut = 3
	obeyed := dfa.SetWhere(len(p.stage.Constraints), func(i int) bool { return p.stage.Constraints[i].DFA.Accepts(s.word) })
	x, examiner := s.sample, p.examiner(s.unit, s.task, s.scene)
	try := func(from, to int) bool {
		shorter := &sample{word: slices.Concat(x.word[:from], x.word[to:]), at: x.at, gap: x.gap}
		if to <= x.at {
			shorter.at -= to - from
		} else if from < x.at || from == x.at && !x.gap {
			return false
		}
		if shorter = p.judged(s.task, shorter); !shorter.letters.Meets(s.about) || !examiner.fails(shorter) || !p.obeys(shorter.word, obeyed) {
			return false
		}
		x = shorter
		return true
	}
	for length := longestCut; length > 0; length-- {
		for from := 0; from+length <= len(x.word); from++ {
			if try(from, from+length) {
				from = -1
			}
		}
	}
	return x.word
}

func (p *Planner) obeys(word []int, constraints dfa.Set) bool {
	for i := range constraints.All() {
		if !p.stage.Constraints[i].DFA.Accepts(word) {
			return false
		}
	}
	return true
}

// shortestInLexicon returns the shortest word that slips at the same letter.
func (p *Planner) shortestInLexicon(s *slip) []int {
	if s.gap || s.hopeless || s.task.inserts {
		return s.word
	}
	centre, places := s.word[s.at], p.seenBy(s.unit, s.task, s.scene)
	if p.role(s.task, s.scene, new(p.reach(s.task, s.scene)), centre) == tested {
		places = dfa.Disagreement(p.budget, places, s.task.truth.Only(p.placed))
	}
	if all := p.placed; !s.about.Has(centre) {
		places = dfa.Minus(p.budget, places, dfa.Strings(all.Minus(s.about)))
	}
	if x := p.oracle.lookUp(p.oracle.lexicon.Shortest, places, dfa.SetOf(centre)); x != nil && len(x.word) < len(s.word) {
		return x.word
	}
	return s.word
}

// suspects returns inputs that are likely to need a filter.
func (p *Planner) suspects(d *Draft) (inputs [][]string) {
	inputs = slices.Clone(p.leftovers)
	for _, m := range d.Marks {
		if m.Guess && m.Input != nil {
			inputs = append(inputs, m.Input)
		}
		if m.Guess && p.Inputs == nil {
			inputs = append(inputs, p.input([]int{m.Pairs.First()}))
		}
	}
	for symbol := range d.Refused.Or(d.Rejected).And(dfa.Below(p.Spare)).All() {
		if p.Inputs == nil {
			inputs = append(inputs, []string{p.Text(symbol)})
		}
	}
	for _, t := range p.tasks {
		for _, x := range t.samples {
			if !x.gap && t.watched.Has(x.word[x.at]) {
				inputs = append(inputs, p.input(x.word))
			}
		}
	}
	return inputs
}

// dependencies returns, for each rule, those whose changes it would go wrong without.
func (p *Planner) dependencies() map[*twolc.Rule][]*twolc.Rule {
	dependsOn := map[*twolc.Rule][]*twolc.Rule{}
	for _, s := range p.sources {
		for _, other := range p.sources {
			if s.Rule != nil && other.Rule != nil && s != other && headsOf(other.tasks).Meets(s.awaited) {
				dependsOn[s.Rule] = append(dependsOn[s.Rule], other.Rule)
			}
		}
	}
	return dependsOn
}
