package equiv_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/equiv"
	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// An editor makes edited copies of a real grammar's text.
type editor struct{ *twolc.Grammar }

type edit struct {
	syntax.Span
	text string
}

func editorOf(t *testing.T, name string) editor {
	t.Helper()
	file, err := source.Read(testenv.Shared(t, "grammars", name, "rules.twol"), "")
	if err != nil {
		t.Fatal(err)
	}
	grammar, err := twolc.Read(file)
	if err != nil {
		t.Fatal(err)
	}
	return editor{grammar}
}

func (e editor) with(edits ...edit) string {
	slices.SortFunc(edits, func(x, y edit) int { return x.From - y.From })
	var text strings.Builder
	at := 0
	for _, change := range edits {
		text.WriteString(e.File.Text()[at:change.From] + change.text)
		at = change.To
	}
	return text.String() + e.File.Text()[at:]
}

// rule writes a rule with another arrow and other contexts.
func (e editor) rule(rule *twolc.Rule, arrow string, contexts []syntax.Context) string {
	text := e.Text(syntax.Span{From: rule.From, To: rule.Centre.To}) + " " + arrow
	for _, context := range contexts {
		text += " " + e.Text(context.Span) + " ;"
	}
	return text + e.Text(syntax.Span{From: rule.Contexts[len(rule.Contexts)-1].To, To: rule.To}) + "\n"
}

var arrows = map[syntax.Arrow]string{syntax.Restricts: "=>", syntax.Coerces: "<=", syntax.Restricts | syntax.Coerces: "<=>", syntax.Excludes: "/<="}

func (e editor) reordered() string {
	var edits []edit
	for i, rule := range e.Rules {
		edits = append(edits, edit{rule.Span, e.Text(e.Rules[len(e.Rules)-1-i].Span)})
	}
	return e.with(edits...)
}

// split writes each rule as one for => and one for <=, each in two parts.
func (e editor) split() string {
	var edits []edit
	for _, rule := range e.Rules {
		parts := edit{Span: rule.Span}
		for _, arrow := range []syntax.Arrow{syntax.Restricts, syntax.Coerces, syntax.Excludes} {
			for contexts := range slices.Chunk(rule.Contexts, (len(rule.Contexts)+1)/2) {
				if rule.Arrow&arrow != 0 {
					parts.text += e.rule(rule, arrows[arrow], contexts)
				}
			}
		}
		edits = append(edits, parts)
	}
	return e.with(edits...)
}

// pairsWithSets returns the pairs in definitions and contexts that have a set on a side.
func (e editor) pairsWithSets() (pairs []*syntax.Expr) {
	// A variable hides a set of the same name.
	var hidden []string
	var walk func(node *syntax.Expr)
	walk = func(node *syntax.Expr) {
		if node.Op == syntax.Pair && !slices.Contains(hidden, node.Upper.Text) && !slices.Contains(hidden, node.Lower.Text) && (e.members(node.Upper) != nil || e.members(node.Lower) != nil) {
			pairs = append(pairs, node)
		}
		for _, arg := range node.Args {
			walk(arg)
		}
	}
	for _, definition := range e.Tree.Definitions {
		walk(definition.Body)
	}
	for _, rule := range e.Rules {
		hidden = nil
		for _, block := range rule.Where {
			for _, variable := range block.Variables {
				hidden = append(hidden, variable.Name.Text)
			}
		}
		for _, context := range slices.Concat(rule.Contexts, rule.Exceptions) {
			walk(context.Left)
			walk(context.Right)
		}
	}
	return pairs
}

func (e editor) members(symbol syntax.Symbol) []string {
	if at := slices.IndexFunc(e.Sets, func(set twolc.Set) bool { return set.Name == symbol.Text }); at >= 0 {
		return e.Sets[at].Members
	}
	return nil
}

func spell(symbol syntax.Symbol) string {
	if symbol.Kind == syntax.Any {
		return "?"
	}
	return syntax.Escape(symbol.Text)
}

// renamed gives each set a second name, which the contexts then use.
func (e editor) renamed() string {
	var edits []edit
	for _, set := range e.Sets {
		edits = append(edits, edit{syntax.Span{From: set.To, To: set.To}, fmt.Sprintf(" New%s = %[1]s ;", syntax.Escape(set.Name))})
	}
	side := func(symbol syntax.Symbol) string {
		if e.members(symbol) != nil {
			return "New" + spell(symbol)
		}
		return spell(symbol)
	}
	for _, pair := range e.pairsWithSets() {
		edits = append(edits, edit{pair.Span, "[" + side(pair.Upper) + ":" + side(pair.Lower) + "]"})
	}
	return e.with(edits...)
}

// inlined lists the members of each set where a context names it.
func (e editor) inlined() string {
	side := func(symbol syntax.Symbol, format string) string {
		choices := []string{fmt.Sprintf(format, spell(symbol))}
		if members := e.members(symbol); members != nil {
			choices = nil
			for _, member := range members {
				choices = append(choices, fmt.Sprintf(format, strings.Replace(syntax.Escape(member), "%.%#.", ".#.", 1)))
			}
		}
		return "[ " + strings.Join(choices, " | ") + " ]"
	}
	var edits []edit
	for _, pair := range e.pairsWithSets() {
		edits = append(edits, edit{pair.Span, "[" + side(pair.Upper, "%s:") + " & " + side(pair.Lower, ":%s") + "]"})
	}
	return e.with(edits...)
}

func TestRefactoringsOfRealGrammarsAreProvedHarmless(t *testing.T) {
	for _, name := range testenv.Grammars {
		t.Run(name, func(t *testing.T) {
			e := editorOf(t, name)
			original := relationOf(t, e.File.Text())
			for kind, text := range map[string]string{"reordered": e.reordered(), "renamed": e.renamed(), "inlined": e.inlined(), "split": e.split()} {
				if result := equiv.Check(t.Context(), original, relationOf(t, text), equiv.Options{}); result.Verdict != equiv.Equivalent || text == e.File.Text() {
					t.Errorf("%s: %.500s", kind, fmt.Sprint(result))
				}
			}
		})
	}
}
