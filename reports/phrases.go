package reports

import (
	"slices"
	"strconv"
	"strings"

	"github.com/twol2rx/twol2rx/fst"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/reports/internal/layout"
)

// maxListed is how many outputs of one word a person is shown. JSON has them all.
const maxListed = 8

func prose(text string) layout.Text { return layout.Text{{Text: text}} }
func faint(text string) layout.Text { return layout.Text{{Text: text, Style: layout.Faint}} }
func code(text string) layout.Text  { return layout.Text{{Text: text, Style: layout.Code}} }

func toned(text string, tone layout.Tone) layout.Text { return layout.Text{{Text: text, Tone: tone}} }

func number(n int) layout.Text { return prose(strconv.Itoa(n)) }

func concat(parts ...layout.Text) layout.Text { return slices.Concat(parts...) }

func commaList(parts []layout.Text) layout.Text {
	var list layout.Text
	for i, part := range parts {
		if i > 0 {
			list = append(list, faint(", ")...)
		}
		list = append(list, part...)
	}
	return list
}

// count returns a number with its noun, which must have a regular plural.
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func word(text string) layout.Text {
	if text == "" {
		return faint("(empty)")
	}
	return code(text)
}

// outputList lists the first outputs of a word, and says how many it leaves out.
func outputList(outputs fst.Outputs, show func(string) layout.Text) layout.Text {
	if len(outputs.Words) == 0 && !outputs.Cut {
		return faint("(no output)")
	}
	listed := outputs.Words[:min(len(outputs.Words), maxListed)]
	list := commaList(each(listed, show))
	switch more := len(outputs.Words) - len(listed); {
	case outputs.Cut:
		return concat(list, faint(" and more (cut short at "+strconv.Itoa(len(outputs.Words))+")"))
	case more > 0:
		return concat(list, faint(" and "+strconv.Itoa(more)+" more"))
	}
	return list
}

// place returns as much of file:line:column as is known.
func place(position source.Position) string {
	if position.Column == 0 {
		return fileAndLine(position)
	}
	return position.String()
}

func fileAndLine(position source.Position) string {
	if position.Line == 0 {
		return position.File
	}
	return position.File + ":" + strconv.Itoa(position.Line)
}

func ruleName(name string) string {
	if name == "" {
		return "(unnamed)"
	}
	return name
}

func quotedName(name string) string {
	if name == "" {
		return ruleName(name)
	}
	return `"` + name + `"`
}

func ruleReference(rule fst.Rule) layout.Text {
	if rule.Line == 0 {
		return prose(quotedName(rule.Name))
	}
	return concat(prose(quotedName(rule.Name)), faint(" at "), code(fileAndLine(rule.Position)))
}

// symbol spells a side of a pair as a grammar does.
func symbol(side string) string {
	switch side {
	case "":
		return "0"
	case "0":
		return "%0"
	}
	return side
}

// oneLine joins the lines and columns of a test.
func oneLine(text string) string {
	return strings.NewReplacer("\n", "  ", "\t", "  ").Replace(strings.TrimSpace(text))
}

// fields collects the lines of an item, leaving out those with nothing to say.
type fields []layout.Field

func (f *fields) add(label string, value layout.Text) {
	if value.String() != "" {
		*f = append(*f, layout.Field{Label: label, Value: value})
	}
}

func (f *fields) addRules(label string, rules []fst.Rule) {
	for _, rule := range rules {
		f.add(label, ruleReference(rule))
		label = ""
	}
}

// addPairs points at the pair with the index at. An index just past the last pair is the word's edge.
func (f *fields) addPairs(pairs []fst.Pair, at int) {
	if len(pairs) == 0 {
		return
	}
	var columns []layout.Column
	for i, pair := range pairs {
		columns = append(columns, layout.Column{Upper: symbol(pair.Upper), Lower: symbol(pair.Lower), Pointed: i == at})
	}
	if at == len(pairs) {
		columns = append(columns, layout.Column{Upper: ".#.", Lower: ".#.", Pointed: true})
	}
	*f = append(*f, layout.Field{Label: "pairs", Alignment: columns})
}

// each maps a slice. The result is never nil, so JSON shows it as an array.
func each[From, To any](values []From, convert func(From) To) []To {
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = convert(value)
	}
	return converted
}

func countIf[T any](items []T, test func(T) bool) (n int) {
	for _, item := range items {
		if test(item) {
			n++
		}
	}
	return n
}
