package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// A block is nodes that all wait for one another.
type block []*node

func (b block) made() (made dfa.Set) {
	for _, n := range b {
		made = made.Or(n.made)
	}
	return made
}

func (b block) needs() (all plan.Needs) {
	for _, n := range b {
		all = all.Or(n.needs)
	}
	return all
}

func (b block) units() []*unit {
	units := make([]*unit, len(b))
	for i, n := range b {
		units[i] = n.unit
	}
	return units
}

func (b block) waitsForOthers() bool { return !b.needs().All().Within(b.made()) }

func components(nodes []*node) []block {
	// Each letter has one maker, counted from 1.
	var makers []int32
	for i, n := range nodes {
		for letter := range n.made.All() {
			makers = append(makers, make([]int32, max(letter+1-len(makers), 0))...)
			makers[letter] = int32(i + 1)
		}
	}
	return plan.Components[block](nodes, func(from int) (to []int) {
		for _, letters := range nodes[from].needs {
			for letter := range letters.All() {
				if letter < len(makers) && makers[letter] > 0 && (to == nil || to[len(to)-1] != int(makers[letter]-1)) {
					to = append(to, int(makers[letter]-1))
				}
			}
		}
		slices.Sort(to)
		return to
	})
}

// waitingFor returns a block and all the nodes that wait for it, or for one of them.
func waitingFor(nodes []*node, b block) block {
	waiting, made := slices.Clone(b), b.made()
	for grown := true; grown; {
		grown = false
		for _, n := range nodes {
			if slices.ContainsFunc(n.needs[:], made.Meets) && !slices.Contains(waiting, n) {
				waiting, made, grown = append(waiting, n), made.Or(n.made), true
			}
		}
	}
	return waiting
}

// feeding returns the orientation with which a block is one parallel rule, if there is one that the peers can compile.
func (p *Planner) feeding(b block) (plan.Feeding, bool) {
	if slices.ContainsFunc(b, func(n *node) bool { return n.stuck }) {
		return plan.FeedsNothing, false
	}
	var inner [3]bool
	made := b.made()
	for kind, letters := range b.needs() {
		inner[kind] = letters.Meets(made)
	}
	return p.feedingFor(inner, b.units)
}

// feedingFor is feeding for units that have some kinds of need for one another.
func (p *Planner) feedingFor(inner [3]bool, members func() []*unit) (plan.Feeding, bool) {
	feeding := plan.FeedsNothing
	for _, side := range bothSides {
		if inner[side] {
			feeding |= plan.FeedsLeftContext << side
		}
	}
	if inner[plan.Earlier] || feeding == plan.FeedsNothing {
		return plan.FeedsNothing, !inner[plan.Earlier]
	}
	// With ->, hfst-xfst loses outputs where a context looks at a lower side that has several. With (->) it loses none.
	units := members()
	isOptional := units[0].tasks[0].optional
	isUnfit := func(u *unit) bool { return u.tasks[0].optional != isOptional || u.tasks[0].inserts || u.isFree() }
	if feeding == plan.FeedsBothContexts && !isOptional || slices.ContainsFunc(units, isUnfit) {
		return feeding, false
	}
	return feeding, len(units) == 1 || p.canShare(units, feeding)
}
