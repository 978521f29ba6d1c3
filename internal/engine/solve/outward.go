package solve

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Letters of the steps of a scan that stand for no arc.
const (
	lastStep   = -1
	markerStep = -2
)

// rightward finds out from which of its nodes, a state of the graph with one of d, some ending is accepted.
type rightward struct {
	*scan
	// barred are the states of d that it does not enter.
	barred []bool
	nodes  intern.Pairs
	// ways has, for each node that succeeds, its first step.
	ways map[int32]sparse.Arc
}

func (s *scan) rightward(barred []int32) *rightward {
	r := &rightward{scan: s, barred: make([]bool, s.d.States()), ways: map[int32]sparse.Arc{}}
	r.barred[dfa.Dead] = true
	for _, state := range barred {
		r.barred[state] = true
	}
	return r
}

// start returns a node, unless it fails at once.
func (r *rightward) start(state, after int32) (node int32, ok bool) {
	row := r.d.Row(after)
	isOpen := func(class int32) bool { return !r.barred[row[class]] }
	goesOn := func(arc sparse.Arc) bool { return slices.ContainsFunc(r.columns[arc.Letter], isOpen) }
	if !r.d.Final(after) && !isOpen(r.inserted) && !slices.ContainsFunc(r.graph.Arcs(state), goesOn) {
		return 0, false
	}
	return r.nodes.ID(state, after), true
}

// ends reports whether d stays satisfied all along the shortest way to the end.
func (r *rightward) ends(state, after int32) bool {
	for r.d.Final(after) && !r.graph.Final(state) {
		row, arc := r.d.Row(after), r.onward[state]
		state, after = arc.Target, dfa.Dead
		for _, class := range r.columns[arc.Letter] {
			if r.d.Final(row[class]) {
				after = row[class]
			}
		}
	}
	return r.d.Final(after)
}

// explore follows the nodes to all their ends, or only to the first.
func (r *rightward) explore(once bool) {
	type step struct{ from, letter, to int32 }
	var steps []step
	var queue []int32
	for node := int32(0); int(node) < r.nodes.Len() && (!once || queue == nil); node++ {
		state, after := r.nodes.At(node)
		if r.ends(state, after) {
			r.ways[node], queue = sparse.Arc{Letter: lastStep}, append(queue, node)
			continue
		}
		row, before := r.d.Row(after), len(steps)
		if next := row[r.inserted]; !r.barred[next] {
			steps = append(steps, step{node, markerStep, r.nodes.ID(state, next)})
		}
		for _, arc := range r.graph.Arcs(state) {
			for _, class := range r.columns[arc.Letter] {
				if next := row[class]; !r.barred[next] {
					steps = append(steps, step{node, arc.Letter, r.nodes.ID(arc.Target, next)})
				}
			}
		}
		if !r.spend(1 + len(steps) - before) {
			return
		}
	}
	if queue == nil {
		return
	}
	// The steps into each node form a list.
	latest, earlier := slices.Repeat([]int32{-1}, r.nodes.Len()), make([]int32, len(steps))
	for i, s := range steps {
		earlier[i], latest[s.to] = latest[s.to], int32(i)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for i := latest[queue[0]]; i >= 0; i = earlier[i] {
			if s := steps[i]; !r.succeeds(s.from) {
				r.ways[s.from], queue = sparse.Arc{Letter: s.letter, Target: s.to}, append(queue, s.from)
			}
		}
	}
}

func (r *rightward) succeeds(node int32) bool {
	_, ok := r.ways[node]
	return ok
}

// rest returns the letters from a node that succeeds to the end of a word.
func (r *rightward) rest(node int32) (path []int32) {
	for ; r.ways[node].Letter != lastStep; node = r.ways[node].Target {
		if letter := r.ways[node].Letter; letter != markerStep {
			path = append(path, letter)
		}
	}
	for state, _ := r.nodes.At(node); !r.graph.Final(state); state = r.onward[state].Target {
		path = append(path, r.onward[state].Letter)
	}
	return path
}

// leftward reads d backwards. Its states are sets of d's, the first of them empty.
type leftward struct {
	*scan
	// all are the states of d, and befores those that an anchor may leave, in rising order.
	all, befores []int32
	// transposed has, for each class that was asked for, the target of each state.
	transposed [][]int32
	sets       intern.Lists
	// starts says of each set whether it has the start of d.
	starts []bool
	// kinds has, for each letter, a number for its columns.
	kinds []int32
	// known numbers the pairs of a set and a kind, and results has the set that precedes each.
	known   intern.Pairs
	results []int32
}

func (s *scan) leftward(befores []int32) *leftward {
	w := &leftward{scan: s, befores: slices.Sorted(slices.Values(befores)), transposed: make([][]int32, s.d.Width())}
	for state := range int32(s.d.States()) {
		w.all = append(w.all, state)
	}
	var kinds intern.Lists
	for _, columns := range s.columns {
		w.kinds = append(w.kinds, kinds.ID(columns))
	}
	w.number(nil)
	return w
}

func (w *leftward) column(class int32) []int32 {
	if w.transposed[class] == nil {
		for _, state := range w.all {
			w.transposed[class] = append(w.transposed[class], w.d.Row(state)[class])
		}
	}
	return w.transposed[class]
}

func (w *leftward) number(set []int32) int32 {
	id := w.sets.ID(set)
	if int(id) == len(w.starts) {
		w.starts = append(w.starts, slices.Contains(set, w.d.Start()))
	}
	return id
}

// step returns the states from which a letter, with or without the marker before it, leads into a set.
// A negative set is the one state that it negates, and only befores lead into that.
func (w *leftward) step(set, letter int32) int32 {
	id := w.known.ID(set, w.kinds[letter])
	if int(id) < len(w.results) {
		return w.results[id]
	}
	inside, candidates := make([]bool, w.d.States()), w.all
	if set < 0 {
		inside[-set], candidates = true, w.befores
	} else {
		for _, state := range w.sets.At(set) {
			inside[state] = true
		}
	}
	// Leads says of each state whether the letter takes it into the set.
	leads := make([]bool, len(inside))
	for _, class := range w.columns[letter] {
		for state, target := range w.column(class) {
			leads[state] = leads[state] || inside[target]
		}
	}
	var before []int32
	marked := w.column(w.inserted)
	for _, state := range candidates {
		if leads[state] || leads[marked[state]] {
			before = append(before, state)
		}
	}
	const statesPerStep = 8
	w.spend(len(inside) / statesPerStep)
	w.results = append(w.results, w.number(before))
	return w.results[id]
}

// begins reports whether a word could begin anywhere along the shortest way from the start.
func (w *leftward) begins(state, set int32) bool {
	for ; w.starts[set] && state != 0; state = w.back[state].Target {
		set = w.step(set, w.back[state].Letter)
	}
	return w.starts[set]
}

// search returns one of the anchors, with the letters of a word's start that bring d to its state.
func (w *leftward) search(anchors []anchor) (before []int32, chosen anchor, found bool) {
	type origin struct{ parent, letter int32 }
	var nodes intern.Pairs
	var origins []origin // a first node has the index of its anchor in place of a letter
	reach := func(state, set int32, from origin) {
		if set != 0 && int(nodes.ID(state, set)) == len(origins) {
			origins = append(origins, from)
		}
	}
	for i, a := range anchors {
		reach(a.source, w.step(-a.after, a.letter), origin{-1, int32(i)})
	}
	for node := int32(0); int(node) < nodes.Len() && !w.gaveUp(); node++ {
		state, set := nodes.At(node)
		if w.begins(state, set) {
			for ; state != 0; state = w.back[state].Target {
				before = append(before, w.back[state].Letter)
			}
			for slices.Reverse(before); origins[node].parent >= 0; node = origins[node].parent {
				before = append(before, origins[node].letter)
			}
			return before, anchors[origins[node].letter], true
		}
		count := len(origins)
		for _, arc := range w.reversed.Arcs(state) {
			reach(arc.Target, w.step(set, arc.Letter), origin{node, arc.Letter})
		}
		w.spend(len(origins) - count + len(w.reversed.Arcs(state))/2)
	}
	return nil, anchor{}, false
}
