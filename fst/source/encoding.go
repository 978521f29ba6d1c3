package source

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	byteOrderMark = "\uFEFF"
	// sampleSize is how many bytes are enough to tell encodings apart.
	sampleSize = 4096
)

var (
	littleEndian = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	bigEndian    = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// A fallback is what the user says of text whose encoding does not show. At most one field is set.
type fallback struct {
	legacy *charmap.Charmap
	wide   encoding.Encoding
}

var encodingAliases = map[string]string{
	"latin1": "iso88591", "latin2": "iso88592", "latin3": "iso88593", "latin4": "iso88594", "latin5": "iso88599",
	"latin6": "iso885910", "latin7": "iso885913", "latin8": "iso885914", "latin9": "iso885915", "latin10": "iso885916",
	"macroman": "macintosh", "mac": "macintosh", "maccyrillic": "macintoshcyrillic",
}

// encodingKey drops what differs between spellings: "IBM Code Page 866", "ibm866" and "CP-866" are all "866".
func encodingKey(name string) string {
	key := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
	for _, prefix := range []string{"ibm", "windows", "codepage", "cp"} {
		if len(key) > len(prefix) {
			key = strings.TrimPrefix(key, prefix)
		}
	}
	if alias, ok := encodingAliases[key]; ok {
		return alias
	}
	return key
}

func encodingNamed(name string) (fallback, error) {
	if name == "" {
		return fallback{}, nil
	}
	key := encodingKey(name)
	switch key {
	case "utf8", "utf16", "ascii", "usascii":
		return fallback{}, nil
	case "utf16le":
		return fallback{wide: littleEndian}, nil
	case "utf16be":
		return fallback{wide: bigEndian}, nil
	}
	for _, candidate := range charmap.All {
		if table, ok := candidate.(*charmap.Charmap); ok && encodingKey(table.String()) == key {
			return fallback{legacy: table}, nil
		}
	}
	return fallback{}, fmt.Errorf("unknown encoding %q: try utf-8, utf-16le, utf-16be, latin1, iso-8859-2 to -16, "+
		"windows-1250 to -1258, koi8-r, koi8-u, cp437, cp850, cp866 or macintosh", name)
}

// wideFor returns the kind of UTF-16 that a text starting with head is in, or nil.
//
// Without a byte-order mark, UTF-16 shows by its high bytes: for Latin, Greek,
// Cyrillic and their neighbours they are control codes that no text has.
func (f fallback) wideFor(head []byte) encoding.Encoding {
	head = head[:min(len(head), sampleSize)]
	var controls [2]int
	for i, c := range head {
		if c < '\t' {
			controls[i%2]++
		}
	}
	dominates := func(side int) bool { return 4*controls[side] >= len(head) && controls[side] > 4*controls[1-side] }
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		return littleEndian
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		return bigEndian
	case f.wide != nil && (controls != [2]int{} || !utf8.Valid(head[:max(bytes.LastIndexByte(head, '\n'), 0)])):
		return f.wide
	case dominates(1):
		return littleEndian
	case dominates(0):
		return bigEndian
	}
	return nil
}

// A decoder finishes text that is no longer UTF-16.
type decoder struct {
	legacy  *charmap.Charmap
	wasWide bool
}

func (d decoder) file(name, text string) (*File, Errors) {
	fail := func(offset int, message, hint string) (*File, Errors) {
		fault := New(name, text).Error(offset, message, hint)
		fault.Source = strings.ToValidUTF8(fault.Source, string(utf8.RuneError))
		return nil, Errors{fault}
	}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return fail(at, "the file is binary, not text: it has a NUL byte", "if it is text, save it as UTF-8")
	}
	if d.wasWide {
		if at := strings.IndexRune(text, utf8.RuneError); at >= 0 {
			return fail(at, "the file's UTF-16 encoding is damaged here", "save it again, as UTF-8")
		}
	}
	if utf8.ValidString(text) {
		return New(name, text), nil
	}
	if d.legacy == nil {
		return fail(explainInvalid(text))
	}
	var decoded strings.Builder
	for i := range len(text) {
		decoded.WriteRune(d.legacy.DecodeByte(text[i]))
	}
	text = decoded.String()
	if at := strings.IndexRune(text, utf8.RuneError); at >= 0 {
		return fail(at, "this byte is no character in the encoding "+d.legacy.String(), "name another with --encoding")
	}
	return New(name, text), nil
}

// explainInvalid finds the first byte that is not UTF-8, and its likely cause.
func explainInvalid(text string) (offset int, message, hint string) {
	sawUTF8 := 0
	for {
		r, size := utf8.DecodeRuneInString(text[offset:])
		if r == utf8.RuneError && size <= 1 {
			break
		}
		if offset += size; size > 1 {
			sawUTF8++
		}
	}
	message = fmt.Sprintf("byte 0x%02X is not UTF-8: ", text[offset])
	const tooManyForChance = 3
	if sawUTF8 >= tooManyForChance {
		return offset, message + "the file mixes UTF-8 with a legacy 8-bit encoding",
			"type this character again; --encoding only reads a file that is in one encoding throughout"
	}
	guess := guessLegacy(text[offset:min(len(text), offset+sampleSize)])
	return offset, message + "the file is in a legacy 8-bit encoding, perhaps " + guess,
		"name the encoding, as in --encoding " + guess + ", or save the file as UTF-8"
}

// guessLegacy tells Cyrillic, where whole words are high bytes, from accented
// Latin, and the two Cyrillic encodings by where they keep the small letters.
func guessLegacy(sample string) string {
	var high, inRuns, topRows, windowsOnly int
	for i := range len(sample) {
		c := sample[i]
		if c < utf8.RuneSelf {
			continue
		}
		high++
		if i > 0 && sample[i-1] >= utf8.RuneSelf {
			inRuns++
		}
		if c >= 0xE0 {
			topRows++
		} else if c < 0xA0 {
			windowsOnly++
		}
	}
	switch {
	case 2*inRuns > high && 2*topRows > high:
		return "windows-1251"
	case 2*inRuns > high:
		return "koi8-r"
	case windowsOnly > 0:
		return "windows-1252"
	}
	return "latin1"
}
