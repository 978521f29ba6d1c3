package equiv

import (
	"fmt"
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

const (
	// longestDelay bounds how far one side's output may run ahead of the other's.
	// The work can double with each symbol, and real rules shift a change by two or three.
	longestDelay = 64
	// delayShare is the part of the state budget that one bound on the delay may spend.
	delayShare = 8
	// candidatesPerMethod is how many inputs one method offers for replay.
	candidatesPerMethod = 64
	// mostInputs is how many short inputs are tried before the verdict is undecided.
	mostInputs = 20_000
)

// compareWholes is for sides that align some word differently. It needs each as one transducer.
func (c *comparison) compareWholes() Result {
	const building = "building each side as one transducer"
	c.misaligned.Store(true)
	b := c.budget.Fresh()
	result := Result{Verdict: Undecided}
	stopped := func(b *budget.Budget, step string) bool {
		if b.Err() != nil {
			result.Stopped = step + ": " + b.Err().Error()
		}
		return b.Err() != nil
	}
	var wholes, domains [2]*sparse.Graph
	for side, r := range c.relations {
		switch {
		case stopped(b, building):
			return result
		case c.words != nil:
			wholes[side] = r.After(b, c.flagged(r.Flags), nil)
		default:
			wholes[side] = r.Graph(b)
		}
	}
	// Obeying flags can multiply the states, and is needless where the paths are the same.
	if len(c.hidden) > 0 && (!c.agreeOnFlags() || !areSame(b, wholes)) {
		budget.Each(2, func(side int) {
			wholes[side] = sparse.Minimize(b, flags.Lookup(b, wholes[side], c.relations[side].Flags))
		})
	}
	if c.domain != bothSides && b.Err() == nil {
		other := 1 - c.domain
		machine := cascade.NewMachine(cascade.SparseStage(wholes[other], cascade.Rule{}), c.relations[other].Symbols)
		wholes[other] = sparse.Minimize(b, machine.Compose(b, cascade.Upper(b, wholes[c.domain]), nil))
	}
	if stopped(b, building) {
		return result
	}
	if !c.tryBeyond(b, wholes) && b.Err() == nil {
		return Result{Verdict: Equivalent, Method: "both sides allow the same aligned pair strings"}
	}
	budget.Each(2, func(side int) { domains[side] = cascade.Upper(b, wholes[side]) })
	if c.tryBeyond(b, domains) || stopped(b, "comparing the words that have an output") || len(c.differences) > 0 {
		return result
	}
	result.Covered = "the same words have an output"
	if !slices.ContainsFunc(slices.Concat(wholes[0].Pairs, wholes[1].Pairs), func(p sparse.Pair) bool { return p.Lower == sparse.Unknown }) {
		squaring := b.Fresh()
		candidates := square(squaring, wholes)
		if len(candidates) == 0 && !stopped(squaring, "comparing the outputs of each word") {
			return Result{Verdict: Equivalent, Method: "each word has at most one output, and it is the same on both sides"}
		}
		if slices.ContainsFunc(candidates, c.try) {
			return result
		}
	}
	for delay := 1; delay <= longestDelay; delay *= 2 {
		attempt := b.Share(delayShare)
		candidates := append(unfollowed(attempt, wholes[0], wholes[1], delay), unfollowed(attempt, wholes[1], wholes[0], delay)...)
		slices.SortStableFunc(candidates, func(x, y []string) int { return len(x) - len(y) })
		if slices.ContainsFunc(candidates, c.try) || stopped(attempt, fmt.Sprintf("matching alignments up to %d symbols apart", delay)) {
			return result
		}
		if len(candidates) == 0 {
			return Result{Verdict: Equivalent, Method: fmt.Sprintf("each side gives every output of the other, with a delay of at most %d", delay)}
		}
	}
	result.Stopped = fmt.Sprintf("some words have several outputs, which the sides align more than %d symbols apart; no flag allows more", longestDelay)
	return result
}

func areSame(b *budget.Budget, graphs [2]*sparse.Graph) bool {
	_, leftHasMore := sparse.Beyond(b, graphs[0], graphs[1])
	_, rightHasMore := sparse.Beyond(b, graphs[1], graphs[0])
	return !leftHasMore && !rightHasMore
}

// tryBeyond reports whether two deterministic graphs have different paths, and tries the inputs of the shortest.
func (c *comparison) tryBeyond(b *budget.Budget, graphs [2]*sparse.Graph) (differ bool) {
	for side := range graphs {
		if path, found := sparse.Beyond(b, graphs[side], graphs[1-side]); found {
			differ = true
			c.try(sparse.Uppers(path))
		}
	}
	return differ
}

// shorten looks for a difference below the shortest found, if alignment may have hidden one.
func (c *comparison) shorten() {
	if c.misaligned.Load() {
		shortest := slices.MinFunc(c.differences, func(x, y difference) int { return len(x.Symbols) - len(y.Symbols) })
		c.tryShortInputs(mostInputs/10, len(shortest.Symbols)-1)
	}
}

// tryShortInputs replays at most so many inputs of at most so many symbols, shortest first, and says what that covered.
func (c *comparison) tryShortInputs(most, longest int) (covered string) {
	inputs := c.words
	if inputs == nil {
		var all sparse.Builder
		for _, symbol := range sparse.Fresh(c.hidden, slices.Concat(c.relations[0].Inputs(), c.relations[1].Inputs())) {
			all.PairArc(0, sparse.Same(symbol), 0)
		}
		all.Accept(0)
		inputs = all.Graph()
	}
	setup := c.budget.Fresh()
	runners := [2]*cascade.Runner{c.relations[0].Runner(setup), c.relations[1].Runner(setup)}
	if setup.Err() != nil {
		return ""
	}
	length, count := 0, 0
	for path := range inputs.ShortestFirst() {
		if len(path) > length && count > 0 {
			covered = fmt.Sprintf("all %d inputs of up to %d symbols agree", count, len(path)-1)
		}
		if len(path) > longest {
			break
		}
		b, input := c.budget.Fresh(), sparse.Uppers(sparse.Spelled(inputs.Pairs, path))
		d := difference{images: [2]*sparse.Graph{runners[0].Image(b, input), runners[1].Image(b, input)}}
		_, _, differs := d.oneSided(b)
		if length, count = len(path), count+1; b.Err() != nil || differs && c.try(input) || count > most {
			break
		}
	}
	return covered
}
