package recovery

// This file writes rules in the notation of hfst-twolc.

import (
	"regexp"
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/kimmo"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// A statement is one rule of the grammar, without its name.
type statement struct {
	table int
	text  string
}

// placeholder is a rule that demands nothing. Once read, it is given the automaton of its table.
const placeholder = "<[ ? - ? ]> /<== _ ;\n"

func (r *recoverer) placeholders() (statements []statement) {
	for index := range r.unread.All() {
		statements = append(statements, statement{index, placeholder})
	}
	return statements
}

func (r *recoverer) write(rules []*rule) Grammar {
	statements := r.placeholders()
	for _, u := range rules {
		for _, text := range r.texts(u) {
			statements = append(statements, statement{u.table, text})
		}
	}
	for letter := range r.insertions().Minus(restrictedBy(rules)).All() {
		table := slices.IndexFunc(r.Tables, func(t *kimmo.Table) bool { return t.To > r.Declarations[letter] })
		statements = append(statements, statement{table, r.centreText(dfa.SetOf(letter)) + " =>\n    _ ;\n  except\n" + kimmo.OutsideEdges})
	}
	slices.SortStableFunc(statements, func(x, y statement) int { return x.table - y.table })
	return r.document(r.withVariables(statements))
}

// beforeSlip matches the note on a context that is a slip, up to that context.
var beforeSlip = regexp.MustCompile(`(?m)^ *! ` + slipNote + `.*\n *`)

// document returns a grammar of some statements, with the file's declarations and comments.
func (r *recoverer) document(statements []statement) (g Grammar) {
	var text strings.Builder
	hasRules := func(index int) bool {
		return slices.ContainsFunc(statements, func(s statement) bool { return s.table == index })
	}
	// The tables before the first rule only declare pairs, so what is said of them is about the alphabet.
	declaring := len(r.Tables)
	if len(statements) > 0 {
		declaring = statements[0].table + 1
	}
	text.WriteString(r.remarks(0, r.AlphabetAt) + r.strayRemarks(declaring, len(r.Tables), hasRules) + "\n" + r.pairTests(0, r.FirstPart()))
	text.WriteString(r.AlphabetText() + r.remarks(r.AlphabetAt, r.FirstPart()) + r.strayRemarks(0, declaring, hasRules))
	text.WriteString(r.SetsText(r.withRemarks) + r.definitionsText() + "Rules\n\n")
	for index := range r.Tables {
		text.WriteString(r.pairTests(r.before(index), r.before(index+1)))
		introduction := r.introduction(index)
		for _, s := range statements {
			if s.table == index {
				text.WriteString(introduction + `"` + r.title(index) + "\"\n")
				for _, span := range beforeSlip.FindAllStringIndex(s.text, -1) {
					g.slips = append(g.slips, text.Len()+span[1])
				}
				text.WriteString(s.text + "\n")
				if s.text == placeholder {
					g.placeholders = append(g.placeholders, len(g.tables))
				}
				g.tables, introduction = append(g.tables, index), ""
			}
		}
	}
	last, end := r.before(len(r.Tables)), len(r.Source.Text())
	g.file, g.definitions = r.File, r.definitions
	g.text = text.String() + r.remarks(last, end) + r.pairTests(last, end)
	return g
}

func (r *recoverer) insertions() dfa.Set {
	return dfa.SetWhere(r.edge, func(letter int) bool { return r.Pairs[letter].Upper == sparse.Epsilon })
}

// texts returns a rule as one or more of the grammar, since an exception there holds for all contexts of its rule.
func (r *recoverer) texts(u *rule) (texts []string) {
	head := r.centreText(u.centre) + map[syntax.Arrow]string{syntax.Restricts: " =>", syntax.Excludes: " /<=", bothArrows: " <=>"}[u.arrow]
	if u.arrow == syntax.Restricts && r.areOnlyReadings(u.centre) {
		head = r.centreText(u.centre) + " <=>"
	}
	if u.arrow == syntax.Excludes {
		if forced := r.forced(u); !forced.IsEmpty() {
			head = r.centreText(forced) + " <="
		} else if u.centre.IsEmpty() {
			head = "<[ [] ]> /<=="
		}
	}
	// Insertions and gaps are also found beyond the edges of a word, where the tables have none.
	outside := func(text string, excepts bool) string {
		if !u.centre.IsEmpty() && (!u.centre.Meets(r.insertions()) || u.arrow == syntax.Excludes) {
			return text
		}
		if compiled, err := r.CompileRules(r.budget, r.definitionsText()+`Rules "" `+text); err == nil && !compiled.Outside && !strings.HasPrefix(head, "<[") {
			return text
		}
		if !excepts {
			text += "  except\n"
		}
		return text + kimmo.OutsideEdges
	}
	plain := ""
	for _, c := range u.clauses {
		text := r.contextsText(u, false, c.context)
		if c.note != "" {
			text = "    ! " + c.note + "\n" + text
		}
		if len(c.except) == 0 {
			plain += text
		} else {
			texts = append(texts, outside(head+"\n"+text+"  except\n"+r.contextsText(u, true, c.except...), true))
		}
	}
	if plain != "" || len(texts) == 0 {
		texts = slices.Insert(texts, 0, outside(head+"\n"+plain, false))
	}
	return texts
}

func (r *recoverer) centreText(centre dfa.Set) string {
	var pairs []term
	for letter := range centre.All() {
		pairs = append(pairs, term{text: pairText(r.Pairs[letter])})
	}
	if named := r.sets.name(centre); named.cost <= pairCost && len(pairs) > 1 && named.text != "?" {
		return named.text
	}
	return union(pairs).text
}

func (r *recoverer) contextsText(u *rule, excepted bool, contexts ...context) string {
	var text strings.Builder
	for _, c := range contexts {
		left, right := r.sideText(u, excepted, c[regex.Left], regex.Left), r.sideText(u, excepted, c[regex.Right], regex.Right)
		text.WriteString("    " + strings.TrimSpace(left+" _ "+right) + " ;\n")
	}
	return text.String()
}

// expressionText writes e, in brackets if it must be one operand and is not.
func (r *recoverer) expressionText(e *regex.Expr, operand bool) string {
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		args[i] = r.expressionText(arg, e.Op != regex.Concat && e.Op != regex.Union && e.Op != regex.Option)
	}
	switch e.Op {
	case regex.Letters:
		return r.sets.name(e.Set).text
	case regex.Concat:
		if !operand {
			return strings.Join(args, " ")
		}
		return "[ " + strings.Join(args, " ") + " ]"
	case regex.Star:
		return args[0] + "*"
	case regex.Plus:
		return args[0] + "+"
	case regex.Option:
		return "( " + args[0] + " )"
	case regex.Ignore:
		if operand {
			return "[ " + args[0] + " / " + args[1] + " ]"
		}
		return args[0] + " / " + args[1]
	case regex.Minus: // from a ~ in a quoted rule
		return "[ " + args[0] + " - " + args[1] + " ]"
	default:
		return "[ " + strings.Join(args, " | ") + " ]"
	}
}
