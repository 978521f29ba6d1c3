package source

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

const (
	fomaMagic    = "##foma-net "
	gzipMagic    = "\x1f\x8b"
	compiledHint = "a transducer is taken only as a rule file or a lexicon"
)

// A binaryFormat is one that is told by its first bytes, and is no text that can be read.
type binaryFormat struct {
	magic, what, hint string
	// isRead means that package fst may have a reader for it.
	isRead bool
}

var binaryFormats = []binaryFormat{
	{"HFST\x00", "a compiled HFST transducer", compiledHint, true},
	{"\xd6\xfd\xb2\x7e", "a compiled OpenFst transducer", compiledHint, true},
	{fomaMagic, "a compiled foma network", compiledHint, true},
	{gzipMagic, "a gzip file or a compiled foma network", "unpack it if it is text; " + compiledHint, true},
	{"LTTB\x00", "a compiled lttoolbox dictionary", "give the AT&T text that lt-print writes", false},
	{"PK\x03\x04", "a zip archive or an office document", "save it as plain text", false},
	{"\xff\xfe\x00\x00", "in the UTF-32 encoding", "save it as UTF-8", false},
	{"\x00\x00\xfe\xff", "in the UTF-32 encoding", "save it as UTF-8", false},
}

// binaryFormatOf returns the format that starts with head, or nil.
func binaryFormatOf(head []byte) *binaryFormat {
	for i, format := range binaryFormats {
		if bytes.HasPrefix(head, []byte(format.magic)) {
			return &binaryFormats[i]
		}
	}
	return nil
}

func (format *binaryFormat) refusal(name string) error {
	return wholeFileError(name, "the file is "+format.what+", not text that can be read", format.hint)
}

func (format *binaryFormat) open(name string, data []byte) (_ *File, err error) {
	if !format.isRead {
		return nil, format.refusal(name)
	}
	if format.magic == gzipMagic {
		if data, err = unpackFoma(name, data); err != nil {
			return nil, err
		}
	}
	return &File{name: name, binary: data}, nil
}

// unpackFoma returns the content of a gzip file. It unpacks no more than the start of one that is not foma's.
func unpackFoma(name string, data []byte) ([]byte, error) {
	packed := bytes.NewReader(data)
	damaged := func(err error) error {
		problem := "damaged"
		if errors.Is(err, io.ErrUnexpectedEOF) {
			problem = "cut off"
		}
		return wholeFileError(name, fmt.Sprintf("the gzip file is %s at byte %d: %v", problem, len(data)-packed.Len(), err), "build or copy it again")
	}
	unpacked, err := gzip.NewReader(packed)
	if err != nil {
		return nil, damaged(err)
	}
	head, err := io.ReadAll(io.LimitReader(unpacked, int64(len(fomaMagic))))
	if err != nil {
		return nil, damaged(err)
	}
	if string(head) != fomaMagic {
		return nil, wholeFileError(name, "the file is a gzip file that holds no foma network", "unpack it")
	}
	content, err := collect(name, io.MultiReader(bytes.NewReader(head), unpacked), 0)
	switch {
	case errors.As(err, new(Errors)):
		return nil, wholeFileError(name, fmt.Sprintf("the gzip file unpacks to more than the limit of %d MiB", maxSize>>20), "")
	case err != nil:
		return nil, damaged(err)
	}
	return content, nil
}
