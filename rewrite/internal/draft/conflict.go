package draft

// This file finds, before any order is tried, where rules decide for one another.

import (
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// settleOptions drops the choices that no word has, and makes obligatory the optional rules that other rules leave no choice.
func (p *Planner) settleOptions() {
	for _, t := range p.tasks {
		if !t.optional {
			continue
		}
		var occurs, rivals dfa.Set
		for head := range t.heads.All() {
			// A => rule may only repeat the contexts of the <= rule that makes its pair.
			isFirstMaker := t.Rule != nil && head == p.pair[head]
			if isFirstMaker || p.oracle.find(t.truth, dfa.SetOf(head), excuse{}) != nil {
				occurs, rivals = occurs.With(head), rivals.Or(p.rivals(head))
			}
		}
		// No step makes a dropped letter, so not even a word that is excused from the rules may have one.
		p.occurring = p.occurring.Minus(t.heads.Minus(occurs))
		if t.heads = occurs; occurs.IsEmpty() || t.inserts || rivals.Meets(occurs) || t.Rule == nil || !occurs.Meets(p.occurring) {
			continue
		}
		if p.oracle.findAt(t.truth, rivals, excuse{}) == nil {
			t.optional, t.forbids = false, rivals
			t.own = t.own.With(p.require(p.words.Forbid(p.budget, rivals, t.truth), rivals))
			// The rules that left no choice may now have nothing to reject.
			for _, other := range p.tasks {
				if other.heads.IsEmpty() && other.forbids.Meets(rivals) {
					t.own = t.own.Or(other.own)
				}
			}
		}
	}
	if p.Inputs == nil && !p.occurring.Equal(p.words.All) {
		p.require(dfa.Strings(p.occurring), p.words.All.Minus(p.occurring))
	}
	p.oracle.settleTheory()
}

// findConflicts makes each task watch the letters that it forbids and other rules allow.
func (p *Planner) findConflicts() {
	budget.Each(len(p.tasks), func(i int) {
		t := p.tasks[i]
		unknown := t.forbids
		for head := range t.heads.All() {
			unknown = unknown.Without(p.defaultFor(head))
		}
		watch := func(places *dfa.DFA, letters dfa.Set) {
			for x := p.oracle.findAt(places, letters, excuse{task: t}); x != nil; x = p.oracle.findAt(places, letters, excuse{task: t}) {
				t.watched, letters = t.watched.With(x.word[x.at]), letters.Without(x.word[x.at])
				p.keep(t, x)
			}
		}
		// Most rules plainly never hold together, so the oracle is asked about one at a time.
		for _, other := range p.tasks {
			if letters := other.heads.And(unknown); !letters.IsEmpty() {
				if unknown = unknown.Minus(letters); t.neighbours.Meets(other.neighbours) {
					watch(dfa.Intersect(p.budget, t.truth, other.truth), letters)
				}
			}
		}
		watch(t.truth, unknown)
	})
}

// findOverruled makes each task watch the optional letters that it forbids. They add outputs to words that are not blocked.
func (p *Planner) findOverruled() {
	budget.Each(len(p.tasks), func(i int) {
		t := p.tasks[i]
		for _, option := range p.tasks {
			letters := option.heads.And(t.forbids)
			if !option.optional || letters.IsEmpty() {
				continue
			}
			var others dfa.Set
			for letter := range letters.All() {
				others = others.Or(p.rivals(letter))
			}
			if p.oracle.findAt(dfa.Intersect(p.budget, t.truth, option.truth), others.Minus(t.forbids), excuse{}) != nil {
				t.watched = t.watched.Or(letters)
			}
		}
	})
}
