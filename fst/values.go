package fst

import (
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A Pair is one position of an aligned word, or the label of an arc: a struct with
// the strings Upper, the input symbol, and Lower, the output symbol. An empty side is
// the 0 of a two-level grammar. Its method Inverse swaps the sides, and IsCopy reports
// whether it leaves a symbol as it is.
type Pair = sparse.Pair

// These stand in a [Pair] for the symbols that a relation does not know. They are spelled as in AT&T text.
const (
	// Identity stands on both sides: any unknown symbol, copied.
	Identity = sparse.Identity
	// Unknown is any unknown symbol. Paired with itself, it is two different ones.
	Unknown = sparse.Unknown
)

// A Rule names a two-level rule or a stage of a script, and says where it is written:
// a struct with the string Name and an embedded [source.Position].
type Rule = cascade.Rule

// Outputs is what a relation makes of one word.
type Outputs struct {
	// Words are the outputs, sorted by their bytes.
	Words []string
	// Cut reports that there are more than [MaxOutputs], of which Words has the shortest.
	Cut bool
}

// MaxOutputs caps the outputs that are listed for one word, since a word may have infinitely many.
const MaxOutputs = cascade.MaxOutputs
