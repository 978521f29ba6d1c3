package layout

import (
	"fmt"
	"slices"
	"strings"
)

// A matrix draws a graph with a row and a column for each node. A real grammar
// has a hundred rules and thousands of dependencies, which as arrows would be a
// tangle; cells never overlap.
type matrix struct {
	Size  int
	Rows  []matrixRow
	Ticks []tick
	// Grid, OneWay and Mutual are SVG paths in which a cell is a unit square.
	Grid, OneWay, Mutual string
}

type matrixRow struct {
	Number int
	Node
}

// A tick numbers a column.
type tick struct {
	Number  int
	Percent string
}

// maxTicks is how many column numbers fit on a phone.
const maxTicks = 10

// newMatrix returns nil for a graph with no edges.
func newMatrix(nodes []Node) *matrix {
	m := &matrix{Size: len(nodes)}
	var oneWay, mutual, grid strings.Builder
	for row, node := range nodes {
		m.Rows = append(m.Rows, matrixRow{row + 1, node})
		for _, column := range node.DependsOn {
			path := &oneWay
			if slices.Contains(nodes[column].DependsOn, row) {
				path = &mutual
			}
			fmt.Fprintf(path, "M%d.1 %d.1h.8v.8h-.8z", column, row)
		}
	}
	if oneWay.Len()+mutual.Len() == 0 {
		return nil
	}
	step := 1
	if m.Size > maxTicks {
		step = 5 * ((m.Size-1)/(5*maxTicks) + 1)
	}
	for number := step; number <= m.Size; number += step {
		m.Ticks = append(m.Ticks, tick{number, fmt.Sprintf("%.2f%%", (float64(number)-0.5)*100/float64(m.Size))})
		fmt.Fprintf(&grid, "M%[1]d 0V%[2]dM0 %[1]dH%[2]d", number, m.Size)
	}
	fmt.Fprintf(&grid, "M0 0L%[1]d %[1]d", m.Size)
	m.Grid, m.OneWay, m.Mutual = grid.String(), oneWay.String(), mutual.String()
	return m
}
