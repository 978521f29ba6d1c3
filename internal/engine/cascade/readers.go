package cascade

import "github.com/twol2rx/twol2rx/internal/engine/sparse"

// Readers has the letters that read each symbol. The zero value is empty, and one serves stage after stage.
type readers struct{ letters symbolTable[[]int32] }

// index replaces the letters by those of some pairs.
func (r *readers) index(pairs []sparse.Pair) {
	for i, letters := range r.letters.values {
		r.letters.values[i] = letters[:0]
	}
	for letter, pair := range pairs {
		letters := r.letters.at(sparse.AsInput(pair.Upper))
		*letters = append(*letters, int32(letter))
	}
}

func (r *readers) of(symbol string) []int32 { return *r.letters.at(sparse.AsInput(symbol)) }
