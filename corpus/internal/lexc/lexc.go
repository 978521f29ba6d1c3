// Package lexc reads lexc, and lists of words, into transducers.
package lexc

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

const (
	// MaxMessages caps the errors, and the warnings, of one file: later ones mostly repeat a cause.
	MaxMessages = 30
	// MaxSymbolSize bounds the look-ahead of longest match. Real tags have a few dozen bytes.
	MaxSymbolSize = 1000

	entryHint = "an entry is `upper:lower Continuation ;`, with % before a space or any of ! \" : ; < % 0 in a word"
)

// A sublexicon is what is known of a name of a LEXICON.
type sublexicon struct {
	class     class
	mentioned token // where it was first named
	defined   bool
}

// A parser reads lexc into a network.
type parser struct {
	scanner
	budget *budget.Budget
	file   *source.File

	network          *network
	sublexicons      map[string]*sublexicon
	first            *sublexicon
	definitions      map[string]string
	compiled         map[string]*sparse.Graph
	keptCells        int // of definitions and compiled
	undeclaredFlags  map[string]bool
	errors, warnings []source.Diagnostic
	upper, lower     []int32
}

// Read returns the paths of a lexc file, and the warnings about it. A fault in the file is [source.Errors].
func Read(b *budget.Budget, f *source.File) (*sparse.Graph, []source.Diagnostic, error) {
	p := parser{
		scanner: scanner{text: f.Text()}, budget: b, file: f, network: newNetwork(),
		sublexicons: map[string]*sublexicon{"#": {class: endOfWord, defined: true}},
		definitions: map[string]string{}, compiled: map[string]*sparse.Graph{}, undeclaredFlags: map[string]bool{},
	}
	p.network.symbols.declare("@0@", sparse.Epsilon)
	p.network.symbols.declare("@_EPSILON_SYMBOL_@", sparse.Epsilon)
	p.network.symbols.declare("@ZERO@", "0")
	p.body(p.header())
	if b.Err() != nil {
		return nil, nil, b.Err()
	}
	if p.errors != nil {
		return nil, nil, source.Errors(p.errors)
	}
	root := p.first
	if named := p.sublexicons["Root"]; named != nil && named.defined {
		root = named
	}
	p.warnOfMissing()
	slices.SortStableFunc(p.warnings, func(x, y source.Diagnostic) int { return cmp.Compare(x.Line, y.Line) })
	return p.network.graph(b, root.class), p.warnings, nil
}

func (p *parser) fail(offset int, message, hint string) {
	p.errors = append(p.errors, p.file.Error(offset, message, hint))
}

func (p *parser) warn(offset int, message, hint string) {
	switch {
	case len(p.warnings) < MaxMessages:
		p.warnings = append(p.warnings, p.file.Warning(offset, message, hint))
	case len(p.warnings) == MaxMessages:
		p.warnings = append(p.warnings, p.file.Warning(offset, message+" (more warnings are not reported)", hint))
	}
}

func (p *parser) goesOn() bool {
	return len(p.errors) < MaxMessages && p.network.fits(p.budget, p.keptCells)
}

// isHeading reports whether t, the latest token, opens a LEXICON. Written in
// lower case it may as well be a word, so then its name must end the line.
func (p *parser) isHeading(t token) bool {
	switch p.of(t) {
	case "LEXICON":
		return t.to == len(p.text) || isSpace[p.text[t.to]]
	case "Lexicon":
		name := p.peek()
		return name.kind == word && p.endsLine(name)
	}
	return false
}

func (p *parser) isEnd(t token) bool {
	return t.kind == endOfFile ||
		p.of(t) == "END" && p.startsLine(t) && (p.endsLine(t) || p.text[t.from-1] == '\n' && isSpace[p.text[t.to]])
}

// header reads the declarations, and returns the token after them.
func (p *parser) header() token {
	section := ""
	for {
		t := p.next()
		if t.kind == endOfFile && p.errors == nil {
			p.fail(len(strings.TrimRight(p.text, spaces)), "the file ends before its first LEXICON", "start the entries with `LEXICON Root`")
		}
		if t.kind == endOfFile || p.isHeading(t) || !p.goesOn() {
			return t
		}
		switch text := p.of(t); {
		case text == "Multichar_Symbols" || text == "MULTICHAR_SYMBOLS" || text == "Alphabets":
			section = "Multichar_Symbols"
		case text == "Definitions" || text == "NOFLAGS":
			section = text
		case section == "Multichar_Symbols":
			p.multichar(t)
		case section == "Definitions":
			p.definition(t)
		case section == "":
			p.fail(t.from, fmt.Sprintf("expected Multichar_Symbols, Definitions or LEXICON, found %.40q", text), "a comment starts with !")
			section = "skipped"
		}
	}
}

func (p *parser) multichar(t token) {
	if t.kind != word {
		p.fail(t.from, fmt.Sprintf("%c cannot stand unescaped in Multichar_Symbols", p.text[t.from]),
			"write %"+p.text[t.from:t.from+1]+"; the list has no closing semicolon")
		return
	}
	switch symbol := string(p.network.symbols.unescape(p.of(t))); {
	case len(symbol) > MaxSymbolSize:
		p.fail(t.from, fmt.Sprintf("the symbol is longer than the limit of %d bytes", MaxSymbolSize), "")
	case sparse.IsWild(symbol):
		p.fail(t.from, symbol+" is reserved", "write an entry <?> for any symbol")
	case utf8.RuneCountInString(symbol) > 1 && symbol != "@0@" && symbol != "@_EPSILON_SYMBOL_@":
		p.network.symbols.declare(symbol, symbol)
	}
}

// body reads the sublexicons. The first token is a heading, unless reading has to stop.
func (p *parser) body(t token) {
	var current class
	for ; p.goesOn() && !p.isEnd(t); t = p.next() {
		if p.isHeading(t) {
			current = p.heading(t)
		} else {
			p.entry(current, t)
		}
	}
}

func (p *parser) heading(keyword token) class {
	name := p.next()
	if name.kind != word || p.of(name) == "#" || p.endsLine(keyword) {
		p.fail(keyword.from, "LEXICON needs a name, and # is taken for the end of a word", "")
		return p.network.class()
	}
	s := p.sublexicon(name)
	if s.defined {
		p.warn(name.from, fmt.Sprintf("LEXICON %s is defined again; its entries are joined", p.of(name)), "hfst-lexc refuses this")
	}
	if s.defined = true; p.first == nil {
		p.first = s
	}
	return s.class
}

func (p *parser) sublexicon(name token) *sublexicon {
	s := p.sublexicons[p.of(name)]
	if s == nil {
		s = &sublexicon{class: p.network.class(), mentioned: name}
		p.sublexicons[p.of(name)] = s
	}
	return s
}

func (p *parser) warnOfMissing() {
	var missing []token
	for _, s := range p.sublexicons {
		if !s.defined {
			missing = append(missing, s.mentioned)
		}
	}
	slices.SortFunc(missing, func(x, y token) int { return cmp.Compare(x.from, y.from) })
	for _, name := range missing {
		p.warn(name.from, fmt.Sprintf("there is no LEXICON %s, so entries that continue there make no words", p.of(name)), "")
	}
}
