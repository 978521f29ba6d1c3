package kimmo

// This file translates the rule that a table's name quotes into the notation of hfst-twolc.

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// MaxQuotedRule is the length in bytes past which a name is not searched for a rule, which takes quadratic time. Those of Englex stay under 100.
const MaxQuotedRule = 500

// OutsideEdges are the places before the first edge and after the last, where hfst-twolc inserts and PC-KIMMO does not.
const OutsideEdges = "    _ ?* .#. ?* .#. ;\n    .#. ?* .#. ?* _ ;\n"

var (
	arrow = regexp.MustCompile(`/<=+|<=+>?|=+>`)
	// longArrows are for a centre that is one choice, where the usual arrow would demand each of its pairs at once.
	longArrows = map[string]string{"<=": "<==", "<=>": "<==>"}
)

// QuotedRule returns the one rule that a table's name quotes, under that name. It returns
// false if the name quotes none, and if the budget fails.
//
// A label may come before the centre. Contexts are separated by | or commas, all braces are
// matched with one another, ~X is any other pair, and a symbol that is never copied stands for its pairs.
func (f *File) QuotedRule(b *budget.Budget, name string) (rule Rules, quotes bool) {
	t := translator{coverage: &coverage{File: f}}
	body, ok := t.rule(name)
	if !ok {
		return Rules{}, false
	}
	body = `"` + strings.ReplaceAll(name, `"`, "'") + "\"\n" + body
	rule, err := f.CompileRules(b, body+t.where())
	if err == nil && (rule.Outside || t.insertsLong) {
		rule, err = f.CompileRules(b, body+"  except\n"+OutsideEdges+t.where())
	}
	return rule, err == nil
}

// A translator writes one rule.
type translator struct {
	*coverage
	// variables has the values of each list in braces.
	variables [][]Head
	// insertsLong means that the centre is a long one that inserts, for which Rules.Outside is not worked out.
	insertsLong bool
}

func (t *translator) rule(name string) (text string, ok bool) {
	arrows := arrow.FindAllStringIndex(name, 2)
	if len(name) > MaxQuotedRule || len(arrows) != 1 {
		return "", false
	}
	from, to := arrows[0][0], arrows[0][1]
	centre, hasCentre := t.centre(name[:from])
	terms, ok := t.terms(name[to:])
	if !hasCentre || !ok {
		return "", false
	}
	operator := string(slices.Compact([]byte(name[from:to])))
	if text = t.pair(centre) + " " + operator; longArrows[operator] != "" && t.leavesChoice(centre) {
		text, t.insertsLong = "<[ "+t.pair(centre)+" ]> "+longArrows[operator], centre.upper.Kind != SymbolHead
	}
	text += "\n"
	for _, context := range contexts(terms) {
		place := slices.IndexFunc(context, isPlace)
		if place < 0 {
			return "", false
		}
		left, leftOK := t.expression(context[:place])
		right, rightOK := t.expression(context[place+1:])
		if !leftOK || !rightOK {
			return "", false
		}
		text += "    " + strings.Join(slices.Concat(left, []string{"_"}, right), " ") + " ;\n"
	}
	return text, !slices.ContainsFunc(t.variables, func(values []Head) bool { return len(values) != len(t.variables[0]) })
}

// centre returns the pair that ends a text. What comes before it is a label, unless that ends in a pair too.
func (t *translator) centre(text string) (centre term, ok bool) {
	lastPair := func(text string) (label string, pair term, ok bool) {
		for at := range len(text) {
			if at > 0 && strings.IndexByte(blanks+",", text[at-1]) < 0 {
				continue
			}
			if terms, _ := t.terms(text[at:]); len(terms) == 1 && terms[0].operator == 0 {
				return strings.TrimRight(text[:at], blanks+",|"), terms[0], true
			}
		}
		return "", term{}, false
	}
	label, centre, ok := lastPair(text)
	_, earlier, _ := lastPair(label)
	isEmpty := centre.upper.Kind == NullHead && centre.lower.Kind == NullHead
	return centre, ok && !isEmpty && centre.upper.Kind != BoundaryHead && (!earlier.colon || strings.HasSuffix(label, ":"))
}

// leavesChoice reports whether a centre has two pairs for one upper symbol.
func (t *translator) leavesChoice(centre term) bool {
	if centre.upper.choices != nil || centre.lower.choices != nil {
		return false
	}
	uppers := map[string]bool{}
	letters := t.of(centre.upper.Head, centre.lower.Head).Without(t.Boundary())
	for letter := range letters.All() {
		uppers[t.Pairs[letter].Upper] = true
	}
	return len(uppers) < letters.Len()
}

func isPlace(t term) bool { return t.operator == '_' }

func nesting(t term) int {
	switch t.operator {
	case '[', '(':
		return 1
	case ']', ')':
		return -1
	}
	return 0
}

// groupEnd returns the index of the last term of the pair or the bracket that terms start with, or -1.
func groupEnd(terms []term) int {
	depth := 0
	return slices.IndexFunc(terms, func(t term) bool { depth += nesting(t); return depth == 0 })
}

// contexts splits terms so that each piece has one place, if that can be done.
func contexts(terms []term) (pieces [][]term) {
	if len(terms) > 0 && terms[0].operator == '[' && groupEnd(terms) == len(terms)-1 {
		return contexts(terms[1 : len(terms)-1])
	}
	depth := 0
	for i, t := range terms {
		if depth += nesting(t); depth == 0 && (t.operator == '|' || t.operator == ',') &&
			slices.ContainsFunc(terms[:i], isPlace) && slices.ContainsFunc(terms[i+1:], isPlace) {
			return append(contexts(terms[:i]), contexts(terms[i+1:])...)
		}
	}
	return [][]term{terms}
}

// expression returns the words of one side of a context. Whether its brackets match is left to the grammar's parser.
func (t *translator) expression(terms []term) (words []string, ok bool) {
	for i := 0; i < len(terms); i++ {
		switch operator := terms[i].operator; {
		case operator == 0:
			words = append(words, t.pair(terms[i]))
		case operator == '_', operator == ',', len(words) == 0 && (operator == '|' || operator == '*'), operator == '|' && i == len(terms)-1:
			return nil, false
		case operator == '*', operator == '+' && len(words) > 0:
			words[len(words)-1] += string(operator)
		case operator == '~':
			size := groupEnd(terms[i+1:]) + 1
			group, ok := t.expression(terms[i+1:][:size])
			if !ok || size == 0 {
				return nil, false
			}
			words, i = append(words, t.otherThan(strings.Join(group, " "))), i+size
		default:
			words = append(words, string(operator))
		}
	}
	return words, true
}

// otherThan leaves out the edge where the boundary is no pair, since hfst-twolc always has it.
func (t *translator) otherThan(pairs string) string {
	if t.Bounded {
		return `\` + pairs
	}
	return `\[ ` + pairs + ` | .#. ]`
}

func (t *translator) pair(pair term) string {
	upper, lower := pair.upper, pair.lower
	switch {
	case upper.Kind == BoundaryHead || lower.Kind == BoundaryHead:
		return ".#."
	case upper.Kind == AnyHead && lower.Kind == AnyHead && !t.Bounded:
		return `\.#.`
	case pair.colon && (upper.Kind != AnyHead || lower.Kind != AnyHead):
		return t.side(upper) + ":" + t.side(lower)
	case upper.Kind == AnyHead:
		return "?"
	case upper.Kind == SymbolHead && upper.choices == nil && !slices.Contains(t.Pairs, sparse.Same(upper.Text)) && !t.coverage.side(0, upper.Head).IsEmpty():
		return t.side(upper) + ":"
	}
	return t.side(upper)
}

func (t *translator) side(o operand) string {
	switch {
	case o.choices != nil:
		index := slices.IndexFunc(t.variables, func(values []Head) bool { return slices.Equal(values, o.choices) })
		if index < 0 {
			index, t.variables = len(t.variables), append(t.variables, o.choices)
		}
		return t.Variable(index)
	case o.Kind == AnyHead:
		return ""
	}
	return syntax.Escape(o.symbol())
}

// Variable returns a name that the file does not use, one for each index.
func (f *File) Variable(index int) string {
	for name := "X" + strconv.Itoa(index+1); ; name += "x" {
		if !f.Names(name) {
			return name
		}
	}
}

// Names reports whether a word is a symbol, a subset or a special character of the file.
func (f *File) Names(word string) bool {
	_, taken := f.heads[word]
	return taken
}

func (t *translator) where() string {
	if len(t.variables) == 0 {
		return ""
	}
	text := "  where"
	for i, values := range t.variables {
		symbols := make([]string, len(values))
		for k, value := range values {
			symbols[k] = value.symbol()
		}
		text += " " + t.Variable(i) + " in ( " + escapeAll(symbols) + " )"
	}
	if len(t.variables) > 1 {
		text += " matched"
	}
	return text + " ;\n"
}
