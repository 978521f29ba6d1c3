package recovery

// This file finds a few phrases that match all of some strings and none of some others.
//
// It takes the shortest string that no phrase matches yet, and makes it as general as the others allow.

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// Past these, phrases are no way to say what a table does. Mostly it has an exception, round which they would grow without end.
const (
	mostPhrases = 200
	mostSlots   = 32
	// mostStatesCovered caps the automaton of what is still to be matched.
	mostStatesCovered = 10_000
)

// A brief says which strings some phrases must match. They may have Here in them, and then every phrase does.
type brief struct {
	in  *dfa.DFA
	out []*dfa.DFA
	// unsure are the letters that out says too little about. A phrase has them only where it must.
	unsure dfa.Set
	// most caps the phrases, and the letters of a string that becomes one.
	most int
	// lead returns the slot of a phrase that should take in all it can before the others do. It may be nil.
	lead func(phrase) int
}

// A coverer works on the strings of a brief, with an edge at each end.
type coverer struct {
	*recoverer
	brief
	attempt *budget.Budget
	// classes are the letters that none of the strings tell apart, by the first of each. A phrase has only those, until it is named.
	classes map[int]dfa.Set
	firsts  dfa.Set
}

func (r *recoverer) newCoverer(b brief) *coverer {
	c := &coverer{recoverer: r, brief: b, attempt: r.budget.Attempt(mostStatesCovered), classes: map[int]dfa.Set{}}
	partition := dfa.Joint(append(slices.Clip(b.out), b.in)...)
	for _, letters := range []dfa.Set{r.All, b.unsure, dfa.SetOf(r.edge)} {
		partition.SplitSet(letters)
	}
	for letter := range r.edge + 1 {
		first := partition.First(int(partition.Class(letter)))
		c.classes[first], c.firsts = c.classes[first].With(letter), c.firsts.With(first)
	}
	c.in, c.out = c.enclosed(b.in), nil
	for _, d := range b.out {
		c.out = append(c.out, c.enclosed(d))
	}
	return c
}

// cover returns phrases that match all the strings of in and none of out. It fails if they would be too many or too long.
func (r *recoverer) cover(b brief) (phrases []phrase, ok bool) {
	c := r.newCoverer(b)
	for rest := c.in; !rest.IsEmpty(); {
		word, _ := rest.Shortest()
		if len(phrases) == min(c.most, mostPhrases) || len(word) > c.most || !c.isSafe(phraseOf(word)) {
			return nil, false
		}
		p := c.grown(c.loosened(phraseOf(word)))
		if len(p) > mostSlots {
			return nil, false
		}
		phrases, rest = append(phrases, p), c.unmatched(rest, p)
	}
	for i := 0; i < len(phrases); i++ {
		if c.dutyOf(phrases, i).IsEmpty() {
			phrases, i = slices.Delete(phrases, i, i+1), i-1
		}
	}
	for i, p := range phrases {
		phrases[i] = c.narrowest(p, c.dutyOf(phrases, i))
	}
	for i, p := range phrases {
		phrases[i] = c.named(p)
	}
	return phrases, c.attempt.Err() == nil
}

func (c *coverer) enclosed(d *dfa.DFA) *dfa.DFA {
	return dfa.Minimize(c.attempt, d.Only(c.firsts.With(c.Here))).Enclosed(c.edge)
}

func (c *coverer) automatonOf(p phrase) *dfa.DFA {
	return p.automaton(c.attempt, c.firsts.With(c.Here))
}

func (c *coverer) unmatched(d *dfa.DFA, phrases ...phrase) *dfa.DFA {
	for _, p := range phrases {
		if p.matches(d) {
			d = dfa.Minus(c.attempt, d, c.automatonOf(p))
		}
	}
	return d
}

// dutyOf returns the strings that only the phrase at an index matches.
func (c *coverer) dutyOf(phrases []phrase, index int) *dfa.DFA {
	return c.unmatched(dfa.Intersect(c.attempt, c.in, c.automatonOf(phrases[index])), slices.Concat(phrases[:index], phrases[index+1:])...)
}

func (c *coverer) isSafe(p phrase) bool { return !slices.ContainsFunc(c.out, p.matches) }

func (c *coverer) isFixed(s slot) bool { return s.letters.Has(c.Here) }

// loosened returns a phrase without the slots at its ends that it can do without, and with those inside it left open.
func (c *coverer) loosened(p phrase) phrase {
	for len(p) > 0 && !c.isFixed(p[len(p)-1]) && c.isSafe(p[:len(p)-1]) {
		p = p[:len(p)-1]
	}
	for len(p) > 0 && !c.isFixed(p[0]) && c.isSafe(p[1:]) {
		p = p[1:]
	}
	for i := 1; i < len(p)-1; i++ {
		for _, open := range []repetition{anyNumber, atMostOnce} {
			if other := p.replacing(i, i+1, slot{p[i].letters, open}); !c.isFixed(p[i]) && c.isSafe(other) {
				p = other
				break
			}
		}
	}
	return p
}

// grown returns a phrase with the letters and slots that let it match more.
func (c *coverer) grown(p phrase) phrase {
	if c.lead != nil {
		if i := c.lead(c.spelledOut(p)); i >= 0 {
			p = p.replacing(i, i+1, slot{c.admitted(p, i, p.fitTo(c.in).inSlot(i, c.firsts)), once})
		}
	}
	for in := c.in; len(p) <= mostSlots && c.attempt.Err() == nil; {
		in = c.unmatched(in, p)
		wider := c.wider(p, p.fitTo(in))
		if wider == nil {
			break
		}
		p = wider
	}
	return p
}

// wider returns p with more letters in one slot or, failing that, with one more slot. It returns nil if neither would gain.
func (c *coverer) wider(p phrase, gains fit) phrase {
	for i, s := range p {
		if c.isFixed(s) {
			continue
		}
		if letters := c.admitted(p, i, gains.inSlot(i, c.firsts)); !letters.Equal(s.letters) {
			return p.replacing(i, i+1, slot{letters, s.repetition})
		}
	}
	for _, open := range []repetition{anyNumber, atMostOnce} {
		for i := 1; i < len(p); i++ {
			longer := p.replacing(i, i, slot{repetition: open})
			if longer[i].letters = c.admitted(longer, i, gains.bridging(i, i, c.firsts)); !longer[i].letters.IsEmpty() {
				return longer
			}
		}
	}
	return nil
}

// admitted returns the letters of the slot at an index, with as many of some others as are safe there.
func (c *coverer) admitted(p phrase, index int, others dfa.Set) dfa.Set {
	s := p[index]
	for i := 0; i < len(c.out) && !others.IsEmpty(); i++ {
		others = others.Minus(p.fitTo(c.out[i]).inSlot(index, others))
	}
	if all := (slot{s.letters.Or(others), s.repetition}); s.repetition != anyNumber || c.isSafe(p.replacing(index, index+1, all)) {
		return all.letters
	}
	// Letters that are each safe once need not be so together.
	for letter := range others.All() {
		if more := (slot{s.letters.With(letter), anyNumber}); c.isSafe(p.replacing(index, index+1, more)) {
			s = more
		}
	}
	return s.letters
}

// narrowest returns a phrase with only the letters that it needs to match all of some strings.
func (c *coverer) narrowest(p phrase, duty *dfa.DFA) phrase {
	for i, s := range slices.Backward(p) {
		for letter := range s.letters.Without(c.Here).All() {
			if fewer := p.replacing(i, i+1, slot{p[i].letters.Without(letter), s.repetition}); c.unmatched(duty, fewer).IsEmpty() {
				p = fewer
			}
		}
		if p[i].letters.IsEmpty() {
			p = p.replacing(i, i+1)
		}
	}
	return p
}

// named returns a phrase over all letters that matches what p does, and whose sets are as easy to name as is safe.
func (c *coverer) named(p phrase) phrase {
	named := slices.Clone(p)
	for i, s := range named {
		if c.isFixed(s) {
			continue
		}
		allowed := c.admitted(p, i, c.firsts.Minus(c.unsure))
		named[i].letters = c.sets.between(c.members(s.letters), c.members(allowed))
		for first := range allowed.All() {
			if !c.classes[first].Meets(named[i].letters) {
				allowed = allowed.Without(first)
			}
		}
		p = p.replacing(i, i+1, slot{allowed, s.repetition})
	}
	return named
}

// spelledOut returns a phrase with all the letters of its classes.
func (c *coverer) spelledOut(p phrase) (whole phrase) {
	for _, s := range p {
		whole = append(whole, slot{c.members(s.letters), s.repetition})
	}
	return whole
}

func (c *coverer) members(firsts dfa.Set) (letters dfa.Set) {
	for first := range firsts.All() {
		letters = letters.Or(c.classes[first])
	}
	return letters
}
