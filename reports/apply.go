package reports

import (
	"fmt"
	"strings"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/reports/internal/layout"
)

// Apply reports what a rule file makes of some words. As [Text] it is a line
// word<TAB>output for each output, with +? for none and … after a list that was cut short.
type Apply struct {
	File  string
	Words []AppliedWord
}

// An AppliedWord is a word with its outputs.
type AppliedWord struct {
	Input   string
	Outputs fst.Outputs
}

func (a Apply) tabSeparated() string {
	var out strings.Builder
	for _, applied := range a.Words {
		line := func(output string) {
			out.WriteString(source.Visible(applied.Input) + "\t" + source.Visible(output) + "\n")
		}
		for _, output := range applied.Outputs.Words {
			line(output)
		}
		if applied.Outputs.Cut {
			line("…")
		} else if len(applied.Outputs.Words) == 0 {
			line("+?")
		}
	}
	return out.String()
}

func (a Apply) document(Format) layout.Document {
	table := layout.Table{Headings: []layout.Heading{{Name: "word"}, {Name: "outputs"}}}
	var cases []layout.Case
	answered := 0
	for _, applied := range a.Words {
		outputs := outputList(applied.Outputs, word)
		table.Rows = append(table.Rows, []layout.Text{word(applied.Input), outputs})
		cases = append(cases, layout.Case{Name: word(applied.Input).String(), File: a.File, Details: []layout.Item{{Title: outputs}}})
		if len(applied.Outputs.Words) > 0 {
			answered++
		}
	}
	return layout.Document{
		Command: "apply", Subject: a.File, Verdict: "done",
		Headline: concat(code(a.File), prose(fmt.Sprintf(" has an output for %d of %s", answered, count(len(a.Words), "word")))),
		Sections: []layout.Section{{Title: "Words", Table: table}},
		Cases:    cases,
	}
}
