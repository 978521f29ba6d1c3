package draft

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
)

// An inspection is all that the mistakes of a task depend on.
type inspection struct {
	task               *task
	seen               uint64
	excused, surveying bool
	letters            [4]string
	effort             int
	gaps               [3]string
}

// mistakes returns places where a task goes wrong.
func (p *Planner) mistakes(u *unit, t *task, s *scene) []*sample {
	b, r := p.budget, p.reach(t, s)
	letters := p.roles(t, s, &r)
	// To be right on blocked words too, a task must be right on those that only its own rule rejects.
	var excused excuse
	if p.strict || s.guessed.Meets(t.heads) || t.optional || !r.watched.IsEmpty() {
		excused.task = t
	}
	// Guesses that are still open may be wrong too, and must not vouch for this one.
	if s.guessed.Meets(t.heads) {
		for _, other := range p.tasks {
			if s.guessed.Meets(other.heads) {
				excused.anywhere = excused.anywhere.Or(other.own)
			}
		}
	}
	seen := p.sight(u, t, s)
	key := inspection{t, seen.hash, excused.task != nil, p.surveying, [4]string{letters[tested].Key(), letters[spared].Key(), letters[missed].Key(), excused.anywhere.Key()}, 0, [3]string{}}
	var gaps *gaps
	if t.inserts && !t.heads.IsEmpty() {
		gaps = p.gapsIn(t, s)
		key.gaps = gaps.key()
	}
	inspect := func() []*sample {
		var answers [2][]*sample
		budget.Each(len(answers), func(i int) {
			if i == 0 {
				answers[i] = p.disagreement(u, t, s, seen, letters[tested].Minus(t.deferred), gaps, excused)
				return
			}
			if !letters[spared].IsEmpty() {
				answers[i] = append(answers[i], p.oracle.find(seen.whole(), letters[spared], excuse{}))
			}
			answers[i] = append(answers[i], p.oracle.findAt(t.truth, letters[missed], excuse{task: t}))
			if deferred := letters[tested].And(t.deferred); !deferred.IsEmpty() {
				answers[i] = append(answers[i], p.oracle.findAt(dfa.Minus(b, seen.whole(), t.truth), deferred, excused))
			}
			if gaps != nil {
				answers[i] = append(answers[i], p.oracle.findAt(p.gapPlaces(gaps).crowded, t.heads.And(gaps.invisible), excuse{}))
			}
		})
		found := slices.Concat(answers[:]...)
		return slices.DeleteFunc(found, func(x *sample) bool { return x == nil || x.doubt > 0 && p.surveying })
	}
	found := p.inspected.Get(key, inspect)
	if slices.ContainsFunc(found, func(x *sample) bool { return !p.trusts(x) }) {
		key.effort = p.trusted
		return p.inspected.Get(key, inspect)
	}
	return found
}

// disagreement returns letters of centres, or gaps unless those are nil, at which what a task sees is not the truth.
func (p *Planner) disagreement(u *unit, t *task, s *scene, sight sight, centres dfa.Set, gaps *gaps, excused excuse) []*sample {
	if centres.IsEmpty() && gaps == nil {
		return nil
	}
	if sight.pieces != nil {
		return p.disagreementInPieces(u, t, s, sight.pieces, centres, gaps, excused)
	}
	seen := sight.whole()
	among := func(places *dfa.DFA) (found []*sample) {
		if !centres.IsEmpty() {
			found = p.several(places, centres, excused)
		}
		// What is wrong beside an insertion is mostly wrong in its gap too, and one sample will mend both.
		if gaps != nil && !slices.ContainsFunc(found, isSure) {
			x := p.oracle.find(dfa.Intersect(p.budget, places, p.gapPlaces(gaps).bare), dfa.Set{}, excused)
			if x != nil && p.examiner(u, t, s).fails(p.judged(t, x)) {
				found = append(found, x)
			}
		}
		return found
	}
	ask := func(seen *dfa.DFA) []*sample {
		const dearProduct = 1000
		if p.Inputs != nil && seen.States()*t.truth.States() >= dearProduct {
			if x := p.oracle.stumble(seen, t.truth, centres); x != nil {
				return []*sample{x}
			}
		}
		truth := t.truth.Only(p.placed)
		if p.Inputs != nil {
			return among(dfa.Disagreement(p.budget, seen, truth))
		}
		// The product of two large conditions is huge, and most mistakes show in its first states.
		// A word that stays in doubt among thousands of them is no easier to settle among a million.
		const firstStates, growth = 300, 16
		for states := firstStates; ; states *= growth {
			places, whole := dfa.EarlyDisagreement(p.budget, seen, truth, states)
			if found := among(places); whole || slices.ContainsFunc(found, isSure) || found != nil && states > firstStates {
				return found
			}
		}
	}
	treatments, ok := p.treatments(u, t, s)
	if !ok {
		return ask(seen)
	}
	if !excused.anywhere.Within(t.alibi.excused) {
		t.alibi = alibi{excused: t.alibi.excused.Or(excused.anywhere)}
	}
	cleared := t.alibi.covers(treatments, centres)
	if cleared.All().IsEmpty() {
		return t.alibi.clearedBy(ask(seen), treatments, centres)
	}
	found := ask(dfa.Minimize(p.budget, p.seenBy(u, t, s.revealing(cleared))))
	if x := cmp.Or(found...); x != nil && !x.gap && p.words.Holds(seen, x.word[:x.at], x.word[x.at+1:]) == p.words.Holds(t.truth, x.word[:x.at], x.word[x.at+1:]) {
		found = ask(seen)
	}
	return t.alibi.clearedBy(found, treatments, centres)
}

func isSure(x *sample) bool { return x.doubt == 0 }

// several returns one of some places or, if their automaton was dear to build, a few that have different changes.
func (p *Planner) several(places *dfa.DFA, centres dfa.Set, excused excuse) (found []*sample) {
	const dearStates, most = 150, 6
	for allowed := p.placed; len(found) < most; {
		x := p.oracle.find(places, centres, excused)
		if x == nil || x.doubt > 0 && found != nil {
			break
		}
		changes := dfa.SetOf(x.word...).And(p.changing).Minus(centres)
		if found, allowed = append(found, x), allowed.Minus(changes); changes.IsEmpty() || x.doubt > 0 || places.States() < dearStates || p.Inputs != nil {
			break
		}
		places = places.Only(allowed)
	}
	return found
}

// verify asks the oracle about a unit, and reports whether it found nothing. What it finds becomes samples.
func (p *Planner) verify(u *unit, s *scene) bool { return p.verifySome(u, u.tasks, s) }

// verifySome is verify for some tasks. It stops early, since what one task teaches mostly mends the others too.
func (p *Planner) verifySome(u *unit, tasks []*task, s *scene) bool {
	var wrong atomic.Bool
	for from := 0; from < len(tasks) && !wrong.Load(); from = 2*from + 1 {
		batch := tasks[from:min(2*from+1, len(tasks))]
		budget.Each(len(batch), func(i int) {
			if !p.verifyTask(u, batch[i], s) {
				wrong.Store(true)
			}
		})
	}
	return !wrong.Load()
}

func (p *Planner) verifyTask(u *unit, t *task, s *scene) bool {
	before := len(t.samples)
	for _, x := range p.mistakes(u, t, s) {
		// A place that the patterns do not fault teaches nothing, and is left to the proof.
		if p.examiner(u, t, s).fails(p.judged(t, x)) {
			p.keep(t, x)
		}
	}
	return len(t.samples) == before
}
