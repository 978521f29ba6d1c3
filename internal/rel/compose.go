package rel

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/budget"
	"github.com/twol2rx/twol2rx/internal/graph"
	"github.com/twol2rx/twol2rx/internal/intern"
)

// Compose returns g followed by the machine, trimmed. The lower symbols of g
// for which hidden is true pass the machine unseen. Hidden may be nil.
func (m *Machine) Compose(b *budget.Budget, g *graph.Graph, hidden func(symbol string) bool) *graph.Graph {
	var alphabet graph.Alphabet
	var asked intern.Pairs
	var answers [][]int32
	result := m.walk(b, g, hidden, func(first, second int32) []int32 {
		id := asked.ID(first, second)
		if int(id) == len(answers) {
			var letters []int32
			for _, pair := range m.follow(g, first, second) {
				if pair == (graph.Pair{}) {
					letters = append(letters, graph.Free)
				} else {
					letters = append(letters, int32(alphabet.Letter(pair)))
				}
			}
			answers = append(answers, letters)
		}
		return answers[id]
	})
	result.Pairs = alphabet.Pairs
	return result.Trim()
}

// follow returns the pairs made by a letter of g and one of the machine, either of which may be graph.Free.
func (m *Machine) follow(g *graph.Graph, first, second int32) []graph.Pair {
	p := g.Pair(graph.Arc{Letter: first})
	if second == graph.Free {
		return []graph.Pair{p}
	}
	return p.Then(m.stage.Pairs[second])
}

// Paths returns the letter strings of the stage whose upper side is a lower string of g, trimmed.
func (m *Machine) Paths(b *budget.Budget, g *graph.Graph) *graph.Graph {
	letter := make([]int32, 1)
	result := m.walk(b, g, nil, func(_, second int32) []int32 {
		letter[0] = second
		return letter
	})
	result.Pairs = m.stage.Pairs
	return result.Trim()
}

// walk builds the product of g and the machine, with the letters that label gives.
//
// Where g writes nothing and the machine inserts, g moves first. An odd state
// of the machine records that it has inserted, so that g may no longer do so.
func (m *Machine) walk(b *budget.Budget, g *graph.Graph, hidden func(string) bool, label func(first, second int32) []int32) *graph.Graph {
	uppers := make([]int32, len(g.Pairs))
	for letter, pair := range g.Pairs {
		if uppers[letter] = m.upper(pair.Lower); hidden != nil && hidden(pair.Lower) {
			uppers[letter] = nothing
		}
	}
	result := new(graph.Graph)
	var states intern.Pairs
	states.ID(0, 2*m.start())
	// Most states of g meet few states of the machine, so the latest meeting saves most lookups.
	latest := slices.Repeat([]struct{ right, id int32 }{{right: -1}}, g.States())
	add := func(first, second, left, right int32) {
		if latest[left].right != right {
			latest[left].right, latest[left].id = right, states.ID(left, right)
		}
		for _, letter := range label(first, second) {
			result.Add(letter, latest[left].id)
		}
	}
	for state := int32(0); int(state) < states.Len(); state++ {
		if state%256 == 255 && !b.Fits(states.Len(), (result.Cells()+4*states.Len()+m.Cells())/3) {
			return graph.Empty()
		}
		left, right := states.At(state)
		for _, arc := range g.Arcs(left) {
			if arc.Letter != graph.Free && uppers[arc.Letter] != nothing {
				for _, move := range m.from(right/2, uppers[arc.Letter]) {
					add(arc.Letter, move.Letter, arc.Target, 2*move.Target)
				}
			} else if right%2 == 0 {
				add(arc.Letter, graph.Free, arc.Target, right)
			}
		}
		for _, move := range m.from(right/2, nothing) {
			add(graph.Free, move.Letter, left, 2*move.Target+1)
		}
		result.Close(g.Final(left) && m.final(right/2))
	}
	return result
}

// Line returns the graph that copies one word.
func Line(word []string) *graph.Graph {
	var builder graph.Builder
	at := int32(0)
	for _, symbol := range word {
		next := builder.State()
		builder.PairArc(at, graph.Same(symbol), next)
		at = next
	}
	builder.Accept(at)
	return builder.Graph()
}

// Lower returns the minimal graph that copies the lower strings of g.
func Lower(b *budget.Budget, g *graph.Graph) *graph.Graph {
	return graph.Minimize(b, g.Relabel(func(pair graph.Pair) graph.Pair { return graph.Same(graph.AsInput(pair.Lower)) }))
}

// Upper returns the minimal graph that copies the upper strings of g.
func Upper(b *budget.Budget, g *graph.Graph) *graph.Graph {
	return Lower(b, g.Relabel(graph.Pair.Inverse))
}

// After returns g followed by r, minimal. The lower symbols of g for which hidden is true pass r unseen.
func (r *Relation) After(b *budget.Budget, g *graph.Graph, hidden func(symbol string) bool) *graph.Graph {
	symbols := graph.SymbolsOf(g.Pairs)
	if slices.ContainsFunc(g.Pairs, graph.Pair.IsWild) {
		g = g.Knowing(symbols, r.Symbols)
	}
	return r.Knowing(symbols).composed(b, g, hidden)
}

// composed is After for a graph with the known symbols of r.
func (r *Relation) composed(b *budget.Budget, g *graph.Graph, hidden func(symbol string) bool) *graph.Graph {
	for _, segment := range r.Segments() {
		g = graph.Minimize(b, NewMachine(segment, r.Symbols).Compose(b, g, hidden))
	}
	return g
}

// Following returns g followed by r, as a cascade that is composed word by word.
func (r *Relation) Following(g *graph.Graph, origin Origin) *Relation {
	first := FromGraph(g, origin)
	first, r = first.Knowing(r.Symbols), r.Knowing(first.Symbols)
	return &Relation{Name: r.Name, Symbols: r.Symbols, Stages: append(first.Stages, r.withoutMarks()...)}
}
