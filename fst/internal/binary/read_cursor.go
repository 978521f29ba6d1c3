package binary

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/twol2rx/twol2rx/fst/source"
)

const damageHint = "build or copy it again"

var littleEndian = binary.LittleEndian

// A cursor takes values from the bytes of a file. It keeps its first error, and gives only zeros after it.
// Each method is told what is expected, for the message.
type cursor struct {
	file *source.File
	data []byte
	at   int
	// last is where the latest value starts.
	last int
	err  error
}

func (c *cursor) left() int { return len(c.data) - c.at }

func (c *cursor) goesOn() bool { return c.err == nil && c.left() > 0 }

func (c *cursor) sees(text string) bool { return bytes.HasPrefix(c.data[c.at:], []byte(text)) }

func (c *cursor) refuse(message, hint string) {
	if c.err == nil {
		c.err = source.Errors{c.file.Error(0, message, hint)}
	}
}

func (c *cursor) damagedAt(offset int, format string, args ...any) {
	if c.err == nil {
		c.refuse(fmt.Sprintf("the transducer is damaged at byte %d: expected %s", offset, fmt.Sprintf(format, args...)), damageHint)
	}
}

// damaged objects to the latest value.
func (c *cursor) damaged(format string, args ...any) { c.damagedAt(c.last, format, args...) }

func (c *cursor) cutOff(what string) {
	c.refuse(fmt.Sprintf("the transducer is cut off or damaged: expected %s at byte %d, but it ends at byte %d", what, c.at, len(c.data)), damageHint)
}

// holds reports whether so many entries of a size can still come.
func (c *cursor) holds(count uint64, size int, what string) bool {
	if c.err == nil && count > uint64(c.left()/size) {
		c.cutOff(fmt.Sprintf("%d %s", count, what))
	}
	return c.err == nil
}

// entries takes a table whose length the file gave.
func (c *cursor) entries(count uint64, size int, what string) []byte {
	if !c.holds(count, size, what) {
		return nil
	}
	c.last, c.at = c.at, c.at+int(count)*size
	return c.data[c.last:c.at]
}

// fixed takes a few bytes.
func (c *cursor) fixed(size int, what string) []byte {
	if c.left() < size {
		c.cutOff(what)
	}
	if c.err != nil {
		return make([]byte, size)
	}
	c.last, c.at = c.at, c.at+size
	return c.data[c.last:c.at]
}

func (c *cursor) uint16(what string) uint16 { return littleEndian.Uint16(c.fixed(2, what)) }
func (c *cursor) uint32(what string) uint32 { return littleEndian.Uint32(c.fixed(4, what)) }
func (c *cursor) uint64(what string) uint64 { return littleEndian.Uint64(c.fixed(8, what)) }

func (c *cursor) expect(magic, what string) {
	if string(c.fixed(len(magic), what)) != magic {
		c.damaged("%s", what)
	}
}

// until takes the bytes up to a terminator, and drops that.
func (c *cursor) until(terminator byte, what string) []byte {
	length := bytes.IndexByte(c.data[c.at:], terminator)
	if length < 0 {
		c.cutOff(what)
	}
	if c.err != nil {
		return nil
	}
	c.last, c.at = c.at, c.at+length+1
	return c.data[c.last : c.at-1]
}

// weightAt returns the weight at an offset that has been taken.
func (c *cursor) weightAt(offset int) float32 {
	weight := math.Float32frombits(littleEndian.Uint32(c.data[offset:]))
	if math.IsNaN(float64(weight)) {
		c.damagedAt(offset, "a weight, found NaN")
	}
	return weight
}
