package recovery

// This file takes out of the rules what is too long to read in them.

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
)

// A definition is an expression that is too long to stand in a rule.
type definition struct {
	name, about string
	body        *regex.Expr
	// meant is what a scan stands for, and else nil.
	meant *regex.Expr
}

// freshName joins the first words of a title and a role into a name that nothing has.
func (r *recoverer) freshName(title, role string) string {
	const mostWords = 3
	stem, words := "", strings.FieldsFunc(title, func(c rune) bool { return !unicode.IsLetter(c) })
	for _, word := range words[:min(len(words), mostWords)] {
		first, size := utf8.DecodeRuneInString(word)
		stem += string(unicode.ToUpper(first)) + word[size:]
	}
	name := stem + role
	for number := 2; r.Names(name) || slices.ContainsFunc(r.definitions, func(d definition) bool { return d.name == name }); number++ {
		name = stem + role + strconv.Itoa(number)
	}
	return name
}

func (r *recoverer) definitionsText() string {
	if len(r.definitions) == 0 {
		return ""
	}
	text := "Definitions\n"
	for _, d := range r.definitions {
		text += "! " + d.about + "\n" + d.name + " = " + r.expressionText(d.body, false) + " ;\n\n"
	}
	return text
}

// sideText returns one side of a context, with a name in place of what is long.
func (r *recoverer) sideText(u *rule, excepted bool, e *regex.Expr, which regex.Side) string {
	if r.budget.Err() != nil {
		return ""
	}
	if s, rest := r.scanIn(e); s.Expr != nil && which == regex.Left {
		about := "This stands for " + strings.TrimSpace("?* "+r.expressionText(s.far, false)) + " as the table at line " + strconv.Itoa(r.Tables[s.table].Origin.Line) +
			" reads it: one attempt at its context after another.\n! So it misses a context that overlaps a near match" + s.example + "."
		return strings.TrimSpace(".#. " + r.define(s.table, "Scan", definition{about: about, body: s.Expr, meant: s.far}) + " " + r.expressionText(rest, false))
	}
	parts, line := regex.FromFarEnd(e.Parts(), which), strconv.Itoa(r.Tables[u.table].Origin.Line)
	near, isLapse := r.pool.Epsilon(), excepted || u.checks
	if last := len(parts) - 1; !isLapse && last > 0 && parts[last].Op == regex.Letters {
		near, parts = parts[last], parts[:last] // so that rules which differ in that letter share the rest
	}
	far := r.pool.Concat(regex.FromFarEnd(parts, which)...)
	if r.costOf(far) <= longestRead || !excepted && r.costOf(far) <= 2*longestRead {
		return r.expressionText(e, false)
	}
	var texts []string
	if isLapse {
		texts = []string{".#.", r.define(u.table, "Lapse", definition{about: "Where the table at line " + line + " misses its context, being busy with an earlier match.", body: r.anchored(far, which)})}
	} else {
		texts = []string{r.define(u.table, "Context", definition{about: "A context that the table at line " + line + " spells out state by state.", body: far}), r.expressionText(near, false)}
	}
	return strings.Join(regex.FromFarEnd(texts, which), " ")
}

func (r *recoverer) define(table int, role string, d definition) (name string) {
	if at := slices.IndexFunc(r.definitions, func(old definition) bool { return old.body == d.body }); at >= 0 {
		return r.definitions[at].name
	}
	d.name = r.freshName(r.title(table), role)
	r.definitions = append(r.definitions, d)
	return d.name
}

// anchored returns all that stands between the edge and the centre where a trimmed context holds.
// A script can then take it from another context as it is, where a set with the edge in it would have to be written twice.
func (r *recoverer) anchored(e *regex.Expr, which regex.Side) *regex.Expr {
	anything := r.pool.Star(r.pool.Letters(dfa.Below(r.edge + 1)))
	after := func(far, near *regex.Expr) *regex.Expr {
		return r.pool.Concat(regex.FromFarEnd([]*regex.Expr{far, near}, which)...)
	}
	switch {
	case e.Op == regex.Letters && e.Set.Equal(dfa.SetOf(r.edge)):
		return r.pool.Epsilon()
	case e.Op == regex.Letters && e.Set.Has(r.edge):
		return r.pool.Option(after(anything, e))
	case e.Op == regex.Union:
		choices := make([]*regex.Expr, len(e.Args))
		for i, choice := range e.Args {
			choices[i] = r.anchored(choice, which)
		}
		return r.tidy(r.pool.Union(choices...), false)
	case e.Op == regex.Concat && len(e.Args) > 0:
		parts := regex.FromFarEnd(e.Args, which)
		return after(r.anchored(parts[0], which), r.pool.Concat(regex.FromFarEnd(parts[1:], which)...))
	}
	return after(anything, e)
}
