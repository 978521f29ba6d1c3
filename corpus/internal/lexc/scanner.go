package lexc

import "strings"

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

// A scanner cuts lexc into tokens.
type scanner struct {
	text string
	at   int
}

func byteSet(members string) (set [256]bool) {
	for i := range len(members) {
		set[members[i]] = true
	}
	return set
}

const spaces = " \t\n\f\v"

var isSpace, endsWord = byteSet(spaces), byteSet(spaces + `!:;"<`)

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
		t.kind, t.to = gloss, endOfQuote(s.text, s.at, '"')
	case '<':
		t.kind, t.to = bracketed, endOfExpression(s.text, s.at+1, '>')
	default:
		t.kind, t.to = word, endOfWordAt(s.text, s.at, &endsWord)
	}
	if t.to < 0 {
		t.kind, t.to = unclosed, endOfLine(s.text, s.at)
	}
	s.at = t.to
	return t
}

func (s *scanner) peek() token {
	ahead := *s
	return ahead.next()
}

// startsLine reports whether only white space stands before t on its line.
func (s *scanner) startsLine(t token) bool {
	before := strings.TrimRight(s.text[:t.from], " \t")
	return before == "" || before[len(before)-1] == '\n'
}

// endsLine reports whether only white space or a comment follows t on its line.
func (s *scanner) endsLine(t token) bool {
	after := strings.TrimLeft(s.text[t.to:], " \t")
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

// endOfQuote returns the offset after the closer of what opens at the given offset, or -1 if its line has none.
func endOfQuote(text string, at int, closer byte) int {
	for at++; at < len(text) && text[at] != '\n'; at++ {
		if text[at] == closer {
			return at + 1
		}
	}
	return -1
}

// endOfExpression returns the offset after the closer of an xfst expression, or -1.
func endOfExpression(text string, at int, closer byte) int {
	for at >= 0 && at < len(text) {
		// No expression ends in a minus, so that is an arrow.
		if text[at] == closer && (closer != '>' || text[at-1] != '-' || text[at-2] == '%') {
			return at + 1
		}
		if text[at] == ';' {
			break
		}
		at = endOfPiece(text, at)
	}
	return -1
}

// endOfPiece steps over one byte of an xfst expression, or over an escape, a
// comment or a quotation. It returns -1 for a quotation without an end.
func endOfPiece(text string, at int) int {
	switch text[at] {
	case '%':
		return min(at+2, len(text))
	case '!':
		return endOfLine(text, at)
	case '{':
		return endOfQuote(text, at, '}')
	case '"':
		if strings.HasPrefix(text[at:], `"\""`) {
			return at + len(`"\""`)
		}
		return endOfQuote(text, at, '"')
	}
	return at + 1
}
