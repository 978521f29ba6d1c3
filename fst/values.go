package fst

import "github.com/twol2rx/twol2rx/fst/source"

// A Pair is one position of an aligned word. An empty side is the 0 of a
// two-level grammar.
type Pair struct {
	Upper string `json:"upper"`
	Lower string `json:"lower"`
}

// A Rule names a two-level rule or a stage of a script, and says where it is written.
type Rule struct {
	Name string `json:"name"`
	source.Position
}

// Outputs is what a relation makes of one word.
type Outputs struct {
	// Words are the outputs, sorted by their bytes.
	Words []string
	// Cut reports that there are more than [MaxOutputs], of which Words has the shortest.
	Cut bool
}

// MaxOutputs caps the outputs that are listed for one word, since a word may have infinitely many.
const MaxOutputs = 200
