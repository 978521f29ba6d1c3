package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

// maxLineSize is the most bytes that [Lines] takes in one line. No word comes
// near it, and it bounds what a stream without line ends can use.
const maxLineSize = 1 << 20

// Lines decodes a stream as [Decode] does a file, but a line at a time and in
// constant memory. It is used as a [bufio.Scanner] is. It takes no binary transducer.
type Lines struct {
	name     string
	input    io.Reader
	fallback fallback

	scanner    *bufio.Scanner
	decoder    decoder
	lookalikes lookalikes
	afterCR    bool
	number     int
	text       string
	warnings   []Diagnostic
	err        error
}

// NewLines returns a reader of the lines of r. An unknown encoding is reported by [Lines.Err].
func NewLines(name string, r io.Reader, encoding string) *Lines {
	fallback, err := encodingNamed(encoding)
	return &Lines{name: name, input: r, fallback: fallback, lookalikes: lookalikes{inWords: true}, err: err}
}

// Scan moves to the next line, and reports whether there is one. It waits for
// no input beyond that line's end.
func (l *Lines) Scan() bool {
	if l.err == nil && l.scanner == nil {
		l.err = l.start()
	}
	if l.err != nil {
		return false
	}
	l.number++
	if !l.scanner.Scan() {
		if l.err = l.scanner.Err(); errors.Is(l.err, bufio.ErrTooLong) {
			l.err = Errors(l.placed(wholeFileError(l.name,
				fmt.Sprintf("the line is longer than the limit of %d MiB", maxLineSize>>20), "put one word on each line")))
		}
		return false
	}
	line, faults := l.decoder.file(l.name, strings.TrimPrefix(l.scanner.Text(), byteOrderMark))
	if faults != nil {
		l.err = Errors(l.placed(faults))
		return false
	}
	l.text = line.text
	l.warnings = append(l.warnings, l.placed(l.lookalikes.search(line))...)
	return true
}

// Text returns the current line, without its end.
func (l *Lines) Text() string { return l.text }

// Position returns the start of the current line.
func (l *Lines) Position() Position { return Position{l.name, l.number, 1} }

// Warnings returns what was suspicious in the lines so far, which are taken for words: text that is not in NFC.
func (l *Lines) Warnings() []Diagnostic { return l.warnings }

// Err returns what stopped Scan, or nil at the end of the stream.
func (l *Lines) Err() error { return l.err }

// start picks the encoding from what the first reads bring.
func (l *Lines) start() error {
	input := bufio.NewReaderSize(l.input, sampleSize)
	head, err := input.Peek(1)
	if err == nil && head[0] != '\n' {
		_, err = input.Peek(2)
	}
	if err != nil && err != io.EOF {
		return err
	}
	head, _ = input.Peek(input.Buffered())
	if format := binaryFormatOf(head); format != nil {
		return format.refusal(l.name)
	}
	var text io.Reader = input
	if err == io.EOF { // a terminal would wait again if asked again
		text = bytes.NewReader(head)
	}
	l.decoder.legacy = l.fallback.legacy
	if wide := l.fallback.wideFor(head); wide != nil {
		text, l.decoder.wasWide = wide.NewDecoder().Reader(text), true
	}
	l.scanner = bufio.NewScanner(text)
	l.scanner.Buffer(make([]byte, 64<<10), maxLineSize+len("\r\n"))
	l.scanner.Split(l.split)
	return nil
}

// split ends a line at CR without waiting to see whether LF follows.
func (l *Lines) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if l.afterCR && len(data) > 0 && data[0] == '\n' {
		data, advance = data[1:], 1
	}
	if end := bytes.IndexAny(data, "\r\n"); end >= 0 {
		l.afterCR = data[end] == '\r'
		return advance + end + 1, data[:end], nil
	}
	if atEOF && len(data) > 0 {
		return advance + len(data), data, nil
	}
	return 0, nil, nil
}

func (l *Lines) placed(diagnostics []Diagnostic) []Diagnostic {
	for i := range diagnostics {
		diagnostics[i].Line = l.number
	}
	return diagnostics
}
