package source

import "strings"

// A Diagnostic is an error or a warning about a place in a file.
type Diagnostic struct {
	Position
	Warning bool   `json:"warning"`
	Message string `json:"message"`
	// Hint says what to do about it, or is empty.
	Hint string `json:"hint,omitempty"`
	// Source is the text of the line.
	Source string `json:"-"`
}

// String returns the place and the message, then the line with a caret, then the hint.
func (d Diagnostic) String() string {
	kind := ": error: "
	if d.Warning {
		kind = ": warning: "
	}
	text := strings.Map(harmless, d.Position.String()+kind+d.Message)
	if d.Source != "" {
		text += "\n" + excerpt(d.Source, d.Column)
	}
	if d.Hint != "" {
		text += "\nhint: " + strings.Map(harmless, d.Hint)
	}
	return text
}

// Errors is the error that a reader returns for a faulty file, in the order of the text.
type Errors []Diagnostic

func (e Errors) Error() string {
	lines := make([]string, len(e))
	for i, diagnostic := range e {
		lines[i] = diagnostic.String()
	}
	return strings.Join(lines, "\n")
}
