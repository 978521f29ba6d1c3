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
//
// A transducer as HFST or foma saves it gives a file of the kind [Binary], which has no text and keeps data.
func Decode(name string, data []byte, encoding string) (*File, error) {
	fallback, err := encodingNamed(encoding)
	if err != nil {
		return nil, err
	}
	if len(data) > maxSize {
		return nil, tooLarge(name)
	}
	if format := binaryFormatOf(data); format != nil {
		return format.open(name, data)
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

func readAll(name string, r io.Reader, expected int, encoding string) (*File, error) {
	if _, err := encodingNamed(encoding); err != nil {
		return nil, err
	}
	data, err := collect(name, r, expected)
	if err != nil {
		return nil, err
	}
	return Decode(name, data, encoding)
}

// collect reads r in pieces, since one growing buffer would hold a stream that is
// too large twice over before refusing it.
func collect(name string, r io.Reader, expected int) ([]byte, error) {
	const smallestPiece, largestPiece = 64 << 10, 8 << 20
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
			return pieces[0], nil
		} else if int(n) < size {
			return bytes.Join(pieces, nil), nil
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
