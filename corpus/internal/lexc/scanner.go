package lexc

import (
	"strings"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/xfst"
)

type tokenKind int

const (
	endOfFile tokenKind = iota
	word
	colon
	semicolon
	gloss     // in double quotes
	bracketed // a regular expression in angle brackets
	unclosed  // a " or < that lacks its end
)

// A token is a range of the text of a lexc file.
type token struct {
	kind     tokenKind
	from, to int
}

// endsEntry reports whether t is what follows a continuation.
func (t token) endsEntry() bool { return t.kind == semicolon || t.kind == gloss }

// A scanner cuts one file of lexc into tokens.
type scanner struct {
	file *source.File
	text string
	at   int
}

func byteSet(members string) (set [256]bool) {
	for i := range len(members) {
		set[members[i]] = true
	}
	return set
}

const (
	blanks = " \t\f\v"
	spaces = blanks + "\n"
)

var (
	isSpace    = byteSet(spaces)
	endsWord   = byteSet(spaces + `!:;"<`)
	endsSymbol = byteSet(spaces + `!;"<`)
)

func (s *scanner) of(t token) string { return s.text[t.from:t.to] }

func (s *scanner) skipSpace() {
	for s.at < len(s.text) {
		switch c := s.text[s.at]; {
		case isSpace[c]:
			s.at++
		case c == '!':
			s.at = endOfLine(s.text, s.at)
		default:
			return
		}
	}
}

func endOfLine(text string, at int) int {
	if rest := strings.IndexByte(text[at:], '\n'); rest >= 0 {
		return at + rest
	}
	return len(text)
}

func (s *scanner) next() token {
	s.skipSpace()
	t := token{from: s.at, to: s.at + 1}
	if s.at == len(s.text) {
		return token{endOfFile, s.at, s.at}
	}
	switch s.text[s.at] {
	case ':':
		t.kind = colon
	case ';':
		t.kind = semicolon
	case '"':
		t.kind, t.to = gloss, endOfGloss(s.text, s.at)+1
	case '<':
		t.kind, t.to = bracketed, xfst.EndOfRegex(s.file, s.at+1, '>')+1
	default:
		t.kind, t.to = word, endOfWordAt(s.text, s.at, &endsWord)
	}
	if t.to == 0 {
		t.kind, t.to = unclosed, endOfLine(s.text, s.at)
	}
	s.at = t.to
	return t
}

// from returns a scanner for looking ahead.
func (s *scanner) from(offset int) scanner { return scanner{s.file, s.text, offset} }

// startsLine reports whether only white space stands before t on its line.
func (s *scanner) startsLine(t token) bool {
	before := strings.TrimRight(s.text[:t.from], blanks)
	return before == "" || before[len(before)-1] == '\n'
}

// endsLine reports whether only white space or a comment follows t on its line.
func (s *scanner) endsLine(t token) bool {
	after := strings.TrimLeft(s.text[t.to:], blanks)
	return after == "" || after[0] == '\n' || after[0] == '!'
}

func endOfWordAt(text string, at int, ends *[256]bool) int {
	for ; at < len(text) && !ends[text[at]]; at++ {
		if text[at] == '%' && at+1 < len(text) && text[at+1] != '\n' {
			at++
		}
	}
	return at
}

// endOfGloss returns the offset of the quote that closes the one at the given offset, or -1 if its line has none.
func endOfGloss(text string, at int) int {
	for at++; at < len(text) && text[at] != '\n'; at++ {
		if text[at] == '"' {
			return at
		}
	}
	return -1
}
