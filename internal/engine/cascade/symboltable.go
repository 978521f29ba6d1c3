package cascade

// A symbolTable has a value for each symbol, zero at first. It serves stage after stage:
// those list much the same symbols in the same order, so it looks beside the latest before it hashes.
type symbolTable[V any] struct {
	numbers map[string]int
	symbols []string
	values  []V
	latest  int
}

// at returns the place of a symbol's value, until it is called again.
func (t *symbolTable[V]) at(symbol string) *V {
	for number := min(t.latest+1, len(t.symbols)-1); number >= t.latest; number-- {
		if t.symbols[number] == symbol {
			t.latest = number
			return &t.values[number]
		}
	}
	number, known := t.numbers[symbol]
	if !known {
		if t.numbers == nil {
			t.numbers = map[string]int{}
		}
		number = len(t.symbols)
		t.numbers[symbol], t.symbols, t.values = number, append(t.symbols, symbol), append(t.values, *new(V))
	}
	t.latest = number
	return &t.values[number]
}
