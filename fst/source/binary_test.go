package source_test

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
)

func gzipped(text string) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.Bytes()
}

func TestBinaryHasBytesAndNoLines(t *testing.T) {
	const network = "##foma-net 1.0##\r\n"
	for data, want := range map[string]string{"HFST\x00\xff": "HFST\x00\xff", network: network, string(gzipped(network)): network} {
		f, err := source.Decode("f", []byte(data), "")
		if err != nil || f.Kind() != source.Binary || f.Text() != "" || string(f.Bytes()) != want {
			t.Errorf("%q: got %v, %v", data, f, err)
		}
		if lines := source.NewLines("f", strings.NewReader(data), ""); lines.Scan() || !strings.Contains(lines.Err().Error(), "not text") {
			t.Errorf("%q by lines: %v", data, lines.Err())
		}
	}
}

func TestGzipThatIsRefused(t *testing.T) {
	for says, data := range map[string][]byte{
		"holds no foma network":          gzipped("LEXICON Root\n"),
		"unpacks to more than the limit": append(gzipped("##foma-net "), bytes.Repeat(gzipped(strings.Repeat("0", 1<<20)), 1<<10)...),
	} {
		if _, err := source.Decode("f", data, ""); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}
