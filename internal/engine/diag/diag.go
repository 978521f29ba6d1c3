// Package diag collects the errors and warnings of one reading of a file.
package diag

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"

	"github.com/twol2rx/twol2rx/fst/source"
)

// MaxErrors ends a reading: past so many, the errors are mostly echoes of the first ones.
const MaxErrors = 20

// MaxWarnings caps the warnings that are kept. Nobody reads more, and each holds its line.
const MaxWarnings = 200

// A List holds diagnostics, each once. The zero value is empty.
type List struct {
	errors, warnings []source.Diagnostic
	seen             map[source.Diagnostic]bool
}

// Add records diagnostics.
func (l *List) Add(diagnostics ...source.Diagnostic) {
	for _, d := range diagnostics {
		key := d
		if key.Source = ""; d.Warning && len(l.warnings) >= MaxWarnings || l.seen[key] {
			continue
		}
		if l.seen == nil {
			l.seen = map[source.Diagnostic]bool{}
		}
		l.seen[key] = true
		if d.Warning {
			l.warnings = append(l.warnings, d)
		} else if !l.Full() {
			l.errors = append(l.errors, d)
		}
	}
}

// Full reports whether reading should stop.
func (l *List) Full() bool { return len(l.errors) >= MaxErrors }

// Err returns the errors as [source.Errors], or nil.
func (l *List) Err() error {
	if len(l.errors) == 0 {
		return nil
	}
	return source.Errors(sorted(l.errors))
}

// Warnings returns the warnings in the order of the text.
func (l *List) Warnings() []source.Diagnostic { return sorted(l.warnings) }

func sorted(diagnostics []source.Diagnostic) []source.Diagnostic {
	return slices.SortedStableFunc(slices.Values(diagnostics), func(x, y source.Diagnostic) int {
		return cmp.Or(cmp.Compare(x.File, y.File), x.Line-y.Line, x.Column-y.Column)
	})
}

// Nearest returns the name that word may be a slip for, or "".
func Nearest(word string, names []string) string {
	const lettersPerSlip, mostSlips = 3, 2
	length := utf8.RuneCountInString(word)
	best, allowed := "", min(length/lettersPerSlip, mostSlips)
	for _, name := range names {
		if gap := utf8.RuneCountInString(name) - length; name == word || gap > allowed || -gap > allowed {
			continue
		}
		if distance := levenshtein.ComputeDistance(word, name); distance <= allowed {
			best, allowed = name, distance-1
		}
	}
	return best
}
