// Package flags gives flag diacritics, such as @P.Case.Gen@, their meaning.
package flags

import "strings"

// A flag is a parsed flag diacritic, @OPERATOR.FEATURE.VALUE@. The value may be empty.
type flag struct {
	operator       byte
	feature, value string
}

// Is reports whether symbol is a flag diacritic, such as @P.Case.Gen@ or @D.Case@.
func Is(symbol string) bool {
	_, ok := parseFlag(symbol)
	return ok
}

func parseFlag(symbol string) (flag, bool) {
	if len(symbol) < len("@D.F@") || symbol[0] != '@' || symbol[2] != '.' || symbol[len(symbol)-1] != '@' {
		return flag{}, false
	}
	feature, value, _ := strings.Cut(symbol[3:len(symbol)-1], ".")
	operators := "PNRDCU"
	if value == "" {
		operators = "RDC"
	}
	return flag{symbol[1], feature, value}, feature != "" && strings.IndexByte(operators, symbol[1]) >= 0
}

// A setting is the state of a feature: unset, a value's number, or that negated for "anything but".
type setting = int32

const unset setting = 0

// An operation is a flag with its feature and value numbered. No value is unset.
type operation struct {
	operator byte
	feature  int
	value    setting
}

// apply returns the setting after o, and whether o lets the path go on.
func (o operation) apply(now setting) (setting, bool) {
	switch o.operator {
	case 'P':
		return o.value, true
	case 'N':
		return -o.value, true
	case 'C':
		return unset, true
	case 'U':
		return o.value, now == unset || now == o.value || now < 0 && now != -o.value
	}
	holds := now == o.value
	if o.value == unset {
		holds = now != unset
	}
	return now, holds == (o.operator == 'R')
}

// reads reports whether o depends on the setting before it. If not, it overwrites it.
func (o operation) reads() bool { return o.operator == 'R' || o.operator == 'D' || o.operator == 'U' }
