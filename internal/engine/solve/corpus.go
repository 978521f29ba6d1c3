package solve

import (
	"slices"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Corpus is a set of words too large for a dense automaton, such as those of a lexicon.
type Corpus struct {
	// Graph is trimmed, and has no Free arcs.
	Graph *sparse.Graph
	// Letters has, for each letter of Graph, the letters of the theory that it stands for. Nil means itself.
	Letters [][]int
}

// MostComposedArcs is the largest set of inputs that NewCorpus composes with a stage. With its
// dead ends, a composition can be ten times as large, which for more would not fit in 1 GiB.
const MostComposedArcs = 1_000_000

// NewCorpus returns the letter strings of a stage that read one of the inputs, which are over the
// known symbols. If those are very many, it has strings that the constraints reject too,
// so the theory that it is used with must have those constraints.
func NewCorpus(b *budget.Budget, stage *cascade.Stage, known []string, inputs *sparse.Graph) *Corpus {
	if inputs.Size() <= MostComposedArcs {
		return Composed(b, stage, known, inputs)
	}
	reading, isKnown := map[string][]int{}, cascade.SetOf(known)
	for letter, pair := range stage.Pairs {
		upper := sparse.AsInput(pair.Upper)
		reading[upper] = append(reading[upper], letter)
	}
	return Alignments(inputs, func(symbol string) []int {
		if !isKnown[symbol] && symbol != sparse.Epsilon {
			symbol = sparse.Identity
		}
		return reading[symbol]
	})
}

// Alignments returns all letter strings that read one of the inputs, whatever the constraints
// say. Reading gives the letters that read a symbol, and for the empty string the insertions.
func Alignments(inputs *sparse.Graph, reading func(symbol string) []int) *Corpus {
	corpus := &Corpus{Graph: &sparse.Graph{Pairs: append(slices.Clip(inputs.Pairs), sparse.Pair{})}}
	for _, pair := range corpus.Graph.Pairs {
		corpus.Letters = append(corpus.Letters, reading(pair.Upper))
	}
	for state := range int32(inputs.States()) {
		for _, arc := range inputs.Arcs(state) {
			corpus.Graph.Add(arc.Letter, arc.Target)
		}
		corpus.Graph.Add(int32(len(inputs.Pairs)), state)
		corpus.Graph.Close(inputs.Final(state))
	}
	return corpus
}

// Composed is NewCorpus with only the strings that the constraints accept, which answers questions sooner.
func Composed(b *budget.Budget, stage *cascade.Stage, known []string, inputs *sparse.Graph) *Corpus {
	return &Corpus{Graph: sparse.Minimize(b, cascade.NewMachine(stage, known).Paths(b, inputs))}
}

// As returns the corpus for a theory that has other letters for each of its own.
func (c *Corpus) As(letters [][]int) *Corpus {
	if c.Letters == nil {
		return &Corpus{c.Graph, letters}
	}
	as := &Corpus{c.Graph, make([][]int, len(c.Letters))}
	for i, own := range c.Letters {
		for _, letter := range own {
			as.Letters[i] = append(as.Letters[i], letters[letter]...)
		}
	}
	return as
}
