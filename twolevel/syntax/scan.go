package syntax

import (
	"cmp"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/engine/diag"
)

type tokenKind byte

const (
	endToken tokenKind = iota
	pairToken
	nameToken // a rule's name, in quotes
	operatorToken
	brokenToken // already reported
)

type token struct {
	kind tokenKind
	// text is the token as written, or an operator in its usual spelling. For those and keywords, it is all there is to them.
	text         string
	upper, lower Symbol
	colon        bool
	Span
}

// isMarker reports whether t is an arrow or a _, one of which each statement of the rules has, where clauses aside.
func (t token) isMarker() bool { return t.text == "_" || arrows[t.text] != 0 }

const (
	blanks   = " \t\n\r\f\v"
	reserved = blanks + `*+/\="$?|&^-{}[]():;_!~`
)

// longOperators are listed so that none follows its own prefix.
var longOperators = []string{"/<==", "<==>", "<==", "==>", "/<=", "<=>", "<=", "=>", "<[", "$.", "Rule-variables"}

// power is a count as twolc writes it, or as xfst does: in braces, or as a bound.
var power = regexp.MustCompile(`^\^[ \t]*(?:\{\d+(?:,\d+)?\}|[<>]\d+|[\d,]*)`)

// dosEnd is Ctrl-Z, with which an editor for DOS ends a file.
const dosEnd = "\x1a"

type scanner struct {
	file     *source.File
	text     string
	at       int
	inCentre bool
	problems *diag.List
	comments []Span
}

// scan returns the tokens and the comments in the first size bytes of a file.
func scan(file *source.File, size int, problems *diag.List) ([]token, []Span) {
	s := scanner{file: file, text: withoutDOSEnd(file.Text()[:size]), problems: problems}
	var tokens []token
	for {
		s.skipBlanks()
		start := s.at
		t := s.token()
		t.Span, t.text = Span{start, s.at}, cmp.Or(t.text, s.text[start:s.at])
		if tokens = append(tokens, t); t.kind == endToken {
			return tokens, s.comments
		}
	}
}

func withoutDOSEnd(text string) string {
	if before, after, found := strings.Cut(text, dosEnd); found && strings.Trim(after, dosEnd+blanks+"\x00") == "" && !strings.HasSuffix(before, "%") {
		return before
	}
	return text
}

func (s *scanner) skipBlanks() {
	for s.at < len(s.text) {
		switch c := s.text[s.at]; {
		case c == '!':
			line, _, _ := strings.Cut(s.text[s.at:], "\n")
			s.comments = append(s.comments, Span{s.at, s.at + len(line)})
			s.at += len(line)
		case strings.IndexByte(blanks, c) >= 0:
			s.at++
		default:
			return
		}
	}
}

func (s *scanner) token() token {
	rest := s.text[s.at:]
	if rest == "" || s.problems.Full() {
		return token{kind: endToken}
	}
	if s.inCentre && strings.HasPrefix(rest, "]>") {
		s.at, s.inCentre = s.at+2, false
		return token{kind: operatorToken}
	}
	for _, operator := range longOperators {
		if strings.HasPrefix(rest, operator) {
			s.at, s.inCentre = s.at+len(operator), s.inCentre || operator == "<["
			return token{kind: operatorToken}
		}
	}
	switch c := rest[0]; {
	case c == '"':
		return s.name()
	case c == '^':
		written := power.FindString(rest)
		s.at += len(written)
		return token{kind: operatorToken, text: "^" + strings.Trim(written[1:], " \t{}")}
	case c == '_':
		s.at += len(rest) - len(strings.TrimLeft(rest, "_"))
		return token{kind: operatorToken, text: "_"}
	case c != '?' && c != ':' && strings.IndexByte(reserved, c) >= 0:
		s.at, s.inCentre = s.at+1, s.inCentre && c != ';'
		return token{kind: operatorToken}
	}
	t := token{kind: pairToken, upper: s.side()}
	t.lower = t.upper
	if strings.HasPrefix(s.text[s.at:], ":") {
		s.at++
		t.colon, t.lower = true, s.side()
	}
	return t
}

func (s *scanner) name() token {
	severalLines := false
	for end := s.at + 1; end < len(s.text); end++ {
		severalLines = severalLines || s.text[end] == '\n'
		if strings.HasPrefix(s.text[end:], `%"`) && (severalLines || hasQuoteOnLine(s.text[end+2:])) {
			end++
		} else if s.text[end] == '"' {
			if !closesName(s.text[s.at+1:end], s.text[end+1:]) {
				break
			}
			s.at = end + 1
			return token{kind: nameToken}
		}
	}
	s.problems.Add(s.file.Error(s.at, "this double quote is not closed",
		`a rule's name ends with a second quote; the symbol itself is written %"`))
	s.at++
	return token{kind: brokenToken}
}

var (
	// ruleBody is an arrow and a context, which a name over several lines has only if its quote was left open.
	ruleBody = regexp.MustCompile(`(?s)(?:<=|=>).*_.*;`)
	// wholeNames is a line on which each quote is closed, escaped or in a comment.
	wholeNames = regexp.MustCompile(`^(?:[^"%!\n]|%.|"[^"\n]*")*(?:[!\n]|$)`)
)

// closesName reports whether the quote between name and rest ends the name. On a
// later line than the first quote, it may instead open the next name or stand in a comment.
func closesName(name, rest string) bool {
	lineEnd := strings.LastIndexByte(name, '\n')
	if lineEnd < 0 {
		return true
	}
	lastLine := strings.Trim(name[lineEnd:], blanks)
	opens := lastLine == "" && rest != "" && strings.IndexByte(blanks, rest[0]) < 0
	return !opens && !strings.HasPrefix(lastLine, "!") && wholeNames.MatchString(rest) && !ruleBody.MatchString(name)
}

func hasQuoteOnLine(text string) bool {
	at := strings.IndexAny(text, "\"\n")
	return at >= 0 && text[at] == '"'
}

// side reads one side of a pair, which may be empty.
func (s *scanner) side() Symbol {
	start := s.at
	if strings.HasPrefix(s.text[s.at:], "?") {
		s.at++
		return Symbol{Kind: Any, Offset: start}
	}
	var text strings.Builder
	for s.at < len(s.text) {
		rest := s.text[s.at:]
		if strings.IndexByte(reserved, rest[0]) >= 0 || strings.HasPrefix(rest, "<=") {
			break
		}
		if rest[0] == '%' {
			if s.at++; len(rest) == 1 || rest[1] == '\n' {
				s.problems.Add(s.file.Error(s.at-1, "this % has nothing to escape", "the symbol itself is written %%"))
				break
			}
		}
		_, size := utf8.DecodeRuneInString(s.text[s.at:])
		text.WriteString(s.text[s.at : s.at+size])
		s.at += size
	}
	switch s.text[start:s.at] {
	case "":
		return Symbol{Kind: Any, Offset: start}
	case "0":
		return Symbol{Kind: Zero, Offset: start}
	case "#":
		return Symbol{"#", Hash, start}
	case ".#.":
		return Symbol{".#.", Edge, start}
	}
	return Symbol{text.String(), Plain, start}
}

// Escape spells a symbol as a grammar must.
func Escape(symbol string) string {
	if symbol == "" {
		return "0"
	}
	var text strings.Builder
	if symbol == "0" || symbol == ".#." || isKeyword(symbol) {
		text.WriteByte('%')
	}
	for _, c := range symbol {
		if strings.ContainsRune(reserved+"%<>#", c) {
			text.WriteByte('%')
		}
		text.WriteRune(c)
	}
	return text.String()
}
