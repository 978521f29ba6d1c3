package sparse

// Symbols are plain strings. These three have a meaning of their own, and are
// spelled as in AT&T text.
const (
	// Epsilon is the empty string.
	Epsilon = ""
	// Identity stands on both sides of a pair: any unknown symbol, copied.
	Identity = "@_IDENTITY_SYMBOL_@"
	// Unknown is any unknown symbol. Paired with itself, it is two different ones.
	Unknown = "@_UNKNOWN_SYMBOL_@"
)

// A Pair relates an input symbol, Upper, to an output symbol, Lower. Its methods are public, as those of fst.Pair.
type Pair struct {
	Upper string `json:"upper"`
	Lower string `json:"lower"`
}

// Same returns the pair that copies symbol.
func Same(symbol string) Pair { return Pair{symbol, symbol} }

// Inverse returns p with its sides swapped.
func (p Pair) Inverse() Pair { return Pair{p.Lower, p.Upper} }

// IsCopy reports whether p leaves its symbol as it is.
func (p Pair) IsCopy() bool { return p.Upper == p.Lower && p.Upper != Unknown && p.Upper != Epsilon }

// IsWild reports whether symbol stands for unknown symbols.
func IsWild(symbol string) bool { return symbol == Identity || symbol == Unknown }

// AsInput gives the two wild symbols one name, Identity: they read the same symbols.
func AsInput(symbol string) string {
	if symbol == Unknown {
		return Identity
	}
	return symbol
}

// HasWild reports whether a side of p stands for unknown symbols.
func HasWild(p Pair) bool { return IsWild(p.Upper) || IsWild(p.Lower) }

// Text spells p as a two-level grammar would, but without escapes.
func Text(p Pair) string {
	if p.IsCopy() {
		return Show(p.Upper)
	}
	return Show(p.Upper) + ":" + Show(p.Lower)
}

// Shown returns p with ? for an unknown symbol.
func Shown(p Pair) Pair {
	if IsWild(p.Upper) {
		p.Upper = Show(p.Upper)
	}
	if IsWild(p.Lower) {
		p.Lower = Show(p.Lower)
	}
	return p
}

// Show spells a symbol for people: 0 for the empty string and ? for an unknown symbol.
func Show(symbol string) string {
	switch {
	case symbol == Epsilon:
		return "0"
	case IsWild(symbol):
		return "?"
	}
	return symbol
}

// Then returns the pairs made by following p with q, whose upper symbol must
// be p's lower one, or wild if that is.
func Then(p, q Pair) []Pair {
	switch {
	case p.Upper == Identity:
		return []Pair{q}
	case q.Upper == Identity:
		return []Pair{p}
	case p.Upper != Unknown || q.Lower != Unknown:
		return []Pair{{p.Upper, q.Lower}}
	}
	return []Pair{Same(Unknown), Same(Identity)}
}

// Learn returns the pairs, other than p, that p covers once the given symbols are no longer unknown.
func Learn(p Pair, symbols []string) []Pair {
	var pairs []Pair
	for _, symbol := range symbols {
		if p.Upper == Identity {
			pairs = append(pairs, Same(symbol))
		}
		if p.Upper == Unknown {
			pairs = append(pairs, Pair{symbol, p.Lower})
		}
		if p.Lower == Unknown {
			pairs = append(pairs, Pair{p.Upper, symbol})
		}
		if p == Same(Unknown) {
			for _, other := range symbols {
				if other != symbol {
					pairs = append(pairs, Pair{symbol, other})
				}
			}
		}
	}
	return pairs
}

// Fresh returns the symbols of more that are not known, each once.
func Fresh(known, more []string) (fresh []string) {
	seen := make(map[string]bool, len(known))
	for _, symbol := range known {
		seen[symbol] = true
	}
	for _, symbol := range more {
		if !seen[symbol] {
			fresh, seen[symbol] = append(fresh, symbol), true
		}
	}
	return fresh
}

// SymbolsOf returns the symbols that pairs name, in order of first mention.
func SymbolsOf(pairs []Pair) []string {
	symbols := make([]string, 0, 2*len(pairs))
	for _, pair := range pairs {
		if !isWeight(pair) {
			symbols = append(symbols, pair.Upper, pair.Lower)
		}
	}
	return Fresh([]string{Epsilon, Identity, Unknown}, symbols)
}

// An Alphabet numbers pairs. The zero value is empty.
type Alphabet struct {
	Pairs  []Pair
	number map[Pair]int
}

// Letter returns the number of p, giving it the next one if it is new.
func (a *Alphabet) Letter(p Pair) int {
	letter, ok := a.number[p]
	if !ok {
		if a.number == nil {
			a.number = map[Pair]int{}
		}
		letter = len(a.Pairs)
		a.number[p], a.Pairs = letter, append(a.Pairs, p)
	}
	return letter
}

// Find returns the number of p, if it has one.
func (a *Alphabet) Find(p Pair) (letter int, ok bool) {
	letter, ok = a.number[p]
	return letter, ok
}
