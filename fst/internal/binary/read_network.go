package binary

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// A symbolTable gives the symbols of a file their numbers.
type symbolTable struct {
	byNumber map[uint32]string
	inOrder  []string
}

// define enters the spelling that the cursor has just taken. Number 0 is the empty string under any name.
func (t *symbolTable) define(c *cursor, number uint32, spelling []byte) {
	symbol := string(spelling)
	switch {
	case number == 0, symbol == "@_EPSILON_SYMBOL_@", symbol == "@0@":
		symbol = sparse.Epsilon
	case !utf8.Valid(spelling), bytes.IndexByte(spelling, 0) >= 0:
		c.damaged("a symbol in UTF-8, found %.40q", symbol)
	}
	if t.byNumber == nil {
		t.byNumber = map[uint32]string{}
	}
	t.byNumber[number], t.inOrder = symbol, append(t.inOrder, symbol)
}

// A network is a transducer that is being built from arcs whose symbols are numbers.
type network struct {
	sparse.Builder
	cursor       *cursor
	upper, lower symbolTable
	// splitsByAlphabet means that the peer's lookup splits words by all the symbols that it knows, even if no arc has them.
	// Otherwise such symbols matter only in that no wild arc stands for them.
	splitsByAlphabet bool
	letters          map[[2]uint32]int32
}

func (r *reader) newNetwork(upper, lower symbolTable) *network {
	return &network{cursor: &r.cursor, upper: upper, lower: lower, letters: map[[2]uint32]int32{}}
}

// grow makes sure that there are so many states.
func (n *network) grow(states int) {
	for n.States() < states {
		n.State()
	}
}

// letter returns the letter for two numbers, which stand at an offset in the file.
func (n *network) letter(offset int, upper, lower uint32) int32 {
	letter, ok := n.letters[[2]uint32{upper, lower}]
	if ok {
		return letter
	}
	pair := sparse.Pair{Upper: n.symbol(offset, n.upper, upper), Lower: n.symbol(offset, n.lower, lower)}
	if (pair.Upper == sparse.Identity) != (pair.Lower == sparse.Identity) {
		n.cursor.damagedAt(offset, "%s on both sides of an arc or on neither", sparse.Identity)
	}
	if letter = sparse.Free; pair != (sparse.Pair{}) {
		letter = int32(n.Letter(pair))
	}
	n.letters[[2]uint32{upper, lower}] = letter
	return letter
}

func (n *network) symbol(offset int, table symbolTable, number uint32) string {
	symbol, ok := table.byNumber[number]
	if !ok && number != 0 {
		n.cursor.damagedAt(offset, "the number of a symbol, found %d", number)
	}
	return symbol
}

// accept makes a state final, unless the weight is infinite.
func (n *network) accept(state int32, weight float32) {
	if !math.IsInf(float64(weight), 1) {
		n.AcceptWeighed(state, weight)
	}
}

// graph returns the transducer. A known symbol that is on no arc gets a pair that writes it, so that it is no input either.
func (n *network) graph() *sparse.Graph {
	if n.splitsByAlphabet || slices.ContainsFunc(n.Pairs, sparse.HasWild) {
		named := append(sparse.SymbolsOf(n.Pairs), sparse.Epsilon)
		for _, symbol := range sparse.Fresh(named, slices.Concat(n.upper.inOrder, n.lower.inOrder)) {
			if !isReserved(symbol) {
				n.Letter(sparse.Pair{Lower: symbol})
			}
		}
	}
	return n.Graph()
}

// isReserved reports whether a symbol is wild, or one of the marks that HFST's compilers leave in a table.
func isReserved(symbol string) bool {
	return strings.HasPrefix(symbol, "__HFST_") || strings.HasPrefix(symbol, "@_") && strings.HasSuffix(symbol, "_@")
}
