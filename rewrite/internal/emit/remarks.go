package emit

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
	"github.com/twol2rx/twol2rx/twolevel/syntax"
)

// vague are the words of rule names that say nothing about what the rules do.
var vague = cascade.SetOf(strings.Fields(`the and for with from into when that this rule rules part after before not only all some other
	front stem stems form forms word words case cases etc between archiphoneme archiphonemes becomes special final`))

// topics returns the words that say most about some rules, and whether each rule has one of them.
func topics(rules []*twolc.Rule, most int) (words []string, covered bool) {
	const stemLength = 5
	stemsOf := func(rule *twolc.Rule) (stems, spelled []string) {
		for _, word := range strings.FieldsFunc(rule.Name, func(c rune) bool { return !unicode.IsLetter(c) }) {
			if letters := []rune(strings.ToLower(word)); len(letters) > 3 && !vague[string(letters)] && IsName(word) {
				stems, spelled = append(stems, string(letters[:min(len(letters), stemLength)])), append(spelled, capitalised(string(letters)))
			}
		}
		return stems, spelled
	}
	for len(words) < most && len(rules) > 0 {
		counts, best, word := map[string]int{}, "", ""
		for _, rule := range rules {
			stems, spelled := stemsOf(rule)
			for i, stem := range stems {
				if slices.Index(stems, stem) == i {
					counts[stem]++
				}
				// Of words that are as common, the name of a process says the most.
				if counts[stem] > counts[best] || counts[stem] == counts[best] && len(spelled[i]) > len(word) {
					best, word = stem, spelled[i]
				}
			}
		}
		if best == "" {
			break
		}
		words = append(words, word)
		rules = slices.DeleteFunc(slices.Clone(rules), func(rule *twolc.Rule) bool {
			stems, _ := stemsOf(rule)
			return slices.Contains(stems, best)
		})
	}
	return words, len(rules) == 0
}

func (d *drafter) blockName(b *ruleBlock) string {
	rules, prefix := b.rules(), ""
	switch {
	case b.Guess:
		prefix = guessPrefix
	case !slices.ContainsFunc(b.sections, func(s *section) bool { return !s.Catches }):
		prefix = checkPrefix
	}
	if len(rules) == 0 {
		return d.names.claim(prefix+"Variation", prefix+"MoreVariation")
	}
	words, covered := topics(rules, 2)
	if len(rules) == 1 && prefix == "" || len(words) == 0 || plan.Stem(rules[0].Name) == plan.Stem(rules[len(rules)-1].Name) && prefix == "" {
		return d.nameFor(prefix, jointTitle(rules), rules)
	}
	name := strings.Join(words, "And")
	if !covered {
		name = words[0] + "Etc"
	}
	name = clipName(name, longestStepName)
	return d.names.claim(prefix+name, prefix+"More"+name, prefix+clipName(strings.Join(words, "And"), longestStepName), prefix+"Late"+name, prefix+name)
}

func (d *drafter) blockComments(b *ruleBlock) []string {
	switch {
	case b.Guess:
		var watchers []*twolc.Rule
		for _, part := range b.Parts {
			watchers = plan.AddRules(watchers, d.draft.Watchers(part, true)...)
		}
		if len(watchers) == 0 {
			return []string{Remark("A guess, which " + cmp.Or(Titles(b.rules()), "a later step") + " confirms below.")}
		}
		return []string{Remark("A guess, which " + cmp.Or(Titles(b.rules()), "a later step") + " confirms below. " + Titles(watchers) + " must see the result before it is known.")}
	case len(b.sections) == 1:
		return nil
	case b.Feeding != plan.FeedsNothing:
		return []string{"# These rules feed one another, so they apply together."}
	case b == d.blocks[0]:
		return []string{"# These rules need only the lexical side, so they apply at once."}
	}
	return []string{"# These rules apply at once, to what the steps above have made."}
}

func (d *drafter) sectionComments(s *section) (lines []string) {
	if s.Rule == nil {
		return []string{"# No => rule restricts these pairs, so they vary freely."}
	}
	lines = append([]string{fmt.Sprintf(`# "%s" (line %d)`, s.Rule.Name, d.Position(s.Rule).Line)}, d.notes.take(s.Rule.From)...)
	if watchers := d.draft.Watchers(s.Part, false); len(watchers) > 0 {
		lines = append(lines, Remark("Marked, because "+Titles(watchers)+" must tell the result from the plain symbol."))
	}
	for role, contexts := range [2][]syntax.Context{s.Rule.Contexts, s.Rule.Exceptions} {
		for _, c := range contexts {
			if slices.Contains(s.Dropped, c.From) {
				text := strings.Join(strings.Fields(comment.ReplaceAllString(d.Compiled.Text(c.Span), "$1")), " ")
				lines = append(append(lines, "# Needless here: "+[2]string{"", "except "}[role]+text), d.notes.take(c.From)...)
			}
		}
	}
	return lines
}

// comment matches a comment of a grammar, or an escape that could be taken for the start of one.
var comment = regexp.MustCompile(`(%.)|!.*`)
