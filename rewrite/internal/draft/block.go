package draft

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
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

func (b block) needs() (all needs) {
	for _, n := range b {
		all = all.or(n.needs)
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

func (b block) waitsForOthers() bool { return !b.needs().all().Within(b.made()) }

func components(nodes []*node) []block {
	all := make(map[*node]dfa.Set, len(nodes))
	for _, n := range nodes {
		all[n] = n.needs.all()
	}
	return strongComponents(nodes, func(from, to *node) bool { return all[from].Meets(to.made) })
}

// strongComponents returns the nodes that lead to one another, by Tarjan's algorithm. A component comes after those that it leads to.
func strongComponents(nodes []*node, leads func(from, to *node) bool) (blocks []block) {
	const finished = 1 << 30
	reached := map[*node]int{}
	var stack block
	var visit func(n *node) int
	visit = func(n *node) int {
		if number, ok := reached[n]; ok {
			return number
		}
		depth := len(stack)
		lowest := depth
		reached[n], stack = depth, append(stack, n)
		for _, other := range nodes {
			if leads(n, other) {
				lowest = min(lowest, visit(other))
			}
		}
		if lowest < depth {
			return lowest
		}
		for _, member := range stack[depth:] {
			reached[member] = finished
		}
		blocks = append(blocks, slices.SortedFunc(slices.Values(stack[depth:]), func(x, y *node) int { return slices.Index(nodes, x) - slices.Index(nodes, y) }))
		stack = stack[:depth]
		return finished
	}
	for _, n := range nodes {
		visit(n)
	}
	return blocks
}

// waitingFor returns a block and all the nodes that wait for it, or for one of them.
func waitingFor(nodes []*node, b block) block {
	waiting, made := slices.Clone(b), b.made()
	for grown := true; grown; {
		grown = false
		for _, n := range nodes {
			if !slices.Contains(waiting, n) && n.needs.all().Meets(made) {
				waiting, made, grown = append(waiting, n), made.Or(n.made), true
			}
		}
	}
	return waiting
}

// feeding returns the orientation with which a block is one parallel rule, if there is one that the peers can compile.
func (p *Planner) feeding(b block) (plan.Feeding, bool) {
	inner, made := b.needs(), b.made()
	feeding := plan.FeedsNothing
	switch left, right := inner[regex.Left].Meets(made), inner[regex.Right].Meets(made); {
	case inner[earlier].Meets(made), left && right, slices.ContainsFunc(b, func(n *node) bool { return n.stuck }):
		return feeding, false
	case left:
		feeding = plan.FeedsLeftContext
	case right:
		feeding = plan.FeedsRightContext
	default:
		return feeding, true
	}
	// hfst-xfst loses outputs where a context looks at a lower side that has several.
	if slices.ContainsFunc(b, func(n *node) bool { return n.tasks[0].optional || n.tasks[0].inserts }) {
		return feeding, false
	}
	return feeding, len(b) == 1 || p.canShare(b.units(), feeding)
}

// Limits on the rules that share a step. The time that the peers take grows with both.
const (
	mostContexts = 48
	mostStates   = 600
	mostFeeding  = 1500
)

// canShare reports whether the peers can compile some units as one parallel rule. Without feeding, no two of them may conflict.
func (p *Planner) canShare(units []*unit, feeding plan.Feeding) bool {
	contexts, limit := 0, mostStates
	if feeding != plan.FeedsNothing {
		limit = mostFeeding
	}
	for _, u := range units {
		for _, t := range u.tasks {
			contexts += t.contexts()
			if feeding == plan.FeedsNothing && slices.ContainsFunc(units, func(other *unit) bool { return other != u && other.heads().Meets(t.watched) }) {
				return false
			}
		}
	}
	if len(units) == 1 {
		return true
	}
	if contexts > mostContexts {
		return false
	}
	product := dfa.Strings(p.words.All)
	for _, u := range units {
		for _, t := range u.tasks {
			if product = p.products.Get(productKey{product.Hash(), t}, func() *dfa.DFA { return p.grown(product, t) }); product == nil || product.States() > limit {
				return false
			}
		}
	}
	return true
}

type productKey struct {
	product uint64
	task    *task
}

// grown returns a product with the automaton of one more task, or nil if that is far too large.
func (p *Planner) grown(product *dfa.DFA, t *task) *dfa.DFA {
	b := p.budget.Attempt(4 * max(mostStates, mostFeeding))
	own := p.products.Get(productKey{task: t}, func() *dfa.DFA {
		own := dfa.Intersect(b, p.words.Restrict(b, t.heads, t.truth), p.words.Forbid(b, t.forbids, t.truth))
		if b.Err() != nil {
			return nil
		}
		return own
	})
	if own == nil {
		return nil
	}
	if grown := dfa.Intersect(b, product, own); b.Err() == nil {
		return grown
	}
	return nil
}

// contexts counts the contexts of a task once those that share a side are joined.
func (t *task) contexts() int {
	var sides [2][]*regex.Expr
	for _, clause := range t.clauses {
		for _, c := range clause.Contexts {
			for side, e := range c.Context {
				if !slices.Contains(sides[side], e) {
					sides[side] = append(sides[side], e)
				}
			}
		}
	}
	return min(len(sides[regex.Left]), len(sides[regex.Right]))
}
