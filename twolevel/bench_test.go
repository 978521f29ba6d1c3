package twolevel_test

import (
	"testing"

	"github.com/twol2rx/twol2rx/fst/source"
	"github.com/twol2rx/twol2rx/internal/testenv"
	"github.com/twol2rx/twol2rx/twolevel"
)

func BenchmarkCompile(b *testing.B) {
	for _, name := range []string{"kaz", "sme", "kir"} {
		file, err := source.Read(testenv.Shared(b, "grammars", name, "rules.twol"), "")
		if err != nil {
			b.Fatal(err)
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := twolevel.Compile(b.Context(), file, twolevel.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
