package pairtest

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
)

const (
	noOutput  = "+?"
	cutShort  = "…"
	tableHint = "a line is word<TAB>output, with " + noOutput + " for no output and a line for each of several"
)

// row reads a line of a table. What hfst-lookup prints is one too: it adds a
// weight, and repeats the word before +?.
func (p *parser) row(line span) {
	word, rest, ok := strings.Cut(line.text, "\t")
	if !ok {
		p.fail(line.offset+len(line.text), "the line has no tab, and so no output", tableHint)
		return
	}
	output, weight, weighted := strings.Cut(strings.TrimRight(rest, "\t"), "\t") // a spreadsheet may add empty columns
	if _, err := strconv.ParseFloat(weight, 64); weighted && err != nil {
		p.fail(line.offset+len(line.text)-len(weight), "the line has more than two columns", tableHint)
		return
	}
	none := output == noOutput || weighted && output == word+noOutput
	index, seen := p.rows[word]
	if !seen {
		index, p.rows[word] = len(p.suite.Rows), len(p.suite.Rows)
		p.suite.Rows = append(p.suite.Rows, Row{Position: p.file.Position(line.offset), Word: word})
	}
	switch row := &p.suite.Rows[index]; {
	case seen && none != (row.Outputs == nil):
		p.fail(line.offset, fmt.Sprintf("%q has both an output and none: see line %d", word, row.Line), tableHint)
	case output == cutShort && len(row.Outputs) >= cascade.MaxOutputs:
		row.Cut = true
	case !none:
		row.Outputs = append(row.Outputs, output)
	}
}
