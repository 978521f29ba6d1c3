package layout

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/twol2rx/twol2rx/fst/source"
)

// table lays a table out without rules or borders. It wraps the cells itself,
// because tablewriter would break words and colours apart.
func (t Terminal) table(table Table) ([]string, error) {
	if len(table.Rows) == 0 {
		return nil, nil
	}
	headings := make([]Text, len(table.Headings))
	alignment := make(tw.Alignment, len(table.Headings))
	for i, heading := range table.Headings {
		headings[i], alignment[i] = Text{{Text: heading.Name, Style: Faint}}, tw.AlignLeft
		if heading.Numeric {
			alignment[i] = tw.AlignRight
		}
	}
	var out strings.Builder
	writer := tablewriter.NewTable(&out,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders:  tw.BorderNone,
			Settings: tw.Settings{Lines: tw.LinesNone, Separators: tw.SeparatorsNone},
		})),
		tablewriter.WithPadding(tw.Padding{Left: " ", Right: " ", Overwrite: true}),
		tablewriter.WithAlignment(alignment),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
	)
	rows := slices.Concat([][]Text{headings}, table.Rows)
	rooms := t.columnRooms(rows)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			lines := t.wrap(cell, rooms[i])
			for j, line := range lines {
				lines[j] = keepOrder(line)
			}
			cells[i] = strings.Join(lines, "\n")
		}
		if err := writer.Append(cells); err != nil {
			return nil, err
		}
	}
	if err := writer.Render(); err != nil {
		return nil, err
	}
	var lines []string
	for line := range strings.Lines(out.String()) {
		lines = append(lines, strings.TrimRight(" "+line, " \n"))
	}
	return lines, nil
}

// columnRooms narrows the widest columns until the table fits, or none can give more.
func (t Terminal) columnRooms(rows [][]Text) []int {
	rooms := make([]int, len(rows[0]))
	if t.Width <= 0 {
		return rooms
	}
	floors := slices.Repeat([]int{narrowest}, len(rooms))
	for _, row := range rows {
		for i, cell := range row {
			rooms[i] = max(rooms[i], width(source.Visible(cell.String())))
			for _, word := range t.words(cell) {
				floors[i] = max(floors[i], width(word))
			}
		}
	}
	excess := len(gutter)*len(rooms) - t.Width
	for _, room := range rooms {
		excess += room
	}
	for ; excess > 0; excess-- {
		widest := -1
		for i, room := range rooms {
			if room > floors[i] && (widest < 0 || room > rooms[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			break
		}
		rooms[widest]--
	}
	return rooms
}
