package corpus

import (
	"github.com/twol2rx/twol2rx/internal/engine"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// Graph is for this module's algorithms, which alone can make its argument. Flag diacritics are symbols in it.
func (l *Lexicon) Graph(engine.Key) *sparse.Graph { return l.graph }
