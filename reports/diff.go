package reports

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sergi/go-diff/diffmatchpatch"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/reports/internal/layout"
)

// An edit keeps, deletes or inserts one token.
type edit struct {
	operation diffmatchpatch.Operation
	token     string
}

// firstTokenRune lies above the surrogates, which would not survive go-diff's strings.
const firstTokenRune = 0xE000

// diffTokens compares sequences of symbols or lines by giving each token a rune.
func diffTokens(before, after []string) []edit {
	var tokens []string
	runes := map[string]rune{}
	encode := func(token string) rune {
		if _, seen := runes[token]; !seen {
			runes[token] = firstTokenRune + rune(len(tokens))
			tokens = append(tokens, token)
		}
		return runes[token]
	}
	differ := diffmatchpatch.New()
	differ.DiffTimeout = 0 // A deadline would make the result depend on the machine.
	var edits []edit
	for _, run := range differ.DiffMainRunes(each(before, encode), each(after, encode), false) {
		for _, r := range run.Text {
			edits = append(edits, edit{run.Type, tokens[r-firstTokenRune]})
		}
	}
	return edits
}

var diffSigns = map[diffmatchpatch.Operation]string{
	diffmatchpatch.DiffDelete: "-",
	diffmatchpatch.DiffEqual:  " ",
	diffmatchpatch.DiffInsert: "+",
}

func diffLines(before, after string) []layout.DiffLine {
	lines := func(text string) []string {
		return each(slices.Collect(strings.Lines(text)), func(line string) string { return strings.TrimSuffix(line, "\n") })
	}
	return each(diffTokens(lines(before), lines(after)), func(e edit) layout.DiffLine {
		return layout.DiffLine{Sign: diffSigns[e.operation], Text: e.token}
	})
}

// symbolsOf returns the symbols of an alignment, by which its outputs can be split.
func symbolsOf(pairs []fst.Pair) []string {
	var symbols []string
	for _, pair := range pairs {
		symbols = append(symbols, pair.Upper, pair.Lower)
	}
	return symbols
}

// splitWord splits by longest match, and keeps combining marks with their letter.
func splitWord(text string, symbols []string) []string {
	var parts []string
	for text != "" {
		_, size := utf8.DecodeRuneInString(text)
		for _, symbol := range symbols {
			if len(symbol) > size && strings.HasPrefix(text, symbol) {
				size = len(symbol)
			}
		}
		rest := strings.TrimLeftFunc(text[size:], unicode.IsMark)
		parts, text = append(parts, text[:len(text)-len(rest)]), rest
	}
	return parts
}

// contrastOutputs lists first the outputs that the other side lacks, each marked
// where it differs from the nearest output there.
func contrastOutputs(own, other fst.Outputs, symbols []string) layout.Text {
	ownOnly, shared := partition(own.Words, other.Words)
	rivals, _ := partition(other.Words, own.Words)
	if len(rivals) == 0 {
		rivals = other.Words
	}
	return outputList(fst.Outputs{Words: slices.Concat(ownOnly, shared), Cut: own.Cut}, func(output string) layout.Text {
		if len(rivals) == 0 || output == "" || slices.Contains(shared, output) {
			return word(output)
		}
		return markDifference(output, rivals, symbols)
	})
}

func partition(words, others []string) (absent, present []string) {
	for _, w := range words {
		if slices.Contains(others, w) {
			present = append(present, w)
		} else {
			absent = append(absent, w)
		}
	}
	return absent, present
}

func markDifference(text string, rivals, symbols []string) layout.Text {
	var nearest []edit
	least := -1
	for _, rival := range rivals {
		edits, distance := diffTokens(splitWord(text, symbols), splitWord(rival, symbols)), 0
		for _, e := range edits {
			if e.operation != diffmatchpatch.DiffEqual {
				distance++
			}
		}
		if least < 0 || distance < least {
			nearest, least = edits, distance
		}
	}
	var marked layout.Text
	for _, e := range nearest {
		style := layout.Code
		switch e.operation {
		case diffmatchpatch.DiffInsert:
			continue
		case diffmatchpatch.DiffDelete:
			style = layout.Marked
		}
		if len(marked) == 0 || marked[len(marked)-1].Style != style {
			marked = append(marked, layout.Span{Style: style})
		}
		marked[len(marked)-1].Text += e.token
	}
	return marked
}
