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
	pairsOnwards = regexp.MustCompile(`[\s,:]*\s\S+:\S+(?:\s.*)?$`)
	lonePair     = regexp.MustCompile(`^[{\[]?([^\s:]+?)[}\]]?:[{\[]?([^\s:]+?)[}\]]?$`)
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
		name = inWords(strings.TrimSpace(arrowOnwards.ReplaceAllString(r.Tables[index].Origin.Name, "")))
	} else if words := pairsOnwards.ReplaceAllString(name, ""); !isWordless(words) {
		name = words
	}
	return strings.NewReplacer(`"`, "'", "%", "").Replace(strings.TrimSpace(name))
}

// inWords says what the centre of a rule does, if a name has nothing else but a number.
func inWords(name string) string {
	pair := lonePair.FindStringSubmatch(number.ReplaceAllString(name, ""))
	switch {
	case pair == nil || pair[1] == pair[2]:
		return name
	case pair[1] == "0":
		return "insert " + pair[2]
	case pair[2] == "0":
		return "delete " + pair[1]
	}
	return pair[1] + " to " + pair[2]
}
