// Package lexc reads lexc, and lists of words, into transducers.
package lexc

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/budget"
	"github.com/twol2rx/twol2rx/internal/engine/sparse"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
)

const (
	// MaxMessages caps the errors, and the warnings, of one lexicon: later ones mostly repeat a cause.
	MaxMessages = 30
	// MaxSymbolSize bounds the look-ahead of longest match. Real tags have a few dozen bytes.
	MaxSymbolSize = 1000

	namelessLexicon = "LEXICON needs a name on its line, and # is taken for the end of a word"
	entryHint       = "an entry is `upper:lower Continuation ;`, with % before a space or any of ! \" : ; < % 0 in a word"
)

// A place is a token of one of the files.
type place struct {
	file int
	token
}

// A sublexicon is what is known of a name of a LEXICON.
type sublexicon struct {
	class     class
	mentioned place // where it was first named
	defined   bool
}

// A warning is kept with its place, to be sorted by it.
type warning struct {
	place
	source.Diagnostic
}

// A parser reads lexc into a network.
type parser struct {
	scanner
	budget     *budget.Budget
	files      []*source.File
	fileNumber int
	firstToken token // of the file

	section section
	current class // of the entries being read

	network         *network
	sublexicons     map[string]*sublexicon
	first           *sublexicon
	regexes         *xfst.Regexes
	undeclaredFlags map[string]bool
	errors          []source.Diagnostic
	warnings        []warning
	upper, lower    []int32
}

// Read returns the paths of a lexicon, and the warnings about it. A fault in a file is [source.Errors].
//
// Each file goes on where the one before it stopped, but an entry or a definition
// ends in its own file, and END ends only that file.
func Read(b *budget.Budget, files ...*source.File) (*sparse.Graph, []source.Diagnostic, error) {
	if len(files) == 0 {
		return nil, nil, errors.New("a lexicon needs a file")
	}
	p := parser{
		budget: b, files: files, network: newNetwork(), undeclaredFlags: map[string]bool{},
		sublexicons: map[string]*sublexicon{"#": {class: endOfWord, defined: true}},
	}
	p.regexes = xfst.NewRegexes(p.warn)
	p.network.symbols.declare("@0@", sparse.Epsilon)
	p.network.symbols.declare("@_EPSILON_SYMBOL_@", sparse.Epsilon)
	p.network.symbols.declare("@ZERO@", "0")
	for p.fileNumber = range files {
		p.read(files[p.fileNumber])
	}
	if b.Err() != nil {
		return nil, nil, b.Err()
	}
	if p.first == nil && p.errors == nil {
		p.fail(len(strings.TrimRight(p.text, spaces)), "the file ends before its first LEXICON", "start the entries with `LEXICON Root`")
	}
	if p.errors != nil {
		return nil, nil, source.Errors(p.errors)
	}
	root := p.first
	if named := p.sublexicons["Root"]; named != nil && named.defined {
		root = named
	}
	p.warnOfMissing()
	return p.network.graph(b, root.class), p.sortedWarnings(), nil
}

func (p *parser) fail(offset int, message, hint string) {
	p.errors = append(p.errors, p.file.Error(offset, message, hint))
}

func (p *parser) warn(offset int, message, hint string) {
	p.warnAt(place{p.fileNumber, token{from: offset}}, message, hint)
}

func (p *parser) warnAt(at place, message, hint string) {
	if len(p.warnings) == MaxMessages {
		message += " (more warnings are not reported)"
	}
	if len(p.warnings) <= MaxMessages {
		p.warnings = append(p.warnings, warning{at, p.files[at.file].Warning(at.from, message, hint)})
	}
}

func (p *parser) sortedWarnings() (sorted []source.Diagnostic) {
	slices.SortStableFunc(p.warnings, func(x, y warning) int { return comparePlaces(x.place, y.place) })
	for _, w := range p.warnings {
		sorted = append(sorted, w.Diagnostic)
	}
	return sorted
}

func comparePlaces(x, y place) int { return cmp.Or(x.file-y.file, x.from-y.from) }

func (p *parser) goesOn() bool {
	return len(p.errors) < MaxMessages && p.network.fits(p.budget, p.regexes.Cells())
}

func (p *parser) read(file *source.File) {
	p.scanner = scanner{file: file, text: file.Text()}
	p.firstToken = p.next()
	for t := p.firstToken; t.kind != endOfFile && p.goesOn(); t = p.next() {
		switch opened := p.opens(t); {
		case opened != noSection:
			p.section = opened
		case p.isHeading(t):
			p.section, p.current = entrySection, p.heading(t)
		case p.section != entrySection:
			p.declaration(t)
		case p.endsFile(t):
			return
		default:
			p.entry(p.current, t)
		}
	}
}

// declaration reads what starts with t outside any LEXICON.
func (p *parser) declaration(t token) {
	switch {
	case p.section == symbolSection:
		p.multichar(t)
	case p.section == definitionSection:
		p.definition(t)
	case p.section == noSection && p.of(t) == "LEXICON":
		p.fail(t.from, namelessLexicon, "")
		p.section = skippedSection
	case p.section == noSection:
		p.fail(t.from, fmt.Sprintf("expected Multichar_Symbols, Definitions or LEXICON, found %.40q", p.of(t)), "a comment starts with !")
		p.section = skippedSection
	case t.kind == unclosed:
		p.failUnclosed(t)
	}
}

func (p *parser) multichar(t token) {
	if t.kind != word {
		p.fail(t.from, fmt.Sprintf("%c cannot stand unescaped in Multichar_Symbols", p.text[t.from]),
			"write %"+p.text[t.from:t.from+1]+"; the list has no closing semicolon")
		return
	}
	if end := endOfWordAt(p.text, t.from, &endsSymbol); end != t.to {
		p.warn(t.to, "hfst-lexc refuses this colon, which is part of the symbol, as in foma", "write %: here and in the entries")
		t.to, p.at = end, end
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

func (p *parser) heading(keyword token) class {
	name := p.next()
	if p.of(name) == "#" {
		p.fail(keyword.from, namelessLexicon, "")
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
		s = &sublexicon{class: p.network.class(), mentioned: place{p.fileNumber, name}}
		p.sublexicons[p.of(name)] = s
	}
	return s
}

func (p *parser) warnOfMissing() {
	var missing []place
	for _, s := range p.sublexicons {
		if !s.defined {
			missing = append(missing, s.mentioned)
		}
	}
	slices.SortFunc(missing, comparePlaces)
	for _, at := range missing {
		name := p.files[at.file].Text()[at.from:at.to]
		p.warnAt(at, fmt.Sprintf("there is no LEXICON %s, so entries that continue there make no words", name), "")
	}
}
