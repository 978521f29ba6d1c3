package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"
)

// growth measures what ten times the rules, the words and the lexicon cost, on made-up input.
func (b bench) growth(ctx context.Context, out io.Writer) error {
	const factor, fewRules = 10, 100
	rules, other, words, lexicon := b.path("grown.twol"), b.path("other.twol"), b.path("grown.txt"), b.path("grown.lexc")
	rows := [][]string{{"ten times the", "job", "small", "large", "time", "memory"}}
	for _, job := range []struct {
		what, name string
		small      int
		command
	}{
		{"rules", compileRules, fewRules, command{args: []string{"compile", "--rules", rules, "-o", b.path("out")}}},
		{"rules", checkEdit, fewRules, command{args: []string{"check", rules, other}, statuses: []int{1}}},
		{"rules", migrate, fewRules, command{args: []string{"migrate", rules}}},
		{"words", apply, b.words, command{args: []string{"apply", rules}, input: words}},
		{"lexicon", compileLexicon, b.words / 2, command{args: []string{"compile", rules, "--lexicon", lexicon, "-o", b.path("out")}}},
	} {
		var costs [2]cost
		for i, size := range []int{job.small, factor * job.small} {
			ruleCount, wordCount := fewRules, size
			if job.what == "rules" {
				ruleCount, wordCount = size, 1
			}
			list := madeUpWords(wordCount)
			err := errors.Join(
				os.WriteFile(rules, []byte(madeUpGrammar(ruleCount)), private),
				os.WriteFile(other, []byte(madeUpGrammar(ruleCount-1)), private),
				os.WriteFile(words, []byte(strings.Join(list, "\n")), private),
				os.WriteFile(lexicon, []byte("LEXICON Root\n"+strings.Join(list, " # ;\n")+" # ;\n"), private))
			if err != nil {
				return err
			}
			if costs[i], err = b.ours(ctx, job.command); err != nil {
				return err
			}
		}
		rows = append(rows, []string{job.what, job.name, fmt.Sprint(job.small, ": ", costs[0]), fmt.Sprint(factor*job.small, ": ", costs[1]),
			times(costs[1].time.Seconds() / costs[0].time.Seconds()), times(float64(costs[1].kibibytes) / float64(costs[0].kibibytes))})
	}
	return writeTable(out, rows)
}

const vowels, consonants = "aeiouy", "bcdfghjklmnpqrstvwxz"

// madeUpGrammar has rules that change a vowel between consonants, before a trigger.
func madeUpGrammar(rules int) string {
	var text strings.Builder
	spaced := func(letters string) string { return strings.Join(strings.Split(letters, ""), " ") }
	fmt.Fprintf(&text, "Alphabet %s A:0 B:0 C:0 ;\nSets\nCns = %s ;\nRules\n", spaced(vowels+consonants), spaced(consonants))
	for i := range rules {
		vowel, before, after := i%len(vowels), i/len(vowels)%len(consonants), i/len(vowels)/len(consonants)%len(consonants)
		fmt.Fprintf(&text, "\"rule %d\" %c:%c <=> %c _ %c Cns* %c: ;\n", i, vowels[vowel], vowels[(vowel+1+after%2)%len(vowels)], consonants[before], consonants[after], "ABC"[i%3])
	}
	return text.String()
}

func madeUpWords(count int) []string {
	random, words := rand.New(rand.NewPCG(1, 1)), make([]string, count)
	for i := range words {
		var word []byte
		for range 2 + random.IntN(3) {
			word = append(word, consonants[random.IntN(len(consonants))], vowels[random.IntN(len(vowels))])
		}
		words[i] = string(append(word, consonants[random.IntN(len(consonants))], "ABC"[random.IntN(3)]))
	}
	return words
}
