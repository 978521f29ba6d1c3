package emit

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/dfa"
	"github.com/twol2rx/twol2rx/internal/engine/regex"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
)

// A scope is a place in the cascade, with the names that expressions there are written with.
type scope struct {
	*writer
	// present are the symbols that can be there. What a name says of others does not matter.
	present dfa.Set
	// hidden are the symbols that go under their shields there.
	hidden     dfa.Set
	vocabulary []*namedSet
	phrases    []phrase
	// apart keeps Here out of the wildcards.
	apart bool
	// measured, if not nil, keeps the forms of sets. That is right only while no name is given out.
	measured map[placed]*form
}

// A phrase is an expression that has a name.
type phrase struct {
	expr *regex.Expr
	name func() string
}

func (w *writer) scope(present, hidden dfa.Set, vocabulary []*namedSet) scope {
	s := scope{writer: w, present: w.withShields(present, hidden), hidden: hidden, vocabulary: vocabulary}
	for _, d := range slices.Backward(w.ordered) {
		if body := s.restrict(d.body); d.set == nil && !d.redefined && slices.Contains(vocabulary, d.token) && body.Op != regex.Letters && !body.IsEpsilon() {
			s.phrases = append(s.phrases, phrase{body, func() string { return w.useDefinition(d) }})
		}
	}
	return s
}

// restrict returns e without the symbols that cannot be there.
func (s scope) restrict(e *regex.Expr) *regex.Expr {
	possible := s.present.With(s.limit).With(s.Space.Here)
	return s.Pool.Map(e, func(symbols dfa.Set) *regex.Expr {
		return s.Pool.Letters(s.withShields(symbols, s.hidden).And(possible))
	})
}

func (s scope) side(e *regex.Expr, side regex.Side) *regex.Expr {
	return s.trimmed(s.restrict(e), side)
}

// trimmed returns one side of a context without what cannot matter. Some symbol or the edge always stands there.
func (s scope) trimmed(e *regex.Expr, side regex.Side) *regex.Expr {
	if e = s.Pool.Trim(e, side); e.Op == regex.Letters && s.present.With(s.limit).Within(e.Set) {
		return s.Pool.Epsilon()
	}
	return e
}

func (s scope) anything() *regex.Expr { return s.Pool.Star(s.Pool.Letters(s.present)) }

// A binding is how tightly a text holds together.
type binding int

const (
	loose binding = iota
	sequence
	ignoring
	suffixed
	atomic
)

// An end says where the word's edge could be in a text: nowhere, or at the far end of a context.
type end int

const (
	nowhere end = iota
	atStart
	atFinish
	unknown
)

// text writes e, in brackets unless it holds together as tightly as wanted.
func (s scope) text(e *regex.Expr, wanted binding, edge end) string {
	text, has := s.bare(e, edge)
	if has < wanted {
		return "[" + text + "]"
	}
	return text
}

func (s scope) bare(e *regex.Expr, edge end) (string, binding) {
	for _, p := range s.phrases {
		if p.expr == e {
			return p.name(), atomic
		}
	}
	switch e.Op {
	case regex.Letters:
		return s.set(e.Set, edge)
	case regex.Concat:
		return s.concatenation(e, edge)
	case regex.Union:
		var choices []string
		for _, choice := range e.Args {
			text, has := s.bare(choice, edge)
			if has == loose && (choice.Op != regex.Letters || strings.Contains(text, " -"+soft)) {
				text = "[" + text + "]"
			}
			choices = append(choices, text)
		}
		return strings.Join(choices, " |"+soft), loose
	case regex.Option:
		return "(" + s.text(e.Args[0], loose, edge) + ")", atomic
	case regex.Star:
		return s.text(e.Args[0], atomic, edge) + "*", suffixed
	case regex.Plus:
		return s.text(e.Args[0], atomic, edge) + "+", suffixed
	case regex.Ignore:
		return s.text(e.Args[0], atomic, edge) + "/" + s.text(e.Args[1], atomic, edge), ignoring
	case regex.Intersect:
		return s.text(e.Args[0], sequence, edge) + " &" + soft + s.text(e.Args[1], sequence, edge), loose
	default:
		if e.Args[0] == s.anything() && edge == nowhere {
			return "~" + s.text(e.Args[1], atomic, edge), ignoring
		}
		return s.text(e.Args[0], ignoring, edge) + " -" + soft + s.text(e.Args[1], ignoring, edge), loose
	}
}

func (s scope) concatenation(e *regex.Expr, edge end) (string, binding) {
	if len(e.Args) == 0 {
		return "0", atomic
	}
	if last := len(e.Args) - 1; edge == nowhere && !s.apart && last > 1 && e.Args[0] == s.anything() && e.Args[last] == s.anything() {
		return containing(s.text(s.Pool.Concat(e.Args[1:last]...), atomic, edge)), ignoring
	}
	var texts []string
	for i := 0; i < len(e.Args); i++ {
		if p := s.phraseAt(e.Args[i:]); p != nil {
			texts, i = append(texts, p.name()), i+len(p.expr.Args)-1
			continue
		}
		own, beyond := edge, e.Args[:i]
		if edge == atFinish {
			beyond = e.Args[i+1:]
		}
		if edge != unknown && slices.ContainsFunc(beyond, func(part *regex.Expr) bool { return !part.Nullable }) {
			own = nowhere
		}
		texts = append(texts, s.text(e.Args[i], ignoring, own))
	}
	return strings.Join(texts, soft), sequence
}

// hasPlainName reports whether some symbols are one symbol, or a set of the grammar's own.
func (s scope) hasPlainName(symbols, present dfa.Set) bool {
	return symbols.Len() == 1 || slices.ContainsFunc(s.vocabulary, func(set *namedSet) bool { return set.about == "" && set.symbols.And(present).Equal(symbols) })
}

// containing keeps $ apart from a ?, with which it would be another operator.
func containing(text string) string {
	if text == "?" {
		return "$[?]"
	}
	return "$" + text
}

// set writes any one of some symbols. Where the edge could stand and is not
// among them, a wildcard says so, since hfst-xfst may let it match the edge.
func (s scope) set(symbols dfa.Set, edge end) (string, binding) {
	present := s.present.With(s.Space.Here)
	if edge != nowhere || symbols.Equal(dfa.SetOf(s.limit)) {
		present = present.With(s.limit)
	}
	if symbols = symbols.And(present); symbols.IsEmpty() {
		return `\?`, suffixed
	}
	if !present.Has(s.limit) {
		// A name that holds the edge would bring it under ~ or -, where the peers disagree about it.
		s.vocabulary = slices.DeleteFunc(slices.Clone(s.vocabulary), func(set *namedSet) bool { return set.symbols.Has(s.limit) })
	}
	// A name for the set itself is what the grammar says, however long. Unlike a part of a cover, it may hold a wildcard.
	for _, set := range s.vocabulary {
		if (set.symbols.Has(twolc.UnknownLetter) || len(set.parts) > 0 && set.about != "" && !s.hasPlainName(symbols, present)) && set.symbols.And(present).Equal(symbols) {
			return s.use(set), atomic
		}
	}
	vocabulary := slices.DeleteFunc(slices.Clone(s.vocabulary), func(set *namedSet) bool { return set.symbols.Has(twolc.UnknownLetter) })
	listed := func(symbols dfa.Set) (string, binding) {
		text, single := s.write(s.cover(symbols, present, vocabulary, true))
		if single {
			return text, atomic
		}
		return text, loose
	}
	if !symbols.Has(twolc.UnknownLetter) {
		return listed(symbols)
	}
	text, has := "?", atomic
	others := present.Minus(symbols)
	if !s.apart {
		others = others.Without(s.Space.Here)
	}
	if others.Equal(dfa.SetOf(s.limit)) {
		return "? -" + soft + ".#.", loose
	}
	if !others.IsEmpty() {
		if text, has = listed(others); has == loose {
			text = "[" + text + "]"
		}
		text, has = `\`+text, suffixed
	}
	if symbols.Has(s.limit) {
		return text + " |" + soft + ".#.", loose
	}
	return text, has
}

// context writes a left and a right context round the _.
func context(scopes [2]scope, sides twolc.Context) string {
	parts := []string{"_"}
	if !sides[regex.Left].IsEpsilon() {
		parts = slices.Insert(parts, 0, scopes[regex.Left].text(sides[regex.Left], sequence, atStart))
	}
	if !sides[regex.Right].IsEpsilon() {
		parts = append(parts, scopes[regex.Right].text(sides[regex.Right], sequence, atFinish))
	}
	return strings.Join(parts, soft)
}
