package kimmo

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/diag"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

var (
	keywords = strings.Fields("COMMENT ALPHABET NULL ANY BOUNDARY SUBSET RULE END")
	// nltkKeywords are ordinary names to pckimmo, so they count only at the start of a line, and if they are not declared.
	nltkKeywords = strings.Fields("DEFAULT ARROWRULE")

	specials = map[string]HeadKind{"NULL": NullHead, "ANY": AnyHead, "BOUNDARY": BoundaryHead}
	// usualSpecials hold where a file neither declares its own nor gives these characters another use.
	usualSpecials = map[string]HeadKind{"0": NullHead, "@": AnyHead, "#": BoundaryHead}
)

// A parser reads statements. Those that return false have reported a fault.
type parser struct {
	scanner
	*File
	problems diag.List
	feasible sparse.Alphabet
	// boundaryAt is the offset that makes the file Bounded.
	boundaryAt int
	declared   map[HeadKind]bool
	// listed means that the alphabet is complete. Until then, each mention adds to it.
	listed bool
	// undeclared has the names that were reported already.
	undeclared map[string]bool
}

func parse(file *source.File) (*File, error) {
	p := &parser{
		scanner: newScanner(file.Text()), File: &File{Source: file, Declarations: map[int]int{}, heads: map[string]Head{}},
		declared: map[HeadKind]bool{}, undeclared: map[string]bool{},
	}
	p.statements()
	if err := p.problems.Err(); err != nil {
		if refusal, found := relative(file); found {
			return nil, source.Errors{refusal}
		}
		return nil, err
	}
	if p.Pairs, p.Comments = p.feasible.Pairs, p.comments; p.Bounded {
		p.Declarations[p.Boundary()] = p.boundaryAt
	}
	for text := range usualSpecials {
		if head, known := p.lookUp(text); known {
			p.heads[text] = head
		}
	}
	if !p.listed {
		p.AlphabetAt = p.FirstPart()
	}
	p.problems.Add(p.spellingWarnings()...)
	p.Warnings = p.problems.Warnings()
	return p.File, nil
}

func (p *parser) fail(offset int, message, hint string) bool {
	p.problems.Add(p.Source.Error(offset, message, hint))
	return false
}

// statements goes on after a faulty table. A faulty declaration ends it, since each use would be an error too.
func (p *parser) statements() {
	for !p.problems.Full() {
		switch t := p.next(); {
		case t.text == "", t.text == "END":
			p.end(t)
			return
		case t.text == "RULE" && len(p.Tables) == MaxTables:
			p.fail(t.at, fmt.Sprintf("the file has more than %d tables", MaxTables), "")
			return
		case t.text == "RULE":
			if !p.table(t) {
				for range p.list() {
				}
			}
		case !p.declaration(t):
			return
		}
	}
}

func (p *parser) end(t token) {
	comments := p.comments
	p.End = t.at
	switch after := p.peek(); {
	case after.text == "AUTOMATA":
		p.problems = diag.List{} // all else follows from it
		p.problems.Add(xeroxLayout(p.Source, after.at))
	case len(p.Tables) == 0 && p.problems.Err() == nil:
		p.fail(min(t.at, p.lastEnd), "the file has no table", `a table starts RULE "name" STATES COLUMNS`)
	case t.text == "":
		p.problems.Add(p.Source.Warning(p.lastEnd, "the file has no END, so it may be cut off", "write END after the last table"))
	}
	p.comments = comments
}

func (p *parser) endsList(t token) bool {
	_, isName := p.heads[t.text]
	return t.text == "" || slices.Contains(keywords, t.text) || t.startsLine && !isName && slices.Contains(nltkKeywords, t.text)
}

// list yields the tokens up to the next keyword.
func (p *parser) list() iter.Seq[token] {
	return func(yield func(token) bool) {
		for t := p.peek(); !p.endsList(t) && yield(p.take(t)); t = p.peek() {
		}
	}
}

func (p *parser) declaration(keyword token) bool {
	switch keyword.text {
	case "COMMENT", "NULL", "ANY", "BOUNDARY":
		return p.special(keyword)
	case "ALPHABET":
		return p.alphabet(keyword)
	case "SUBSET":
		return p.subset(keyword)
	case "DEFAULT":
		return p.defaults()
	}
	hint := "the keywords are " + strings.Join(keywords, ", ")
	if near := nearestKeyword(keyword.text); near != "" {
		hint = "did you mean " + near + "?"
	}
	return p.fail(keyword.at, "expected a keyword, but found "+keyword.text, hint)
}

func nearestKeyword(text string) string {
	if text = strings.ToUpper(text); slices.Contains(keywords, text) {
		return text
	}
	return diag.Nearest(text, keywords)
}

func (p *parser) special(keyword token) bool {
	p.hashStartsData = func([]string) bool { return true }
	t, kind := p.character(), specials[keyword.text]
	p.hashStartsData = nil
	_, taken := p.heads[t.text]
	switch {
	case utf8.RuneCountInString(t.text) != 1:
		return p.fail(min(t.at, p.lastEnd), keyword.text+" must be followed by one character", "")
	case keyword.text == "COMMENT":
		p.commentMark = t.text
	case p.declared[kind]:
		return p.fail(keyword.at, keyword.text+" is declared twice", "")
	case taken:
		return p.fail(t.at, t.text+" has a meaning already, so it cannot be "+keyword.text, "NULL, ANY and BOUNDARY each need a character outside the alphabet")
	default:
		p.heads[t.text], p.declared[kind] = Head{kind, t.text}, true
	}
	return true
}

func (p *parser) alphabet(keyword token) bool {
	if p.listed || len(p.heads) > 0 {
		return p.fail(keyword.at, "ALPHABET must come first, and only once", "")
	}
	p.listed, p.AlphabetAt = true, keyword.at
	for t := range p.list() {
		if !p.addSymbol(t) {
			return false
		}
	}
	return true
}

func (p *parser) addSymbol(t token) bool {
	switch _, known := p.heads[t.text]; {
	case known:
	case len(p.Symbols) == MaxSymbols:
		return p.failOnce("", t.at, fmt.Sprintf("the alphabet has more than %d symbols", MaxSymbols), "")
	case sparse.IsWild(t.text), t.text == cascade.EdgePair.Upper, strings.HasPrefix(t.text, "@_") && strings.HasSuffix(t.text, "_@"):
		return p.failOnce(t.text, t.at, t.text+" has a meaning of its own in transducers, so it cannot be a symbol", "")
	default:
		p.Symbols, p.heads[t.text] = append(p.Symbols, t.text), Head{SymbolHead, t.text}
		p.hashIsSymbol = p.hashIsSymbol || t.text == "#"
	}
	return true
}

// failOnce reports a fault that every later use of a name would show again.
func (p *parser) failOnce(name string, offset int, message, hint string) bool {
	if !p.undeclared[name] {
		p.undeclared[name] = true
		p.fail(offset, message, hint)
	}
	return false
}

func (p *parser) lookUp(text string) (head Head, known bool) {
	if head, known = p.heads[text]; known {
		return head, true
	}
	kind, usual := usualSpecials[text]
	return Head{kind, text}, usual && !p.declared[kind]
}

// head returns what a token stands for.
func (p *parser) head(t token) (Head, bool) {
	if head, known := p.lookUp(t.text); known {
		return head, true
	}
	if !p.listed {
		return Head{SymbolHead, t.text}, p.addSymbol(t)
	}
	if p.undeclared[t.text] {
		return Head{}, false
	}
	hint := "put it in the ALPHABET, or declare the SUBSET before its use"
	if near := cmp.Or(diag.Nearest(t.text, slices.Sorted(maps.Keys(p.heads))), nearestKeyword(t.text)); near != "" {
		hint = "did you mean " + near + "?"
	}
	return Head{}, p.failOnce(t.text, t.at, t.text+" is neither a symbol of the alphabet nor a subset", hint)
}

func (p *parser) subset(keyword token) bool {
	name := p.next()
	switch head, taken := p.lookUp(name.text); {
	case p.endsList(name):
		return p.fail(keyword.at, "SUBSET must be followed by a name", "")
	case len(p.Subsets) == MaxSubsets:
		return p.fail(keyword.at, fmt.Sprintf("the file has more than %d subsets", MaxSubsets), "")
	case taken && head.Kind == AnyHead:
		return p.subsetOfAll(name)
	case taken && head.Kind == SubsetHead:
		return p.fail(name.at, "the subset "+name.text+" is declared twice", "")
	case taken:
		return p.fail(name.at, name.text+" is a symbol, so it cannot name a subset", "")
	}
	p.heads[name.text] = Head{SubsetHead, name.text}
	subset, seen := Subset{Name: name.text}, map[Head]bool{}
	for t := range p.list() {
		switch member, ok := p.head(t); {
		case !ok:
			return false
		case !member.isSingle():
			return p.fail(t.at, "a subset cannot hold "+t.text, "its members are symbols of the alphabet, and NULL")
		case !seen[member]:
			subset.Members, seen[member] = append(subset.Members, member.symbol()), true
		}
	}
	subset.Span = syntax.Span{From: keyword.at, To: p.lastEnd}
	p.Subsets = append(p.Subsets, subset)
	return true
}

// subsetOfAll reads NLTK's "SUBSET @", which stands in for both ALPHABET and ANY.
func (p *parser) subsetOfAll(name token) bool {
	members := map[string]bool{}
	for t := range p.list() {
		if _, ok := p.head(t); !ok {
			return false
		}
		members[t.text] = true
	}
	if !p.listed {
		p.listed, p.AlphabetAt = true, name.at
	}
	if at := slices.IndexFunc(p.Symbols, func(symbol string) bool { return !members[symbol] }); at >= 0 {
		p.problems.Add(p.Source.Warning(name.at, name.text+" is read as ANY, so it also fits "+p.Symbols[at]+", which this list lacks", ""))
	}
	return true
}

// defaults reads NLTK's list of feasible pairs, in which a is short for a:a.
func (p *parser) defaults() bool {
	for t := range p.list() {
		upper, lower := t, t
		if before, after, _ := strings.Cut(t.text, ":"); before != "" && after != "" {
			upper.text, lower.text, lower.at = before, after, t.end()-len(after)
		}
		column, ok := p.column(upper, lower)
		if !ok {
			return false
		}
		if column.Upper.Kind != BoundaryHead && (!column.Upper.isSingle() || !column.Lower.isSingle()) {
			return p.fail(t.at, "DEFAULT lists pairs of symbols, and "+t.text+" is none", "")
		}
	}
	return true
}
