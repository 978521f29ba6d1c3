package source

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
)

// maxSize is the most bytes that a file may have. Real lexicons reach a few
// tens of MiB, and a compiled one as AT&T text about a hundred; much more would
// not leave room in a gigabyte for the automaton.
const maxSize = 256 << 20

// Decode turns the bytes of a file into text, without a byte-order mark and
// with LF line ends.
//
// UTF-8 and UTF-16 are recognised. The encoding, such as "latin1", is that of a
// file which is neither, so one setting serves a mix of old and new files. It
// may be empty. A fault of the file is returned as [Errors].
func Decode(name string, data []byte, encoding string) (*File, error) {
	fallback, err := encodingNamed(encoding)
	if err != nil {
		return nil, err
	}
	if len(data) > maxSize {
		return nil, tooLarge(name)
	}
	if err := refuseBinary(name, data); err != nil {
		return nil, err
	}
	decoder := decoder{legacy: fallback.legacy}
	if wide := fallback.wideFor(data); wide != nil {
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		decoder.wasWide = true
	}
	text := string(bytes.TrimPrefix(data, []byte(byteOrderMark)))
	if strings.Contains(text, "\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	f, faults := decoder.file(name, text)
	if faults != nil {
		return nil, faults
	}
	var found lookalikes
	f.warnings = found.search(f)
	return f, nil
}

// Read reads the file at path and decodes it as [Decode] does.
func Read(path, encoding string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read, so closing loses nothing
	size := int64(0)
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	if size > maxSize {
		return nil, tooLarge(path)
	}
	return readAll(path, file, int(size), encoding)
}

// ReadFrom reads r to its end and decodes it as [Decode] does. It gives up on
// an endless stream after 256 MiB.
func ReadFrom(name string, r io.Reader, encoding string) (*File, error) {
	return readAll(name, r, 0, encoding)
}

// readAll collects pieces, since one growing buffer would hold a stream that is
// too large twice over before refusing it.
func readAll(name string, r io.Reader, expected int, encoding string) (*File, error) {
	const smallestPiece, largestPiece = 64 << 10, 8 << 20
	if _, err := encodingNamed(encoding); err != nil {
		return nil, err
	}
	var pieces [][]byte
	for total := 0; total <= maxSize; {
		size := max(expected-total, min(total, largestPiece), smallestPiece) + 1
		piece := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		n, err := piece.ReadFrom(io.LimitReader(r, int64(size)))
		if err != nil {
			return nil, err
		}
		pieces, total = append(pieces, piece.Bytes()), total+int(n)
		if int(n) < size && len(pieces) == 1 {
			return Decode(name, pieces[0], encoding)
		} else if int(n) < size {
			return Decode(name, bytes.Join(pieces, nil), encoding)
		}
	}
	return nil, tooLarge(name)
}

func tooLarge(name string) Errors {
	return wholeFileError(name, fmt.Sprintf("the file is larger than the limit of %d MiB", maxSize>>20), "")
}

func wholeFileError(name, message, hint string) Errors {
	return Errors{New(name, "").Error(0, message, hint)}
}

const compiledHint = "give its source, or AT&T text from hfst-fst2txt or foma's `write att`"

var binaryFormats = []struct{ magic, what, hint string }{
	{"HFST\x00", "a compiled HFST transducer", compiledHint},
	{"\xd6\xfd\xb2\x7e", "a compiled OpenFst transducer", compiledHint},
	{"##foma-net ", "a compiled foma network", compiledHint},
	{"\x1f\x8b", "a gzip file or a compiled foma network", "unpack it; for a network, " + compiledHint},
	{"PK\x03\x04", "a zip archive or an office document", "save it as plain text"},
	{"\xff\xfe\x00\x00", "in the UTF-32 encoding", "save it as UTF-8"},
	{"\x00\x00\xfe\xff", "in the UTF-32 encoding", "save it as UTF-8"},
}

// refuseBinary names the formats that people mistake for text, by their first bytes.
func refuseBinary(name string, head []byte) error {
	for _, format := range binaryFormats {
		if bytes.HasPrefix(head, []byte(format.magic)) {
			return wholeFileError(name, "the file is "+format.what+", not text that can be read", format.hint)
		}
	}
	return nil
}
