package emit

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// A form is an expression as it is written. Forms that read alike are one, wherever they stand.
type form struct {
	op    regex.Op
	parts []*form
	text  string
	holds binding
	// word is what the form could lend to a name, or empty.
	word string
	// helper is the definition that it names, or nil.
	helper *helper
}

// complement is the op of ~, which regex has no need of.
const complement = regex.Automaton

// forms makes each form once.
type forms map[string]*form

func (f forms) intern(made form) *form {
	if f[made.text] == nil {
		f[made.text] = &made
	}
	return f[made.text]
}

func (f forms) leaf(text string, holds binding, word string) *form {
	return f.intern(form{op: regex.Letters, text: text, holds: holds, word: word})
}

// in returns the text of a form, in brackets unless it holds together as tightly as wanted.
func (x *form) in(wanted binding) string {
	if x.holds < wanted {
		return "[" + x.text + "]"
	}
	return x.text
}

// length counts the characters of a form where it must hold together so tightly.
func (x *form) length(wanted binding) int {
	text := x.in(wanted)
	return utf8.RuneCountInString(text) - strings.Count(text, " ") - strings.Count(text, soft)
}

// wanted returns how tightly a part of a form must hold together.
func wanted(op regex.Op) binding {
	switch op {
	case regex.Concat:
		return ignoring
	case regex.Union, regex.Intersect, regex.Minus:
		return sequence
	case regex.Option:
		return loose
	default:
		return atomic
	}
}

func (f forms) make(op regex.Op, parts ...*form) *form {
	if op == regex.Concat || op == regex.Union {
		var flat []*form
		for _, part := range parts {
			if part.op == op {
				flat = append(flat, part.parts...)
			} else {
				flat = append(flat, part)
			}
		}
		if parts = flat; len(parts) == 1 {
			return parts[0]
		}
	}
	texts := make([]string, len(parts))
	for i, part := range parts {
		// These operators are read from left to right, and a list of symbols is a union itself.
		if texts[i] = part.in(wanted(op)); op == regex.Minus && i == 0 && part.op == regex.Minus ||
			op == regex.Union && part.op == regex.Letters && !strings.Contains(part.text, " -"+soft) {
			texts[i] = part.text
		}
	}
	made := form{op: op, parts: parts}
	switch op {
	case regex.Concat:
		made.text, made.holds = strings.Join(texts, soft), sequence
	case regex.Option:
		made.text, made.holds = "("+texts[0]+")", atomic
	case regex.Star:
		made.text, made.holds = texts[0]+"*", suffixed
	case regex.Plus:
		made.text, made.holds = texts[0]+"+", suffixed
	case regex.Ignore:
		made.text, made.holds = texts[0]+"/"+texts[1], ignoring
	case complement:
		made.text, made.holds = "~"+texts[0], ignoring
	default:
		made.text = strings.Join(texts, map[regex.Op]string{regex.Union: " |", regex.Intersect: " &", regex.Minus: " -"}[op]+soft)
	}
	return f.intern(made)
}

// replace returns x with a name in place of each occurrence of a form, be that a part or a run of parts.
func (f forms) replace(x, old, name *form) *form {
	switch {
	case x == old:
		return name
	case len(x.text) <= len(old.text) || x.parts == nil || !strings.Contains(x.text, old.text):
		return x
	}
	var parts []*form
	for i := 0; i < len(x.parts); i++ {
		if rest := x.parts[i:]; old.op == x.op && (x.op == regex.Concat || x.op == regex.Union) && len(rest) >= len(old.parts) && slices.Equal(rest[:len(old.parts)], old.parts) {
			parts, i = append(parts, name), i+len(old.parts)-1
		} else {
			parts = append(parts, f.replace(x.parts[i], old, name))
		}
	}
	return f.make(x.op, parts...)
}

// walk visits x and its parts, but not the bodies of the helpers that it names.
func (x *form) walk(visit func(*form)) {
	visit(x)
	for _, part := range x.parts {
		part.walk(visit)
	}
}

// form writes e. The empty string has no parts and no text.
func (d *drafter) form(s scope, e *regex.Expr, edge end) *form {
	switch {
	case e.Op == regex.Letters:
		text, holds := s.set(e.Set, edge)
		if e.Set.Has(twolc.UnknownLetter) {
			d.spelled = d.spelled.Or(s.present.Minus(e.Set))
		} else {
			d.spelled = d.spelled.Or(e.Set)
		}
		return d.forms.leaf(text, holds, s.word(e.Set, text))
	case e.Op == regex.Minus && e.Args[0] == s.anything() && edge == nowhere:
		return d.forms.make(complement, d.form(s, e.Args[1], edge))
	}
	parts := make([]*form, len(e.Args))
	for i, arg := range e.Args {
		own, beyond := edge, e.Args[:i]
		if edge == atFinish {
			beyond = e.Args[i+1:]
		}
		if e.Op == regex.Concat && slices.ContainsFunc(beyond, func(part *regex.Expr) bool { return !part.Nullable }) {
			own = nowhere
		}
		parts[i] = d.form(s, arg, own)
	}
	return d.forms.make(e.Op, parts...)
}

// word returns what a name could call a set that is written as text: the first name in it, or else its only symbol.
func (s scope) word(symbols dfa.Set, text string) string {
	first := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune("[]| \n", c) })
	for _, set := range s.vocabulary {
		if len(first) > 0 && set.name == first[0] {
			return strings.TrimPrefix(strings.TrimPrefix(set.name, "Surface"), "Lexical")
		}
	}
	switch symbol := symbols.First(); {
	case symbols.Has(s.limit):
		return "Edge"
	case symbols.Has(twolc.UnknownLetter) || symbols.IsEmpty():
		return ""
	case s.IsInsertion(symbol):
		return camel(described(s.Pairs[symbol].Lower), longestName/3)
	case symbol < s.Edge():
		return camel(strings.TrimPrefix(strings.TrimPrefix(described(s.Pairs[symbol].Upper), "Archi"), "Small"), longestName/3)
	case symbol < s.Spare && symbol != s.Edge():
		return camel(strings.TrimPrefix(described(s.Text(symbol)), "Archi"), longestName/3)
	}
	return ""
}

// tidy returns an expression for the same strings that is shorter, or shares more with others.
func (s scope) tidy(e *regex.Expr) *regex.Expr {
	if e.Op == regex.Letters {
		return e
	}
	pool, args := s.Pool, make([]*regex.Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = s.tidy(arg)
	}
	switch e = pool.With(e, args...); e.Op {
	case regex.Concat:
		return s.tidyRun(e.Args)
	case regex.Ignore:
		return s.tidyIgnoring(e.Args[0], e.Args[1])
	default:
		return e
	}
}

// tidyRun joins neighbours that repeat one another.
func (s scope) tidyRun(args []*regex.Expr) *regex.Expr {
	covers := func(star, other *regex.Expr) bool {
		inner := other
		if other.Op == regex.Star || other.Op == regex.Option {
			inner = other.Args[0]
		}
		return star.Op == regex.Star && other.Nullable && (inner == star.Args[0] || inner.Op == regex.Letters && star.Args[0].Op == regex.Letters && inner.Set.Within(star.Args[0].Set))
	}
	var parts []*regex.Expr
	for _, part := range args {
		switch last := len(parts) - 1; {
		case last < 0:
			parts = append(parts, part)
		case covers(parts[last], part):
		case covers(part, parts[last]):
			parts[last] = part
		case parts[last] == s.Pool.Star(part) && !part.Nullable:
			parts[last] = s.Pool.Plus(part)
		case part == s.Pool.Star(parts[last]) && !parts[last].Nullable:
			parts[last] = s.Pool.Plus(parts[last])
		default:
			parts = append(parts, part)
		}
	}
	return s.Pool.Concat(parts...)
}

// tidyIgnoring writes x/noise without the slash where it can.
func (s scope) tidyIgnoring(x, noise *regex.Expr) *regex.Expr {
	switch {
	case noise.Op != regex.Letters:
	case x.Op == regex.Star && x.Args[0].Op == regex.Letters:
		return s.Pool.Star(s.Pool.Union(x.Args[0], noise))
	case x.Op == regex.Ignore && x.Args[1].Op == regex.Letters:
		return s.Pool.Ignore(x.Args[0], s.Pool.Union(x.Args[1], noise))
	}
	return s.Pool.Ignore(x, noise)
}

// peeled returns a context with its far end outside any slash. The variants of a rule mostly differ there, and share the rest.
func (s scope) peeled(e *regex.Expr, side regex.Side) *regex.Expr {
	pool := s.Pool
	if e.Op == regex.Union {
		choices := make([]*regex.Expr, len(e.Args))
		for i, choice := range e.Args {
			choices[i] = s.peeled(choice, side)
		}
		return pool.Union(choices...)
	}
	parts := regex.FromFarEnd(e.Parts(), side)
	if len(parts) == 0 || parts[0].Op != regex.Ignore || parts[0].Args[0].Op != regex.Concat || parts[0].Args[1].Op != regex.Letters {
		return e
	}
	inner := regex.FromFarEnd(parts[0].Args[0].Args, side)
	if inner[0].Op != regex.Letters {
		return e
	}
	rest := s.tidyIgnoring(pool.Concat(regex.FromFarEnd(inner[1:], side)...), parts[0].Args[1])
	return s.tidy(pool.Concat(regex.FromFarEnd(slices.Concat(inner[:1], []*regex.Expr{rest}, parts[1:]), side)...))
}
