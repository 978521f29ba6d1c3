package binary

import (
	"fmt"
	"strings"
)

// HFST puts a header before each transducer: the magic, a 16-bit length, a NUL,
// and then that many bytes of keys and values, each of which ends in a NUL.
const hfstMagic = "HFST\x00"

// hfst reads one transducer of an HFST file.
func (r *reader) hfst() {
	switch kind, name := r.header(); {
	case r.err != nil:
	case kind == "TROPICAL_OPENFST", kind == "LOG_OPENFST":
		r.add(r.openFst(), name)
	case kind == "FOMA":
		n, _ := r.foma()
		r.add(n, name)
	case kind == "HFST_OL", kind == "HFST_OLW":
		r.add(r.optimized(), name)
	default:
		r.refuse(fmt.Sprintf("the file is an HFST transducer of the type %.40q, which cannot be read", kind), "convert it with hfst-fst2fst -t")
	}
}

func (r *reader) header() (kind, name string) {
	r.expect(hfstMagic, "an HFST header")
	length := r.uint16("the length of the HFST header")
	r.expect("\x00", "a NUL after the length of the HFST header")
	fields := strings.Split(string(r.entries(uint64(length), 1, "bytes of HFST header")), "\x00")
	if fields[len(fields)-1] != "" {
		r.damaged("an HFST header that ends in a NUL")
	}
	for ; len(fields) > 2; fields = fields[2:] {
		switch fields[0] {
		case "type":
			kind = fields[1]
		case "name":
			name = ruleName(fields[1])
		}
	}
	if kind == "" {
		r.damaged("an HFST header that gives a type")
	}
	return kind, name
}

// ruleName undoes what hfst-twolc does to a name. It adds quotes, and to a rule with variables
// a suffix, of which some versions leave only the blank.
func ruleName(name string) string {
	name, _, _ = strings.Cut(name, "SUBCASE:")
	return strings.Trim(strings.Join(strings.Fields(strings.ToValidUTF8(name, "\uFFFD")), " "), `" `)
}
