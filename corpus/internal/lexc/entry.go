package lexc

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/flags"
)

// longestEntry counts the tokens of `upper : lower Continuation "gloss"`.
const longestEntry = 5

// entry reads the entry that starts with t. After an error it skips to where the next one may start.
func (p *parser) entry(from class, t token) {
	var buffer [longestEntry + 1]token
	tokens := buffer[:0]
	for ; t.kind != semicolon; t = p.next() {
		if t.kind == unclosed {
			p.failUnclosed(t)
			return
		}
		if t.kind == endOfFile || len(tokens) > 0 && p.isHeading(t) && p.startsLine(t) {
			p.at = t.from
			p.misshapen(tokens, false)
			return
		}
		if len(tokens) < len(buffer) {
			tokens = append(tokens, t)
		}
	}
	if len(tokens) == 0 {
		p.fail(t.from, "the entry has no continuation", "write `# ;` to end the word")
	} else if !p.shaped(from, tokens) {
		p.misshapen(tokens, true)
	}
}

func (p *parser) failUnclosed(t token) {
	p.fail(t.from, fmt.Sprintf("this %c is never closed", p.text[t.from]), "write %"+p.text[t.from:t.from+1]+" for the character")
}

// shaped adds the entry that tokens make, if they make one.
func (p *parser) shaped(from class, tokens []token) bool {
	var weight float32
	if last := len(tokens) - 1; last > 0 && tokens[last].kind == gloss {
		tokens, weight = tokens[:last], weightIn(p.of(tokens[last]))
	}
	form, name := tokens[:len(tokens)-1], tokens[len(tokens)-1]
	if name.kind != word {
		return false
	}
	if len(form) == 1 && form[0].kind == bracketed {
		p.expression(from, form[0], p.network.weighed(weight, p.sublexicon(name).class))
		return true
	}
	take := func(kind tokenKind) (t token) {
		if len(form) > 0 && form[0].kind == kind {
			t, form = form[0], form[1:]
		}
		return t
	}
	upper := take(word)
	lower := upper
	if take(colon).kind == colon {
		lower = take(word)
	}
	if len(form) > 0 {
		return false
	}
	p.upper = p.side(p.upper[:0], upper)
	below := p.upper
	if lower != upper {
		p.lower = p.side(p.lower[:0], lower)
		below = p.lower
	}
	p.network.add(from, p.upper, below, p.network.weighed(weight, p.sublexicon(name).class))
	return true
}

// weighing is how hfst-lexc finds a weight in a gloss: the first number after the word.
var weighing = regexp.MustCompile(`weight:[^-0-9.]*(-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)`)

func weightIn(gloss string) float32 {
	if !strings.Contains(gloss, "weight:") {
		return 0
	}
	match := weighing.FindStringSubmatch(gloss)
	if match == nil {
		return 0
	}
	weight, _ := strconv.ParseFloat(match[1], 32) // one that is too large comes back as infinite
	return max(min(float32(weight), math.MaxFloat32), -math.MaxFloat32)
}

// misshapen reports tokens that are no entry, at the likeliest cause.
func (p *parser) misshapen(tokens []token, terminated bool) {
	colons := 0
	for i, t := range tokens {
		if t.kind == colon {
			colons++
		}
		switch {
		case i == 0 && p.of(t) == "LEXICON" && p.endsLine(t):
			p.fail(t.from, namelessLexicon, "")
		case i > 0 && t.kind == bracketed && !p.startsLine(t):
			p.fail(t.from, "< starts a regular expression, which must be the whole entry", "write %< for the character")
		case colons > 1:
			p.fail(t.from, "the entry has a second colon", "write %: for the character")
		case p.endsLine(t) && (i+1 < len(tokens) || !terminated):
			p.fail(t.to, "the entry does not end with a semicolon", entryHint)
		default:
			continue
		}
		return
	}
	if last := tokens[len(tokens)-1]; len(tokens) == 1 || len(tokens) <= 3 && colons == 1 {
		p.fail(last.to, "the entry has no continuation", "name a LEXICON, or # to end the word")
	} else {
		p.fail(tokens[0].from, "the entry has more parts than a form, a continuation and a gloss", entryHint)
	}
}

// side appends the symbols of one side of an entry.
func (p *parser) side(symbols []int32, t token) []int32 {
	text := p.of(t)
	for at := strings.IndexByte(text, '@'); at >= 0; {
		size := strings.IndexByte(text[at+1:], '@') + 1
		if size == 0 {
			break
		}
		flag := text[at : at+size+1]
		if _, declared := p.network.symbols.numbers[flag]; !declared && flags.Is(flag) && !p.undeclaredFlags[flag] && !strings.Contains(flag, "%") {
			p.undeclaredFlags[flag] = true
			p.warn(t.from+at, flag+" is not declared, so it is a string of characters and no flag diacritic", "add it to Multichar_Symbols")
		}
		at += size
	}
	return p.network.symbols.split(symbols, text)
}
