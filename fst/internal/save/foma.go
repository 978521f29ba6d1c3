package save

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const (
	// longestFomaName and longestFomaSymbol are what foma's reader has room for.
	longestFomaName, longestFomaSymbol = 39, 4000
	// What foma's header says of a property that it must work out for itself.
	unknownPaths, unknownProperty = -3, 2
)

// Foma writes a network without its weights as foma does: as text, gzipped.
func Foma(w io.Writer, n Network) error {
	// The text is all small numbers, which the quickest level packs nearly as well.
	packed, err := gzip.NewWriterLevel(w, gzip.BestSpeed)
	if err != nil {
		return err
	}
	return errors.Join(fomaText(packed, n), packed.Close())
}

// FomaForHFST writes foma's text after HFST's header.
func FomaForHFST(w io.Writer, n Network) error {
	if _, err := w.Write(header("FOMA", n.Name)); err != nil {
		return err
	}
	return fomaText(w, n)
}

func fomaText(w io.Writer, n Network) error {
	symbols, labels, err := n.alphabet()
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, chunkSize)
	used, properties := survey(n, labels, len(symbols))
	text := []byte("##foma-net 1.0##\n##props##\n" + properties + " " + fomaName(n.Name) + "\n##sigma##\n")
	for number, symbol := range symbols {
		if len(symbol) > longestFomaSymbol || strings.Contains(symbol, "\n") {
			return fmt.Errorf("foma's format has no room for the symbol %.40q", symbol)
		}
		// A wild symbol in its alphabet tells foma that there are such arcs.
		if number >= len(special) || used[number] {
			text = fmt.Appendf(text, "%d %s\n", number, symbol)
		}
	}
	text = append(text, "##states##\n"...)
	for state := range int32(n.States()) {
		if _, err := out.Write(appendLines(text, n, labels, state)); err != nil {
			return err
		}
		text = text[:0]
	}
	if _, err := out.WriteString("-1 -1 -1 -1 -1\n##end##\n"); err != nil {
		return err
	}
	return out.Flush()
}

// survey returns which symbols the arcs have, and the numbers of foma's header.
func survey(n Network, labels [][2]int32, symbols int) (used []bool, properties string) {
	const unknown = 1
	used, arity, lines, finals := make([]bool, symbols), 1, 1, 0
	for state := range int32(n.States()) {
		if lines += max(len(n.Arcs(state)), 1); n.Final(state) {
			finals++
		}
		for _, arc := range n.Arcs(state) {
			label := labels[arc.Letter+1]
			if used[label[0]], used[label[1]] = true, true; label[0] != label[1] || label[0] == unknown {
				arity = 2
			}
		}
	}
	const deterministic, pruned, minimal, epsilonFree = 1, 1, 1, 1
	properties = fmt.Sprint(arity, n.Size(), n.States(), lines, finals, unknownPaths, deterministic, pruned, minimal, epsilonFree, unknownProperty, unknownProperty)
	return used, properties
}

// appendLines adds those of a state. Its first has its number and whether it is final, and a copy has one symbol.
func appendLines(text []byte, n Network, labels [][2]int32, state int32) []byte {
	final := int32(0)
	if n.Final(state) {
		final = 1
	}
	line := func(numbers ...int32) {
		for _, number := range numbers {
			text = append(strconv.AppendInt(text, int64(number), 10), ' ')
		}
		text[len(text)-1] = '\n'
	}
	if len(n.Arcs(state)) == 0 {
		line(state, -1, -1, final)
	}
	for i, arc := range n.Arcs(state) {
		switch upper, lower := labels[arc.Letter+1][0], labels[arc.Letter+1][1]; {
		case i == 0 && upper == lower:
			line(state, upper, arc.Target, final)
		case i == 0:
			line(state, upper, lower, arc.Target, final)
		case upper == lower:
			line(upper, arc.Target)
		default:
			line(upper, lower, arc.Target)
		}
	}
	return text
}

// fomaName returns a name as one short word.
func fomaName(name string) string {
	word := slices.DeleteFunc([]rune(name), func(c rune) bool { return c > unicode.MaxASCII || !unicode.IsGraphic(c) || c == ' ' })
	return cmp.Or(string(word[:min(len(word), longestFomaName)]), "network")
}
