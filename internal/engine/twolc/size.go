package twolc

import (
	"strings"
	"unicode/utf8"
)

// Size counts the characters of a grammar, comments and white space aside.
func (s *Syntax) Size() int {
	count := func(text string) int { return utf8.RuneCountInString(strings.Join(strings.Fields(text), "")) }
	size := count(s.File.Text())
	for _, comment := range s.Comments {
		size -= count(s.File.Text()[comment.From:comment.To])
	}
	return size
}
