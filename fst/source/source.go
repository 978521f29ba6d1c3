// Package source holds the text of input files, and the errors and warnings that point into it.
package source

import (
	"sort"
	"strconv"
	"sync"
	"unicode/utf8"
)

// A File is decoded text: valid UTF-8 whose lines end in LF. One of the kind [Binary] has bytes in place of text.
type File struct {
	name, text string
	binary     []byte
	warnings   []Diagnostic

	indexOnce  sync.Once
	countOnce  sync.Once
	counts     []int
	lineStarts []int
}

// New returns a file with the given text, which must be UTF-8 with LF line ends.
// Text as people save it goes through [Decode].
func New(name, text string) *File { return &File{name: name, text: text} }

// Name returns the name that messages give the file.
func (f *File) Name() string { return f.name }

// Text returns the whole text.
func (f *File) Text() string { return f.text }

// Bytes returns the content of a file of the kind [Binary], unpacked if it was gzipped, and nil for
// any other. The caller must not change it.
func (f *File) Bytes() []byte { return f.binary }

// Warnings returns what decoding found suspicious.
func (f *File) Warnings() []Diagnostic { return f.warnings }

// A Position is a place in a file. Lines and columns count from 1, columns in characters.
type Position struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

// String returns file:line:column.
func (p Position) String() string {
	return p.File + ":" + strconv.Itoa(p.Line) + ":" + strconv.Itoa(p.Column)
}

// Position returns the place of a byte offset into the text.
func (f *File) Position(offset int) Position {
	line, start := f.lineAt(offset)
	if offset-start <= countedBlock {
		return Position{f.name, line, characters(f.text[start:offset]) + 1}
	}
	return Position{f.name, line, f.charactersBefore(offset) - f.charactersBefore(start) + 1}
}

// countedBlock is how far apart characters are counted in advance, so that many places on one long line stay cheap.
const countedBlock = 256

func (f *File) charactersBefore(offset int) int {
	f.countOnce.Do(func() {
		f.counts = []int{0}
		for end := countedBlock; end <= len(f.text); end += countedBlock {
			f.counts = append(f.counts, f.counts[len(f.counts)-1]+characters(f.text[end-countedBlock:end]))
		}
	})
	return f.counts[offset/countedBlock] + characters(f.text[offset-offset%countedBlock:offset])
}

// characters counts those that start in text, which may be cut inside one.
func characters(text string) (count int) {
	for at := range len(text) {
		if utf8.RuneStart(text[at]) {
			count++
		}
	}
	return count
}

func (f *File) lineAt(offset int) (line, start int) {
	f.indexOnce.Do(func() {
		f.lineStarts = []int{0}
		for at := range len(f.text) {
			if f.text[at] == '\n' {
				f.lineStarts = append(f.lineStarts, at+1)
			}
		}
	})
	line = sort.SearchInts(f.lineStarts, offset+1)
	return line, f.lineStarts[line-1]
}

// Error returns an error at a byte offset into the text. The hint may be empty.
func (f *File) Error(offset int, message, hint string) Diagnostic {
	number, start := f.lineAt(offset)
	line := f.text[start:]
	if number < len(f.lineStarts) {
		line = f.text[start : f.lineStarts[number]-1]
	}
	return Diagnostic{Position: f.Position(offset), Message: message, Hint: hint, Source: line}
}

// Warning returns a warning at a byte offset into the text. The hint may be empty.
func (f *File) Warning(offset int, message, hint string) Diagnostic {
	warning := f.Error(offset, message, hint)
	warning.Warning = true
	return warning
}
