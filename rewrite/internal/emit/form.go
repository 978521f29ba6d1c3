package emit

import (
	"cmp"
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
	// symbols are what a set matches.
	symbols dfa.Set
	// isClass means that they are a class of sounds, or one letter with its marks.
	isClass bool
	// helper is the definition that it names, or nil.
	helper *helper
	// size counts the characters of text but for blanks. It and runs are kept because each new helper asks for all of them again.
	size int
	runs [][]*form
}

// complement is the op of ~, which regex has no need of.
const complement = regex.Automaton

// forms makes each form once.
type forms map[string]*form

func (f forms) intern(made form) *form {
	known := f[made.text]
	if known == nil {
		known = new(made)
		f[made.text], known.size = known, utf8.RuneCountInString(made.text)-strings.Count(made.text, " ")-strings.Count(made.text, soft)
	}
	return known
}

func (f forms) leaf(text string) *form {
	return f.intern(form{op: regex.Letters, text: text, holds: atomic})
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
	if x.holds < wanted {
		return x.size + len("[]")
	}
	return x.size
}

// runsFrom returns the stretches of a sequence or a union that start at one of its parts, from two parts on and short of the whole.
func (f forms) runsFrom(x *form, from int) []*form {
	const longestRun = 12
	if x.op != regex.Concat && x.op != regex.Union {
		return nil
	}
	if x.runs == nil {
		x.runs = make([][]*form, len(x.parts))
	}
	if x.runs[from] == nil {
		var runs []*form
		for to := from + 2; to <= min(len(x.parts), from+longestRun) && to-from < len(x.parts); to++ {
			runs = append(runs, f.make(x.op, x.parts[from:to]...))
		}
		x.runs[from] = runs
	}
	return x.runs[from]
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

// wants is wanted for one part. Operators are read from left to right, and a list of symbols is a union itself.
func (x *form) wants(i int) binding {
	if part := x.parts[i]; x.op == regex.Minus && i == 0 && part.op == regex.Minus ||
		x.op == regex.Union && part.op == regex.Letters && !strings.Contains(part.text, " -"+soft) {
		return loose
	}
	return wanted(x.op)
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
	made, texts := form{op: op, parts: parts}, make([]string, len(parts))
	for i, part := range parts {
		texts[i] = cmp.Or(part.in(made.wants(i)), "[]")
	}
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
	case len(x.text) <= len(old.text):
		return x
	case x.parts == nil:
		return f.replaceTerms(x, old, name)
	case old.parts != nil && !strings.Contains(x.text, old.text):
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

// terms returns the names and symbols that a list unites, or nothing if x is more than that.
func (x *form) terms() []string {
	if x.parts != nil || x.holds != loose || strings.Contains(x.text, " -"+soft) || strings.ContainsRune(x.text, '\\') {
		return nil
	}
	return strings.Split(x.text, " |"+soft)
}

// replaceTerms returns a list with a name in place of a shorter one that it holds, if that is a class of sounds.
func (f forms) replaceTerms(x, old, name *form) *form {
	terms, inner := x.terms(), old.terms()
	rest := slices.DeleteFunc(slices.Clone(terms), func(term string) bool { return slices.Contains(inner, term) })
	if inner == nil || !old.isClass || len(rest) == 0 || len(rest)+len(inner) != len(terms) {
		return x
	}
	list := form{op: regex.Letters, text: strings.Join(rest, " |"+soft), holds: loose, symbols: x.symbols.Minus(old.symbols)}
	if len(rest) == 1 {
		list.holds = atomic
	}
	return f.make(regex.Union, name, f.intern(list))
}

// walk visits x and its parts, but not the bodies of the helpers that it names.
func (x *form) walk(visit func(*form)) {
	visit(x)
	for _, part := range x.parts {
		part.walk(visit)
	}
}

// A placed expression is one with the edge that may stand in it.
type placed struct {
	*regex.Expr
	edge end
}

// form writes e. The empty string has no parts and no text.
func (d *drafter) form(s scope, e *regex.Expr, edge end) *form {
	switch {
	case s.measured[placed{e, edge}] != nil:
		return s.measured[placed{e, edge}]
	case e.Op == regex.Letters:
		text, holds := s.set(e.Set, edge)
		if e.Set.Has(twolc.UnknownLetter) {
			d.spelled = d.spelled.Or(s.present.Minus(e.Set))
		} else {
			d.spelled = d.spelled.Or(e.Set)
		}
		set := d.forms[text]
		if set == nil {
			set = d.forms.intern(form{op: regex.Letters, text: text, holds: holds, word: s.word(e.Set, text), symbols: e.Set, isClass: s.class(e.Set) != "" || len(d.lowers(e.Set)) == 1})
		}
		if s.measured != nil {
			s.measured[placed{e, edge}] = set
		}
		return set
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
