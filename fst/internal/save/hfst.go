package save

import (
	"encoding/binary"
	"io"
	"math"
	"strings"
)

const (
	openFstMagic, symbolTableMagic = 0x7EB2FDD6, 0x7EB2FB74
	openFstVersion                 = 2
	hasInputSymbols                = 1
	// expandedAndMutable is what every vector transducer is. OpenFst works out its other properties when it needs them.
	expandedAndMutable = 3
	// longestName keeps the header within its 16-bit length.
	longestName = 60_000
	// chunkSize is how much is gathered for one write.
	chunkSize = 64 << 10
)

var little = binary.LittleEndian

// header returns what HFST puts before each transducer of a file.
func header(kind, name string) []byte {
	name = strings.ToValidUTF8(strings.ReplaceAll(name[:min(len(name), longestName)], "\x00", ""), "")
	fields := "version\x003.3\x00type\x00" + kind + "\x00name\x00" + name + "\x00"
	return append(append(little.AppendUint16([]byte("HFST\x00"), uint16(len(fields))), 0), fields...)
}

func appendString(data []byte, text string) []byte {
	return append(little.AppendUint32(data, uint32(len(text))), text...)
}

// Tropical writes OpenFst's vector format after HFST's header.
func Tropical(w io.Writer, n Network) error {
	symbols, labels, err := n.alphabet()
	if err != nil {
		return err
	}
	data := little.AppendUint32(header("TROPICAL_OPENFST", n.Name), openFstMagic)
	data = little.AppendUint32(little.AppendUint32(appendString(appendString(data, "vector"), "standard"), openFstVersion), hasInputSymbols)
	const start = 0
	for _, field := range []int{expandedAndMutable, start, n.States(), n.Size()} {
		data = little.AppendUint64(data, uint64(field))
	}
	data = appendString(little.AppendUint32(data, symbolTableMagic), "")
	nextNumber := uint64(len(symbols))
	data = little.AppendUint64(little.AppendUint64(data, nextNumber), uint64(len(symbols)))
	for number, symbol := range symbols {
		data = little.AppendUint64(appendString(data, symbol), uint64(number))
	}
	for state := range int32(n.States()) {
		if data = appendState(data, n, labels, state); len(data) >= chunkSize {
			if _, err := w.Write(data); err != nil {
				return err
			}
			data = data[:0]
		}
	}
	_, err = w.Write(data)
	return err
}

func appendState(data []byte, n Network, labels [][2]int32, state int32) []byte {
	final := float32(math.Inf(1))
	if n.Final(state) {
		final = n.FinalWeight(state)
	}
	data = little.AppendUint64(little.AppendUint32(data, math.Float32bits(final)), uint64(len(n.Arcs(state))))
	for i, arc := range n.Arcs(state) {
		label := labels[arc.Letter+1]
		data = little.AppendUint32(little.AppendUint32(data, uint32(label[0])), uint32(label[1]))
		data = little.AppendUint32(little.AppendUint32(data, math.Float32bits(n.ArcWeight(state, i))), uint32(arc.Target))
	}
	return data
}
