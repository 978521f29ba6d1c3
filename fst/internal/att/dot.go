package att

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

// pairsPerRow wraps the label of an edge, which can have hundreds of pairs.
const pairsPerRow = 8

// WriteDot draws g for Graphviz, with one edge for all the arcs between two states.
func WriteDot(w io.Writer, g *sparse.Graph) error {
	labels := []string{dotPair(sparse.Pair{})} // by letter plus one
	for _, pair := range g.Pairs {
		labels = append(labels, dotPair(pair))
	}
	out := bufio.NewWriterSize(w, bufferSize)
	text := []byte("digraph transducer {\n\trankdir=LR;\n\tnode [shape=circle];\n\tstart [shape=point];\n\tstart -> 0;\n")
	for state := range int32(g.States()) {
		if g.Final(state) {
			text = fmt.Appendf(text, "\t%d [shape=doublecircle];\n", state)
		}
		var targets []int32
		edges := map[int32][]string{}
		for _, arc := range g.Arcs(state) {
			if edges[arc.Target] == nil {
				targets = append(targets, arc.Target)
			}
			edges[arc.Target] = append(edges[arc.Target], labels[arc.Letter+1])
		}
		for _, target := range targets {
			text = fmt.Appendf(text, "\t%d -> %d [label=\"%s\"];\n", state, target, wrapped(edges[target]))
		}
		if _, err := out.Write(text); err != nil {
			return err
		}
		text = text[:0]
	}
	if _, err := out.WriteString("}\n"); err != nil {
		return err
	}
	return out.Flush()
}

func wrapped(labels []string) string {
	var rows []string
	for len(labels) > 0 {
		n := min(len(labels), pairsPerRow)
		rows, labels = append(rows, strings.Join(labels[:n], " ")), labels[n:]
	}
	return strings.Join(rows, `\n`)
}

func dotPair(pair sparse.Pair) string {
	if pair.IsCopy() {
		return dotSymbol(pair.Upper)
	}
	return dotSymbol(pair.Upper) + ":" + dotSymbol(pair.Lower)
}

// dotSymbol escapes twice: with % for the reader, so that the digit 0 is not the
// empty string, and then for Graphviz, which expands entities and backslashes.
func dotSymbol(symbol string) string {
	switch {
	case symbol == sparse.Epsilon || sparse.IsWild(symbol):
		return sparse.Show(symbol)
	case symbol == "0" || symbol == "?":
		return "%" + symbol
	}
	var text strings.Builder
	for _, r := range symbol {
		switch {
		case r == ' ' || r == ':' || r == '%':
			text.WriteString("%" + string(r))
		case r == '"' || r == '\\':
			text.WriteString(`\` + string(r))
		case r == '&':
			text.WriteString("&amp;")
		case unicode.IsControl(r):
			fmt.Fprintf(&text, "%U", r)
		default:
			text.WriteRune(r)
		}
	}
	return text.String()
}
