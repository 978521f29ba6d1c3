package lexc

import "strings"

// No keyword of lexc is reserved: each may also be a word, a symbol or a name.
// The functions here tell which it is from what stands around it.

// A section is a kind of part of a lexicon.
type section int

const (
	noSection section = iota
	symbolSection
	definitionSection
	noFlagsSection // matters only to hfst-lexc --withFlags
	entrySection
	skippedSection // follows an error
)

func sectionNamed(keyword string) section {
	switch keyword {
	case "Multichar_Symbols", "MULTICHAR_SYMBOLS", "Alphabets", "ALPHABETS":
		return symbolSection
	case "Definitions", "DEFINITIONS", "Declarations", "DECLARATIONS":
		return definitionSection
	case "NOFLAGS", "NoFlags":
		return noFlagsSection
	}
	return noSection
}

// opens returns the section of declarations that t opens, if any.
func (p *parser) opens(t token) section {
	if named := sectionNamed(p.of(t)); named != noSection && (p.endsLine(t) || isSpace[p.text[t.to]]) && p.isKeyword(t, named) {
		return named
	}
	return noSection
}

func (p *parser) isKeyword(t token, named section) bool {
	switch {
	case named == definitionSection && p.definitionAt(t.to):
		return true
	case p.section == definitionSection:
		return !p.definitionAt(t.from)
	case p.section == symbolSection:
		return p.of(t) == "Multichar_Symbols" || p.startsLine(t) && (named == noFlagsSection || p.of(t) == "Definitions")
	case p.section != entrySection:
		return true
	case named == noFlagsSection:
		return t == p.firstToken // elsewhere `NOFLAGS Root ;` is an entry
	}
	ahead := p.from(t.to)
	next := ahead.next()
	return p.startsLine(t) && next.kind == word && (p.isHeading(next) || named == symbolSection && !ahead.next().endsEntry())
}

// isHeading reports whether t opens a LEXICON, whose name must follow on the same line.
func (p *parser) isHeading(t token) bool {
	keyword := p.of(t)
	if keyword != "LEXICON" && keyword != "Lexicon" || p.endsLine(t) {
		return false
	}
	ahead := p.from(t.to)
	if ahead.next().kind != word || p.section == definitionSection && p.definitionAt(t.from) {
		return false
	}
	return keyword == "LEXICON" || !ahead.next().endsEntry()
}

// endsFile reports whether reading stops at t, where an entry could start. It
// warns where the peers differ: foma has no END, and takes it for a word.
func (p *parser) endsFile(t token) bool {
	if p.of(t) != "END" || !p.startsLine(t) {
		return t.kind == endOfFile
	}
	if p.endsLine(t) {
		return true
	}
	if !isSpace[p.text[t.to]] {
		return false
	}
	const hint = "write %END for the word, and END alone on its line to end the file"
	ahead := p.from(t.to)
	isIndented := t.from > 0 && p.text[t.from-1] != '\n'
	isContinuation := ahead.next().endsEntry()
	line, _, _ := strings.Cut(p.text[t.to:endOfLine(p.text, t.to)], "!")
	switch {
	case !isContinuation && !strings.Contains(line, ";"):
		return true
	case isIndented:
		p.warn(t.from, "this END starts an entry, as in foma, but hfst-lexc ends the file here", hint)
		return false
	case !isContinuation:
		p.warn(t.from, "this END ends the file, as in hfst-lexc, but foma reads an entry", hint)
	}
	return !isContinuation
}
