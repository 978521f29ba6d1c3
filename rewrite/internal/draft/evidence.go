package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// Evidence is a word on which a rule would go wrong without some mark or guess. Either may be nil.
type Evidence struct {
	Input   []string
	Watcher *twolc.Rule
}

// A slip is an exercise that a unit gets wrong in a scene.
type slip struct {
	exercise
	unit  *unit
	scene *scene
}

// firstSlip returns the better of a slip, which may be nil, and those of a unit on words with one of some letters.
func (p *Planner) firstSlip(best *slip, u *unit, s *scene, letters dfa.Set) *slip {
	for _, t := range u.tasks {
		if !slices.ContainsFunc(t.samples, func(x sample) bool { return slices.ContainsFunc(x.word, letters.Has) }) {
			continue
		}
		r, tests := p.reach(t, s), u.tests(u.clauses(t))
		for _, x := range t.samples {
			if !slices.ContainsFunc(x.word, letters.Has) || best != nil && !x.isBetterThan(best.sample) {
				continue
			}
			if e, asks := p.exercise(t, tests, s, r, x); asks && !p.passes(&e, u.reading) {
				best = &slip{e, u, s}
			}
		}
	}
	return best
}

func (x sample) isBetterThan(other sample) bool {
	if (x.doubt == 0) != (other.doubt == 0) {
		return x.doubt == 0
	}
	return len(x.word) < len(other.word)
}

// whyMarked returns what goes wrong if the pairs of a mark are written plainly.
func (p *Planner) whyMarked(l *layout, pairs dfa.Set) Evidence {
	plain, letters := &layout{steps: l.steps, marks: slices.Clone(l.marks)}, p.lettersOf(pairs)
	for pair := range pairs.All() {
		plain.marks[pair] = dfa.None
	}
	var best *slip
	for k, s := range p.scenes(plain) {
		for _, u := range l.steps[k].units {
			if s.done.Or(s.made).Meets(letters) {
				best = p.firstSlip(best, u, s, letters)
			}
		}
	}
	return p.evidence(best)
}

func (p *Planner) evidence(s *slip) Evidence {
	switch {
	case s == nil:
		return Evidence{}
	case s.doubt > 0:
		return Evidence{Watcher: s.unit.Rule}
	case p.Inputs != nil:
		return Evidence{p.input(p.shortestInLexicon(s)), s.unit.Rule}
	}
	return Evidence{p.input(p.shrunk(s)), s.unit.Rule}
}

func (p *Planner) input(word []int) []string {
	return sparse.Uppers(sparse.Spelled(p.stage.Pairs, word))
}

// shrunk returns the word of a slip without all that it can lose and still be one.
func (p *Planner) shrunk(s *slip) []int {
	const longestCut = 3
	obeyed := dfa.SetWhere(len(p.stage.Constraints), func(i int) bool { return p.stage.Constraints[i].DFA.Accepts(s.word) })
	x, r := s.sample, p.reach(s.task, s.scene)
	try := func(from, to int) bool {
		shorter := sample{word: slices.Concat(x.word[:from], x.word[to:]), at: x.at, gap: x.gap}
		if to <= x.at {
			shorter.at -= to - from
		} else if from < x.at || from == x.at && !x.gap {
			return false
		}
		if e, asks := p.exercise(s.task, s.tests, s.scene, r, shorter); !asks || p.passes(&e, s.unit.reading) || !p.obeys(shorter.word, obeyed) {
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
	if p.role(s.task, s.scene, p.reach(s.task, s.scene), centre) == tested {
		places = dfa.Disagreement(p.budget, places, s.task.truth.Only(p.occurring.With(p.words.Here)))
	}
	if x := p.oracle.lookUp(p.oracle.lexicon.Shortest, places, dfa.SetOf(centre)); x != nil && len(x.word) < len(s.word) {
		return x.word
	}
	return s.word
}

// suspects returns inputs that are likely to need a filter.
func (p *Planner) suspects(d *Draft) (inputs [][]string) {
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
			if s.Rule != nil && other.Rule != nil && s != other && (&unit{tasks: other.tasks}).heads().Meets(s.awaited) {
				dependsOn[s.Rule] = append(dependsOn[s.Rule], other.Rule)
			}
		}
	}
	return dependsOn
}
