package solve

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/intern"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// An index lets a search start in the middle of a graph.
type index struct {
	graph, reversed *sparse.Graph
	// arcs has, for each letter, the source and the target of each arc with it.
	arcs [][][2]int32
	// onward and back are the first arcs of the shortest ways from a state to the end and to the start.
	onward, back []sparse.Arc
}

func newIndex(g *sparse.Graph) *index {
	x := &index{graph: g, reversed: g.Reversed(), arcs: make([][][2]int32, len(g.Pairs)), back: make([]sparse.Arc, g.States())}
	x.onward, _ = g.Ways()
	reached := make([]bool, g.States())
	reached[0] = true
	for queue := []int32{0}; len(queue) > 0; queue = queue[1:] {
		for _, arc := range g.Arcs(queue[0]) {
			if x.arcs[arc.Letter] = append(x.arcs[arc.Letter], [2]int32{queue[0], arc.Target}); !reached[arc.Target] {
				reached[arc.Target], x.back[arc.Target], queue = true, sparse.Arc{Letter: arc.Letter, Target: queue[0]}, append(queue, arc.Target)
			}
		}
	}
	return x
}

// A scan looks for a word of a corpus that one automaton accepts.
//
// It starts at the arcs of the rarest letters that such a word cannot do without, and works outwards until
// the automaton is satisfied or dead. For most rules that takes a few letters, so it sees little of a large lexicon.
type scan struct {
	*index
	corpus *Corpus
	budget *budget.Budget
	d      *dfa.DFA
	// columns has, for each letter of the graph, the classes of d that it may stand for.
	columns [][]int32
	// marker is a letter of d that may stand between any two of the graph's, or dfa.None. Inserted is its class.
	marker   int
	inserted int32
	// steps counts the arcs and states that were looked at. The scan gives up after mostSteps.
	steps, mostSteps int
}

func (c *Corpus) scan(b *budget.Budget, d *dfa.DFA, marker, mostSteps int) *scan {
	s := &scan{index: c.index(), corpus: c, budget: b, d: d, columns: make([][]int32, len(c.Graph.Pairs)), marker: marker, mostSteps: mostSteps}
	if marker != dfa.None {
		s.inserted = d.Class(marker)
	}
	for letter := range s.columns {
		for _, own := range c.lettersFor(letter) {
			if class := d.Class(own); class != 0 && !slices.Contains(s.columns[letter], class) {
				s.columns[letter] = append(s.columns[letter], class)
			}
		}
	}
	return s
}

// spend counts some steps, and reports whether the scan may go on.
func (s *scan) spend(steps int) bool {
	const stepsPerCheck = 1 << 14
	before := s.steps
	if s.steps += steps; before/stepsPerCheck != s.steps/stepsPerCheck && s.budget.Err() != nil {
		s.mostSteps = 0
	}
	return !s.gaveUp()
}

func (s *scan) gaveUp() bool { return s.steps > s.mostSteps }

// forwards returns the letters of a shortest path that d accepts, by trying all from their start.
func (s *scan) forwards() (path []int32, found bool) {
	if s.graph.IsEmpty() {
		return nil, false
	}
	right := s.rightward(nil)
	start, ok := right.start(0, s.d.Start())
	if right.explore(true); !ok || !right.succeeds(start) {
		return nil, false
	}
	return right.rest(start), true
}

// An anchor is an arc of the graph, with a state that d may have after it.
type anchor struct {
	source, letter, after int32
	// node is where the search to the right starts.
	node int32
}

// outwards returns the letters of a path that d accepts.
func (s *scan) outwards() (path []int32, found bool) {
	rare, befores := s.rarest()
	if befores == nil {
		return s.forwards()
	}
	// A word leaves those states for the last time at an anchor, so no search need follow it back into them.
	right := s.rightward(befores)
	var anchors []anchor
	for letter, columns := range s.columns {
		var afters []int32
		for _, class := range columns {
			for i := 0; rare[class] && i < len(befores); i++ {
				if after := s.d.Row(befores[i])[class]; !right.barred[after] && !slices.Contains(afters, after) {
					afters = append(afters, after)
				}
			}
		}
		if !s.spend(len(afters) * len(s.arcs[letter])) {
			return nil, false
		}
		for _, after := range afters {
			for _, arc := range s.arcs[letter] {
				if node, ok := right.start(arc[1], after); ok {
					anchors = append(anchors, anchor{arc[0], int32(letter), after, node})
				}
			}
		}
	}
	right.explore(false)
	before, chosen, found := s.leftward(befores).search(slices.DeleteFunc(anchors, func(a anchor) bool { return !right.succeeds(a.node) }))
	if !found {
		return nil, false
	}
	return slices.Concat(before, []int32{chosen.letter}, right.rest(chosen.node)), true
}

// rarest returns classes with few arcs of which every string of d has one, and the states that d reaches without them.
// Both are nil if d needs no letter.
func (s *scan) rarest() (rare []bool, befores []int32) {
	arcs := make([]int, s.d.Width())
	for letter, columns := range s.columns {
		for _, class := range columns {
			arcs[class] += len(s.arcs[letter])
		}
	}
	var classes []int32
	for class, count := range arcs {
		if count > 0 {
			classes = append(classes, int32(class))
		}
	}
	slices.SortStableFunc(classes, func(x, y int32) int { return arcs[y] - arcs[x] })
	rare = make([]bool, len(arcs))
	r := reach{d: s.d, states: []int32{s.d.Start()}, seen: make([]bool, s.d.States())}
	r.seen[s.d.Start()], r.seen[dfa.Dead] = true, true
	if !r.allow(s.inserted) {
		return nil, nil
	}
	for _, class := range classes {
		rare[class] = !r.allow(class)
	}
	return rare, r.states
}

// A reach is the states that letters of some classes lead to, none of them final.
type reach struct {
	d       *dfa.DFA
	classes []int32
	states  []int32
	seen    []bool
}

// allow adds a class, unless that would reach a final state. It reports whether it did.
func (r *reach) allow(class int32) bool {
	known, classes := len(r.states), append(r.classes, class)
	for i := 0; i < len(r.states); i++ {
		if r.d.Final(r.states[i]) {
			for _, state := range r.states[known:] {
				r.seen[state] = false
			}
			r.states = r.states[:known]
			return false
		}
		tried := classes
		if i < known {
			tried = classes[len(r.classes):]
		}
		for _, class := range tried {
			if next := r.d.Row(r.states[i])[class]; !r.seen[next] {
				r.seen[next], r.states = true, append(r.states, next)
			}
		}
	}
	r.classes = classes
	return true
}

// word returns a string of d's letters that an accepted path stands for.
func (s *scan) word(path []int32) []int {
	var nodes intern.Pairs
	var trail intern.Trail[int]
	trail.Reach(nodes.ID(0, s.d.Start()), 0, 0)
	for node := int32(0); ; node++ {
		at, state := nodes.At(node)
		step := func(to int32, letter int) {
			if next := s.d.Step(state, letter); next != dfa.Dead {
				trail.Reach(nodes.ID(to, next), node, letter)
			}
		}
		if s.marker != dfa.None {
			step(at, s.marker)
		}
		if int(at) < len(path) {
			for _, letter := range s.corpus.lettersFor(int(path[at])) {
				step(at+1, letter)
			}
		} else if s.d.Final(state) {
			return append([]int{}, trail.To(node)...)
		}
	}
}
