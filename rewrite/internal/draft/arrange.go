package draft

import "slices"

// attempts is how often the rules are ordered at first. Each attempt has the samples of those before it.
const attempts = 3

// arrange returns the best layout of a few, or nil.
func (p *Planner) arrange() *layout {
	p.survey()
	var found []*layout
	keep := func(l *layout) *layout {
		if l != nil {
			found = append(found, l)
			slices.SortStableFunc(found, func(x, y *layout) int { return p.cost(x) - p.cost(y) })
		}
		return l
	}
	improve := func(l *layout, moves ...func(*layout) *layout) {
		for i := 0; i < len(moves) && l != nil && l.guessed() != nil && !p.isHurried(); i++ {
			l = keep(moves[i](l))
		}
	}
	for attempt := 0; attempt < attempts && (found == nil || p.burden(found[0]) > 0 && !p.isHurried()); attempt++ {
		// Harmony can often pass over an archiphoneme in the words of a lexicon, though hardly ever in all words.
		if l := keep(p.completed(p.newLayout(), attempt)); l != nil && l.guessed() != nil && p.Inputs != nil {
			p.seesThrough = true
		}
	}
	if found == nil {
		return nil
	}
	if p.ByProcess {
		p.runnersUp = found[1:]
		return p.compact(p.reconsider(found[0]))
	}
	improve(found[0], p.pruned, p.regrouped)
	// Narrow needs spare guesses, but take many more questions. They pay only where most rules have a guess.
	if p.narrow = 4*len(found[0].guessed()) >= 3*len(p.Rules); p.narrow {
		afresh := func(old *layout) *layout {
			l := p.newLayout()
			l.lenient = old.lenient
			return p.completed(l, len(found))
		}
		improve(found[0], p.pruned, afresh, p.pruned, p.regrouped, afresh, p.pruned, p.regrouped)
	}
	// With a lexicon a script should have no guess, and its marks are few.
	if p.Inputs == nil && !p.isHurried() {
		keep(p.traded(found[0]))
	}
	if p.runnersUp = found[1:]; p.isHurried() {
		return found[0]
	}
	return p.compact(p.reconsider(found[0]))
}

// completed returns a layout with steps for all the rules and as few marks as they need, or nil.
func (p *Planner) completed(l *layout, attempt int) *layout {
	if l = p.order(l, attempt); l == nil || !p.settle(l) {
		return nil
	}
	return p.unmark(l)
}

// repair returns a layout that is right on the latest samples too, with as many of the first steps as can stay, or nil.
func (p *Planner) repair(l *layout) *layout {
	if failed := p.settleAll(l); failed != nil {
		l.steps = l.steps[:slices.IndexFunc(l.steps, func(st *step) bool { return slices.Contains(st.units, failed[0]) })]
	} else if p.placesAllWatches(l) {
		return l
	}
	if l = p.order(l, 0); l == nil || !p.settle(l) {
		return nil
	}
	return p.compact(p.reconsider(l))
}

// Abandon gives up the latest draft's layout for the next best. It reports whether there is one.
func (p *Planner) Abandon() bool {
	if len(p.runnersUp) == 0 {
		return false
	}
	p.ordered, p.runnersUp = p.runnersUp[0], p.runnersUp[1:]
	return true
}
