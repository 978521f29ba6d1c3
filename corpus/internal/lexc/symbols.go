package lexc

import (
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// nothing is the number of the empty string.
const nothing int32 = 0

// A symbolTable numbers symbols, and cuts lexc strings into them by longest match.
type symbolTable struct {
	names   []string
	numbers map[string]int32
	// small holds the numbers of one-character symbols, as far as Cyrillic and Arabic.
	small [0x800]int32

	// The multicharacter symbols are a trie over bytes, whose root is node 0.
	firstByte [256]int32
	nodes     []trieNode
	plain     []byte
	escaped   []bool
}

type trieNode struct {
	bytes    []byte
	children []int32
	symbol   int32
	isSymbol bool
}

func newSymbolTable() *symbolTable {
	return &symbolTable{names: []string{sparse.Epsilon}, numbers: map[string]int32{sparse.Epsilon: nothing}, nodes: make([]trieNode, 1)}
}

func (t *symbolTable) number(symbol string) int32 {
	number, ok := t.numbers[symbol]
	if !ok {
		number = int32(len(t.names))
		t.numbers[symbol], t.names = number, append(t.names, symbol)
	}
	return number
}

func (t *symbolTable) character(r rune) int32 {
	if int(r) >= len(t.small) {
		return t.number(string(r))
	}
	if t.small[r] == nothing {
		t.small[r] = t.number(string(r))
	}
	return t.small[r]
}

// declare makes split read spelling, which has several characters, as one symbol.
func (t *symbolTable) declare(spelling, symbol string) {
	node := int32(0)
	for i := range len(spelling) {
		child := t.child(node, spelling[i])
		if child == 0 {
			child, t.nodes = int32(len(t.nodes)), append(t.nodes, trieNode{})
			parent := &t.nodes[node]
			parent.bytes, parent.children = append(parent.bytes, spelling[i]), append(parent.children, child)
		}
		if node = child; i == 0 {
			t.firstByte[spelling[0]] = child
		}
	}
	t.nodes[node].symbol, t.nodes[node].isSymbol = t.number(symbol), true
}

func (t *symbolTable) child(node int32, c byte) int32 {
	for i, label := range t.nodes[node].bytes {
		if label == c {
			return t.nodes[node].children[i]
		}
	}
	return 0
}

// unescape drops each % that escapes, and notes which bytes followed one. The result lasts until the next call.
func (t *symbolTable) unescape(text string) []byte {
	plain, escaped := t.plain[:0], t.escaped[:0]
	for i := 0; i < len(text); i++ {
		isEscape := text[i] == '%' && i+1 < len(text)
		if isEscape {
			i++
		}
		plain, escaped = append(plain, text[i]), append(escaped, isEscape)
	}
	t.plain, t.escaped = plain, escaped
	return plain
}

// split appends the symbols of one side of an entry. A bare 0 that is no part
// of a longer symbol gives nothing, which holds a place in the alignment.
func (t *symbolTable) split(symbols []int32, text string) []int32 {
	plain := t.unescape(text)
	for at := 0; at < len(plain); {
		symbol, size := t.longestDeclared(plain[at:])
		if size == 0 {
			var r rune
			if r, size = utf8.DecodeRune(plain[at:]); r != '0' || t.escaped[at] {
				symbol = t.character(r)
			}
		}
		symbols, at = append(symbols, symbol), at+size
	}
	return symbols
}

func (t *symbolTable) longestDeclared(text []byte) (symbol int32, size int) {
	for node, read := t.firstByte[text[0]], 1; node != 0; read++ {
		if t.nodes[node].isSymbol {
			symbol, size = t.nodes[node].symbol, read
		}
		if read == len(text) {
			break
		}
		node = t.child(node, text[read])
	}
	return symbol, size
}
