package reports

import (
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/reports/internal/layout"
)

// A Failure stands in for the report of a command that an error stopped, so that a CI server still has a file to show.
type Failure struct {
	// Command is the name of the command, such as "lint".
	Command string
	Errors  source.Errors
}

func (f Failure) document(Format) layout.Document {
	return layout.Document{
		Command: f.Command, Verdict: stopped, Tone: layout.Bad, Headline: prose(f.Command + " could not finish"),
		Sections: []layout.Section{{Title: "Errors", Items: each(f.Errors, faultItem)}},
		Cases: each(f.Errors, func(fault source.Diagnostic) layout.Case {
			return layout.Case{
				Name: place(fault.Position) + ": " + stopped, File: fault.File, Line: fault.Line, Result: layout.Broken,
				Message: place(fault.Position) + ": " + fault.Message, Details: []layout.Item{faultItem(fault)},
			}
		}),
	}
}

// faultItem shows the excerpt as code, which keeps the caret under its place.
func faultItem(fault source.Diagnostic) layout.Item {
	var lines fields
	for _, line := range strings.Split(fault.String(), "\n")[1:] {
		lines.add("", code(line))
	}
	return layout.Item{Place: place(fault.Position), Label: stopped, Tone: layout.Bad, Title: prose(fault.Message), Fields: lines}
}

func (f Failure) json() any {
	type jsonFault struct {
		jsonPosition
		Message string `json:"message"`
		Hint    string `json:"hint,omitempty"`
	}
	return struct {
		jsonHeader
		Verdict string      `json:"verdict"`
		Errors  []jsonFault `json:"errors"`
	}{jsonHeader{jsonVersion, f.Command}, stopped, each(f.Errors, func(fault source.Diagnostic) jsonFault {
		return jsonFault{positionJSON(fault.Position), fault.Message, fault.Hint}
	})}
}
