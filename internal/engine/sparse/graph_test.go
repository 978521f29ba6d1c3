package sparse

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/testenv"
)

var pairs = []Pair{{}, Same("a"), {"a", "b"}, {"b", ""}}

func unlimited() *budget.Budget { return budget.New(context.Background()) }

func withStates(n int) *Builder {
	var b Builder
	for b.States() < n {
		b.State()
	}
	return &b
}

var graphs = rapid.Custom(func(t *rapid.T) *Graph {
	b := withStates(rapid.IntRange(1, 6).Draw(t, "states"))
	state := rapid.Int32Range(0, int32(b.States()-1))
	for range rapid.IntRange(0, 14).Draw(t, "arcs") {
		b.PairArc(state.Draw(t, "from"), rapid.SampledFrom(pairs).Draw(t, "pair"), state.Draw(t, "to"))
	}
	for range 2 {
		b.Accept(state.Draw(t, "final"))
	}
	return b.Graph()
})

// paths returns the strings of up to five pairs, by trying every path.
func paths(g *Graph) []string {
	type visit struct {
		state  int32
		length int
		text   string
	}
	found, seen := map[string]bool{}, map[visit]bool{}
	var walk func(visit)
	walk = func(at visit) {
		if seen[at] || at.length > 5 {
			return
		}
		if seen[at] = true; g.Final(at.state) {
			found[at.text] = true
		}
		for _, arc := range g.Arcs(at.state) {
			if arc.Letter == Free {
				walk(visit{arc.Target, at.length, at.text})
			} else {
				walk(visit{arc.Target, at.length + 1, at.text + Text(g.Pair(arc)) + " "})
			}
		}
	}
	walk(visit{})
	return slices.Sorted(maps.Keys(found))
}

// futures counts the states of a trimmed deterministic graph that differ, by Moore's algorithm.
func futures(g *Graph) int {
	block, count := make([]int, g.States()), 0
	for range g.States() {
		numbers, next := map[string]int{}, make([]int, g.States())
		for state := range int32(g.States()) {
			key := fmt.Sprint(g.Final(state))
			for _, arc := range g.Arcs(state) {
				key += fmt.Sprint(" ", arc.Letter, block[arc.Target])
			}
			if _, ok := numbers[key]; !ok {
				numbers[key] = len(numbers)
			}
			next[state] = numbers[key]
		}
		block, count = next, len(numbers)
	}
	return count
}

func TestOperationsKeepThePaths(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		g := graphs.Draw(t, "graph")
		var outer Builder
		outer.Accept(outer.State())
		outer.Embed(0, g, 1)
		for name, result := range map[string]*Graph{
			"Trim": g.Trim(), "Determinize": Determinize(unlimited(), g), "Minimize": Minimize(unlimited(), g),
			"Embed": outer.Graph(), "Relabel": g.Relabel(Pair.Inverse).Relabel(Pair.Inverse),
		} {
			if got, want := paths(result), paths(g); !slices.Equal(got, want) {
				t.Fatalf("%s gives %q, want %q", name, got, want)
			}
		}
		if g.Trim().IsEmpty() != (len(paths(g)) == 0) {
			t.Fatal("IsEmpty is wrong")
		}
	})
}

func TestTrimNumbersTheStatesAlikeWhetherOrNotItDropsAny(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		g := graphs.Draw(t, "graph")
		for _, g := range []*Graph{g, g.Trim()} {
			padded := &Graph{arcs: g.arcs, ends: slices.Clone(g.ends), final: slices.Clone(g.final)}
			padded.Close(false)
			if got, want := g.Trim(), padded.Trim(); !slices.Equal(got.arcs, want.arcs) || !slices.Equal(got.ends, want.ends) || !slices.Equal(got.final, want.final) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}

// Rings with few final states differ only far ahead, beyond the hashes that refinement starts from.
var rings = rapid.Custom(func(t *rapid.T) *Graph {
	period := rapid.Int32Range(1, 50).Draw(t, "period")
	n := period * rapid.Int32Range(1, 3).Draw(t, "turns")
	b := withStates(int(n))
	for state := range n {
		if b.PairArc(state, pairs[1], (state+1)%n); state%period == 0 {
			b.Accept(state)
		}
	}
	for range rapid.IntRange(0, 2).Draw(t, "chords") {
		b.PairArc(rapid.Int32Range(0, n-1).Draw(t, "from"), pairs[2], rapid.Int32Range(0, n-1).Draw(t, "to"))
	}
	return b.Graph()
})

func TestMinimizeLeavesOneStateForEachFuture(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		g := rapid.OneOf(graphs, rings).Draw(t, "graph")
		if got, want := Minimize(unlimited(), g).States(), futures(Determinize(unlimited(), g).Trim()); got != want {
			t.Fatalf("%d states, want %d", got, want)
		}
	})
}

func TestWaysLeadToTheNearestFinalState(t *testing.T) {
	testenv.Check(t, func(t *rapid.T) {
		g := Determinize(unlimited(), graphs.Draw(t, "graph"))
		way, live := g.Ways()
		distance := func(state int32) (steps int) {
			for ; !g.Final(state); state = way[state].Target {
				steps++
			}
			return steps
		}
		for state := range int32(g.States()) {
			if (live[state] != NoWay) && !g.Final(state) && !slices.Contains(g.Arcs(state), way[state]) {
				t.Fatalf("state %d has no arc %v", state, way[state])
			}
			for _, arc := range g.Arcs(state) {
				if (live[arc.Target] != NoWay) && (live[state] == NoWay || distance(state) > distance(arc.Target)+1) {
					t.Fatalf("state %d has a shorter way", state)
				}
			}
		}
	})
}

func TestSubsetConstructionStopsAtTheBudget(t *testing.T) {
	b := withStates(40)
	b.PairArc(0, pairs[1], 0)
	b.PairArc(0, pairs[2], 0)
	for state := range int32(39) {
		if b.PairArc(state, pairs[1], state+1); state > 0 {
			b.PairArc(state, pairs[2], state+1)
		}
	}
	b.Accept(39)
	small := unlimited().Attempt(1000)
	if Minimize(small, b.Graph()); !errors.Is(small.Err(), budget.ErrExceeded) {
		t.Errorf("got %v", small.Err())
	}
}

func TestWildPairs(t *testing.T) {
	for want, got := range map[string][]Pair{
		"[x y]":                     Learn(Same(Identity), []string{"x", "y"}),
		"[a:x]":                     Learn(Pair{"a", Unknown}, []string{"x"}),
		"[x:? ?:x x:y y:? ?:y y:x]": Learn(Same(Unknown), []string{"x", "y"}),
		"[a:c]":                     Then(Pair{"a", "b"}, Pair{"b", "c"}),
		"[?:0]":                     Then(Same(Identity), Pair{Unknown, Epsilon}),
		"[?:? ?]":                   Then(Pair{Unknown, "a"}, Pair{"a", Unknown}),
	} {
		var texts []string
		for _, p := range got {
			texts = append(texts, Text(p))
		}
		if fmt.Sprint(texts) != want {
			t.Errorf("got %v, want %s", texts, want)
		}
	}
}

func BenchmarkMinimize(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	var words Builder
	for range 50_000 {
		at := int32(0)
		for range 4 + random.IntN(8) {
			next := words.State()
			words.PairArc(at, Same(string(rune('a'+random.IntN(20)))), next)
			at = next
		}
		words.Accept(at)
	}
	g := words.Graph()
	for b.Loop() {
		Minimize(unlimited(), g)
	}
}
