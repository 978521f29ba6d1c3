package recovery

// This file finds a short expression for one side of a context, from the strings that it must and must not match.

import (
	"fmt"
	"maps"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// A reader goes outwards from the centre until it knows whether the context holds. State 0 is its start.
type reader struct {
	classes [][]int
	// next has a row for each state: a state or a verdict for each class of letters.
	next [][]int
}

// The verdicts. After a free letter, either is right.
const (
	holds = -1 - iota
	fails
	free
)

// mostMerged caps the states of a reader that are tried against one another, which takes cubic time. Real tables give a few dozen.
const mostMerged = 200

// A reader with more than mostSpelled states, or an expression longer than longestFound, is too tangled to be a rule that anyone meant.
const (
	mostSpelled  = 40
	longestFound = 1000
)

// longestRead is the cost of the longest expression that stands in a rule: about eight pairs.
const longestRead = 24

// A side is an expression, with another for the exceptions to it, or nil.
type side struct{ main, except *regex.Expr }

// separate returns one side of a context that matches all strings of in and none of out, unless it is too tangled.
// Those strings run from the centre to the edge.
func (r *recoverer) separate(in, out *dfa.DFA, which regex.Side, withException bool) (best side, ok bool) {
	exact := r.newReader(in, out)
	if best.main = r.expression(exact, which); best.main == nil || !withException {
		return best, best.main != nil
	}
	if hasty, differs := exact.hasty(r.edge); differs {
		if other, ok := r.excepting(hasty, in, out, which); ok {
			// What is too long to read as one context is still a rule with an odd exception.
			cost, parts := r.costOf(best.main), r.costOf(other.main)+r.costOf(other.except)
			if 3*parts < 2*cost || !other.main.IsEpsilon() && (parts < cost || cost > longestRead && 2*r.costOf(other.main) < cost) {
				return other, true
			}
		}
	}
	return best, true
}

// excepting returns what a reader matches, with the strings of out as exceptions, unless either is too tangled.
func (r *recoverer) excepting(d reader, in, out *dfa.DFA, which regex.Side) (s side, ok bool) {
	outwards := r.expression(d, regex.Right)
	if outwards == nil {
		return side{}, false
	}
	unwanted := dfa.Intersect(r.budget, out, r.sides.Of(outwards, regex.Right))
	s = side{r.expression(d, which), r.expression(r.newReader(unwanted, in), which)}
	return s, s.except != nil
}

// errTangled ends the reading of a table, or a revision, since the table itself is easier to read than such an expression.
var errTangled = fmt.Errorf("%w: a table needs an expression of more than %d parts", budget.ErrExceeded, longestFound)

// spelled returns the side that matches just the strings of d, from the edge of the word on, or nil if it is too tangled.
// It never turns d round, which may take exponentially many states.
func (r *recoverer) spelled(d *dfa.DFA, which regex.Side) *regex.Expr {
	parts := []*regex.Expr{r.pool.Letters(dfa.SetOf(r.edge)), r.pool.FromDFA(r.budget, dfa.Minimize(r.budget, d))}
	if parts[1].Size > longestFound {
		return nil
	}
	return r.pool.Concat(regex.FromFarEnd(parts, which)...)
}

// newReader returns the product of two automata, with the states merged that no string tells apart.
func (r *recoverer) newReader(in, out *dfa.DFA) reader {
	in, out = dfa.Minimize(r.budget, in), dfa.Minimize(r.budget, out)
	partition := dfa.Joint(in, out)
	partition.SplitSet(r.All)
	partition.SplitSet(dfa.SetOf(r.edge))
	d := reader{classes: make([][]int, partition.Len())}
	for letter := range r.edge + 1 {
		d.classes[partition.Class(letter)] = append(d.classes[partition.Class(letter)], letter)
	}
	d.classes = slices.DeleteFunc(d.classes, func(letters []int) bool { return letters == nil })
	if out.IsEmpty() {
		return d
	}
	var states intern.Pairs
	states.ID(in.Start(), out.Start())
	for id := int32(0); int(id) < states.Len() && r.budget.Fits(states.Len(), states.Len()*len(d.classes)); id++ {
		x, y := states.At(id)
		row := make([]int, len(d.classes))
		for class, letters := range d.classes {
			p, q := in.Step(x, letters[0]), out.Step(y, letters[0])
			isIn, isOut := p != dfa.Dead, q != dfa.Dead
			if letters[0] == r.edge {
				isIn, isOut = in.Final(x), out.Final(y)
			}
			switch {
			case isIn && isOut:
				row[class] = int(states.ID(p, q))
			case isIn:
				row[class] = holds
			case isOut:
				row[class] = fails
			default:
				row[class] = free
			}
		}
		d.next = append(d.next, row)
	}
	if r.budget.Err() != nil {
		return reader{classes: d.classes}
	}
	return d.merged()
}

// merged folds each state into the first before it that it agrees with.
func (d reader) merged() reader {
	if len(d.next) > mostMerged {
		return d
	}
	leaders := make([]int, len(d.next))
	for state := range leaders {
		leaders[state] = state
	}
	for state := range d.next {
		for earlier := 0; earlier < state && leaders[state] == state; earlier++ {
			if leaders[earlier] != earlier {
				continue
			}
			f := folding{slices.Clone(d.next), slices.Clone(leaders)}
			if f.fold(earlier, state) {
				d.next, leaders = f.next, f.leaders
			}
		}
	}
	f := folding{d.next, leaders}
	for _, row := range d.next {
		for class, target := range row {
			row[class] = f.leader(target)
		}
	}
	return d
}

// A folding is an attempt to merge two states, and all that must be merged with them. It copies a row before changing it.
type folding struct {
	next    [][]int
	leaders []int
}

func (f folding) leader(state int) int {
	for state >= 0 && f.leaders[state] != state {
		state = f.leaders[state]
	}
	return state
}

func (f folding) fold(x, y int) bool {
	if x, y = f.leader(x), f.leader(y); x == y || x < 0 || y < 0 {
		return x == y
	}
	x, y = min(x, y), max(x, y)
	f.leaders[y] = x
	for class, target := range f.next[y] {
		switch own := f.leader(x); {
		case target == free:
		case f.next[own][class] == free:
			f.next[own] = slices.Clone(f.next[own])
			f.next[own][class] = target
		case !f.fold(f.next[own][class], target):
			return false
		}
	}
	return true
}

// hasty returns a reader that is satisfied as soon as the context would hold if the word ended there.
func (d reader) hasty(edge int) (hasty reader, differs bool) {
	ending := slices.IndexFunc(d.classes, func(letters []int) bool { return letters[0] == edge })
	if len(d.next) == 0 || d.next[0][ending] == holds {
		return reader{classes: d.classes}, len(d.next) > 0
	}
	hasty = reader{d.classes, make([][]int, len(d.next))}
	for state, row := range d.next {
		hasty.next[state] = slices.Clone(row)
		for class, target := range row {
			if target >= 0 && d.next[target][ending] == holds {
				hasty.next[state][class], differs = holds, true
			}
		}
	}
	return hasty, differs
}

// expression spells out the strings that satisfy a reader as one side of a context, or returns nil if it is too tangled.
func (r *recoverer) expression(d reader, which regex.Side) *regex.Expr {
	if len(d.next) == 0 {
		return r.pool.Epsilon()
	}
	automaton := r.readerAutomaton(d, false)
	if automaton.States() > mostSpelled {
		return nil
	}
	outwards := r.pool.FromDFA(r.budget, automaton)
	if outwards.Size > longestFound {
		return nil
	}
	return r.pool.Trim(r.tidy(outwards, which == regex.Left), which)
}

// readerAutomaton returns the strings that satisfy a reader. If whole, they run to the edge, which is left out.
// A free letter goes where it makes a set easier to name.
func (r *recoverer) readerAutomaton(d reader, whole bool) *dfa.DFA {
	if len(d.next) == 0 {
		return dfa.Strings(r.All.With(r.edge))
	}
	return dfa.Build(r.budget, func(n *dfa.NFA, start, end int32) {
		nodes := map[int]int32{holds: end}
		for state := range d.next {
			nodes[state] = n.State()
		}
		if n.Link(start, nodes[0]); whole {
			nodes[holds] = n.State()
			n.Arc(nodes[holds], n.Label(r.All.With(r.edge)), nodes[holds])
			n.Link(nodes[holds], end)
		}
		for state, row := range d.next {
			letters := map[int]dfa.Set{}
			for class, target := range row {
				if whole && d.classes[class][0] == r.edge {
					if target == holds {
						n.Link(nodes[state], end)
					}
					target = free
				}
				letters[target] = letters[target].Or(dfa.SetOf(d.classes[class]...))
			}
			spare := letters[free]
			for _, target := range slices.Sorted(maps.Keys(letters)) {
				if target >= holds {
					set := r.sets.between(letters[target], letters[target].Or(spare))
					spare = spare.Minus(set)
					n.Arc(nodes[state], n.Label(set), nodes[target])
				}
			}
		}
	})
}
