package cascade

import (
	"slices"
	"strings"
	"sync"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/flags"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

const (
	// MaxOutputs caps the outputs that are listed for one word.
	MaxOutputs = 200
	// keptCells is how much of its machines a runner keeps from word to word: 128 MiB.
	keptCells = 32 << 20
	// stepsPerSymbol bounds the plain walk through a word. A word that needs more
	// has many outputs or many dead ends, and is composed as a graph.
	stepsPerSymbol = 64
)

// A Runner applies a relation to one word after another. It is not safe for concurrent use.
type Runner struct {
	*Splitter
	machines []*Machine
	words    int
	// flags are those that are obeyed, and path follows them through the first machine.
	flags []string
	path  *flags.Path
	// seeing is for a word that spells flags, and so comes from a lexicon.
	seeing func() *Runner

	// spaced means that no word with a space has an output, so spaces may set off symbols.
	spaced bool

	symbols []string
	uppers  []int32
	output  []byte
	found   []string
	steps   int
}

// Runner returns a runner that is quick once it has seen some words. It is of no use if the budget has failed.
func (r *Cascade) Runner(b *budget.Budget) *Runner { return r.runner(r.Segments(b)) }

// Replayer returns a runner that takes the stages one at a time, as they were
// compiled. It shares nothing with the flattening that proofs rest on.
func (r *Cascade) Replayer() *Runner { return r.runner(r.withoutMarks()) }

func (r *Cascade) runner(stages []*Stage) *Runner {
	runner := &Runner{Splitter: NewSplitter(r.Inputs()), flags: r.Flags, path: flags.NewPath(stages[0].Pairs, r.Flags)}
	runner.seeing = sync.OnceValue(func() *Runner { return r.Seeing(r.Flags).runner(stages) })
	runner.spaced = refusesUnknown(stages) && !slices.ContainsFunc(r.Symbols, func(symbol string) bool { return strings.Contains(symbol, " ") })
	runner.machines = []*Machine{newMachine(stages[0], r.Symbols, r.Flags)}
	for _, stage := range stages[1:] {
		runner.machines = append(runner.machines, NewMachine(stage, r.Symbols))
	}
	return runner
}

func (r *Runner) hides(symbol string) bool {
	return len(r.flags) > 0 && flags.Is(symbol) && slices.Contains(r.flags, symbol)
}

// refusesUnknown reports whether an unknown symbol, copied from stage to stage, comes to one that has no pair for it.
func refusesUnknown(stages []*Stage) bool {
	for _, stage := range stages {
		if slices.ContainsFunc(stage.Pairs, func(p sparse.Pair) bool { return p.Upper == sparse.Unknown }) {
			return false
		}
		if !slices.Contains(stage.Pairs, sparse.Same(sparse.Identity)) {
			return true
		}
	}
	return false
}

// Image returns the minimal graph that copies the outputs of a word.
func (r *Runner) Image(b *budget.Budget, word []string) *sparse.Graph {
	switch {
	case slices.ContainsFunc(word, r.hides):
		return r.seeing().Image(b, word)
	case len(r.flags) > 0:
		return Lower(b, flags.Lookup(b, r.paths(b, word), r.flags))
	}
	g := Line(word)
	for _, machine := range r.machines {
		g = Lower(b, machine.Compose(b, g, nil))
	}
	return g
}

// Readings returns minimal graphs that copy a word with flags put in: in each way that gets through the stages, and in those where they also agree.
func (r *Runner) Readings(b *budget.Budget, word []string) (all, agreeing *sparse.Graph) {
	all = Upper(b, r.paths(b, word))
	return all, sparse.Minimize(b, flags.Obey(b, all, r.flags))
}

// paths returns the paths of a word through all machines, with the flags on their upper side.
func (r *Runner) paths(b *budget.Budget, word []string) *sparse.Graph {
	g := Line(word)
	for _, machine := range r.machines {
		g = machine.Compose(b, g, nil)
	}
	return g
}

// Apply returns the outputs of a word, sorted, and whether there are more than MaxOutputs.
func (r *Runner) Apply(b *budget.Budget, word string) (outputs []string, cut bool) {
	if r.words++; r.words%1024 == 0 {
		r.shrink()
	}
	if r.symbols = r.appendSplit(r.symbols[:0], word); r.spaced && strings.Contains(word, " ") {
		r.symbols = withoutSeparators(r.symbols)
	}
	if len(r.machines) == 1 && !slices.ContainsFunc(r.symbols, r.hides) && r.walkWord() {
		slices.Sort(r.found)
		return slices.Clone(slices.Compact(r.found)), false
	}
	return Spell(r.Image(b, r.symbols), "")
}

func (r *Runner) shrink() {
	cells := 0
	for _, machine := range r.machines {
		cells += machine.Cells()
	}
	for _, machine := range r.machines {
		if cells > keptCells {
			machine.Forget()
		}
	}
}

// walkWord tries every path of the only machine, and reports whether they were few enough.
func (r *Runner) walkWord() bool {
	const longest = 1000 // keeps the stack shallow
	machine := r.machines[0]
	r.uppers, r.found, r.output = r.uppers[:0], r.found[:0], r.output[:0]
	for _, symbol := range r.symbols {
		r.uppers = append(r.uppers, machine.upper(symbol))
	}
	r.steps = (stepsPerSymbol + len(r.flags)) * (len(r.symbols) + 1)
	return len(r.symbols) <= longest && r.walkFrom(machine, machine.start(), 0) && len(r.found) <= MaxOutputs
}

func (r *Runner) walkFrom(m *Machine, state int32, at int) bool {
	if r.steps--; r.steps < 0 {
		return false
	}
	if at < len(r.uppers) && !r.walkArcs(m, m.from(state, r.uppers[at]), at+1) {
		return false
	}
	if at == len(r.uppers) && m.final(state) {
		r.found = append(r.found, string(r.output))
	}
	return r.walkArcs(m, m.from(state, nothing), at)
}

func (r *Runner) walkArcs(m *Machine, arcs []sparse.Arc, at int) bool {
	length := len(r.output)
	for _, arc := range arcs {
		lower := sparse.Epsilon
		if arc.Letter != sparse.Free {
			lower = m.stage.Pairs[arc.Letter].Lower
		}
		switch lower {
		case sparse.Identity:
			lower = r.symbols[at-1]
		case sparse.Unknown:
			lower = sparse.Show(lower)
		}
		if r.output = r.output[:length]; !r.hides(lower) {
			r.output = append(r.output, lower...)
		}
		fits := !r.path.Enter(arc) || r.walkFrom(m, arc.Target, at)
		if r.path.Leave(arc); !fits {
			return false
		}
	}
	r.output = r.output[:length]
	return true
}

// Spell returns the strings of a minimal graph of copies, sorted, with separator
// between their symbols. If there are more than MaxOutputs, it returns the shortest and cut.
func Spell(g *sparse.Graph, separator string) (words []string, cut bool) {
	// Different symbols can spell one string, so some more are looked at.
	const mostPaths = 8 * MaxOutputs
	seen := map[string]bool{}
	paths := 0
	for path := range g.ShortestFirst() {
		symbols := make([]string, len(path))
		for i, letter := range path {
			symbols[i] = sparse.Show(g.Pairs[letter].Lower)
		}
		word := strings.Join(symbols, separator)
		if paths++; paths > mostPaths || !seen[word] && len(words) == MaxOutputs {
			cut = true
			break
		}
		if !seen[word] {
			words, seen[word] = append(words, word), true
		}
	}
	slices.Sort(words)
	return words, cut
}
