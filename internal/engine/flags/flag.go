// Package flags gives flag diacritics, such as @P.Case.Gen@, their meaning, which is
// that of lookup in HFST and foma: a flag is obeyed on the side that is read, and shown on neither.
package flags

import (
	"slices"
	"strings"

	"github.com/twol2rx/twol2rx/internal/engine/sparse"
)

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

// Among returns those of the symbols that are flag diacritics.
func Among(symbols []string) []string {
	return slices.DeleteFunc(slices.Clone(symbols), func(symbol string) bool { return !Is(symbol) })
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

// An operation is a flag with its feature and value numbered. No value is unset. The zero operation does nothing.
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

// perform is apply on the settings of all features.
func (o operation) perform(settings []setting) (ok bool) {
	if o.operator == 0 {
		return true
	}
	settings[o.feature], ok = o.apply(settings[o.feature])
	return ok
}

// reads reports whether o depends on the setting before it. If not, it overwrites it.
func (o operation) reads() bool { return o.operator == 'R' || o.operator == 'D' || o.operator == 'U' }

// operationsOf returns what each pair does if its upper symbol is among the obeyed flags, and the number of features.
func operationsOf(pairs []sparse.Pair, obeyed []string) ([]operation, int) {
	features, values := map[string]int{}, map[string]int{"": int(unset)}
	number := func(numbers map[string]int, name string) int {
		if _, ok := numbers[name]; !ok {
			numbers[name] = len(numbers)
		}
		return numbers[name]
	}
	operations := make([]operation, len(pairs))
	for letter, pair := range pairs {
		if f, ok := parseFlag(pair.Upper); ok && slices.Contains(obeyed, pair.Upper) {
			operations[letter] = operation{f.operator, number(features, f.feature), setting(number(values, f.value))}
		}
	}
	return operations, len(features)
}
