package recovery

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// label is what comes before the centre of a quoted rule.
	label        = regexp.MustCompile(`^(.*?)[\s,:]*(?:^|\s)\S+\s*(?:/?<=|=>)`)
	arrowOnwards = regexp.MustCompile(`(?:/?<=|=>).*`)
	number       = regexp.MustCompile(`^\s*[Rr]?\d+[a-z]?[.:)]?(?:\s+|$)`)
)

// title returns the words of a table's name or, if it is only a rule, the last heading before it.
func (r *recoverer) title(index int) string {
	name := r.Tables[index].Origin.Name
	if match := label.FindStringSubmatch(name); match != nil {
		name = match[1]
	}
	name = number.ReplaceAllString(name, "")
	for _, c := range slices.Backward(r.commentsIn(r.FirstPart(), r.Tables[index].From)) {
		if c.isHeading && isWordless(name) {
			name = c.text
		}
	}
	if isWordless(name) {
		name = strings.TrimSpace(arrowOnwards.ReplaceAllString(r.Tables[index].Origin.Name, ""))
	}
	return strings.NewReplacer(`"`, "'", "%", "").Replace(strings.TrimSpace(name))
}
