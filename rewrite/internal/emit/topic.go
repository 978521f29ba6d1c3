package emit

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/twol2rx/twol2rx/internal/engine/cascade"
	"github.com/twol2rx/twol2rx/internal/engine/twolc"
	"github.com/twol2rx/twol2rx/rewrite/internal/plan"
)

// vague are the words of rule names that say nothing about what the rules do.
var vague = cascade.SetOf(strings.Fields(`with from into when that this rule rules part after before only some other where then than
	front stem stems form forms word words case cases between archiphoneme archiphonemes becomes special final following string thing`))

// process matches the English name of one, which says more about a rule than what it applies to.
var process = regexp.MustCompile(`(?:[ts]ion|[^d]ing|[^n]ding|ony|sis|laut|[ae]nce|sandhi|change|shift|loss)$`)

// A topic is a word that the names of some rules have.
type topic struct {
	word  string
	rules []*twolc.Rule
}

func (t topic) weight() int {
	const ofProcess = 3
	if process.MatchString(strings.ToLower(t.word)) {
		return ofProcess * len(t.rules)
	}
	return len(t.rules)
}

// topicsOf returns the words of some rules' names. Of those that start alike, the weightiest stands for all.
func topicsOf(rules []*twolc.Rule) (all []topic) {
	const stemLength = 5
	places := map[string]int{}
	for _, rule := range rules {
		for _, word := range strings.FieldsFunc(strings.ToLower(rule.Name), func(c rune) bool { return !unicode.IsLetter(c) }) {
			letters := []rune(word)
			if len(letters) < stemLength-1 || vague[word] || !IsName(word) {
				continue
			}
			stem := string(letters[:min(len(letters), stemLength)])
			if _, known := places[stem]; !known {
				places[stem], all = len(all), append(all, topic{word: capitalised(word)})
			}
			t := &all[places[stem]]
			if t.rules = plan.AddRules(t.rules, rule); (topic{word, t.rules}).weight() > t.weight() || strings.HasSuffix(word, "tion") {
				t.word = capitalised(word)
			}
		}
	}
	return all
}

// topics returns the words that say most about some rules. Each is about those that the words before it leave out.
func topics(rules []*twolc.Rule, most int) (words []string) {
	for len(words) < most {
		all := topicsOf(rules)
		if len(all) == 0 {
			break
		}
		best := slices.MaxFunc(all, func(x, y topic) int { return cmp.Or(x.weight()-y.weight(), len(x.word)-len(y.word)) })
		if len(words) > 0 && best.weight() == 1 {
			break
		}
		words = append(words, best.word)
		rules = slices.DeleteFunc(slices.Clone(rules), func(rule *twolc.Rule) bool { return slices.Contains(best.rules, rule) })
	}
	return words
}

func (d *drafter) blockName(b *ruleBlock) string {
	rules, prefix := b.rules(), ""
	words := topics(rules, 3)
	switch {
	case b.Slip:
		return d.names.claim(cmp.Or(camel(d.jointTitle(rules), longestStepName), "Rule") + slipSuffix)
	case b.Spells:
		prefix = spellPrefix
	case b.Guess && (len(words) != 1 || len(rules) > 2):
		return d.names.claim("Guesses", "MoreGuesses", "LateGuesses", "Guesses")
	case b.Guess:
		prefix = guessPrefix
	case !slices.ContainsFunc(b.sections, func(s *section) bool { return !s.Catches }):
		if len(rules) != 1 || !strings.HasPrefix(strings.ToLower(rules[0].Name), "no ") {
			prefix = checkPrefix
		}
	case b.Optional && d.options.FromTables:
		prefix = optionalPrefix
	}
	if len(rules) == 0 {
		return d.names.claim(prefix+"Variation", prefix+"MoreVariation")
	}
	if len(words) == 0 || !b.Guess && plan.Stem(rules[0].Name) == plan.Stem(rules[len(rules)-1].Name) {
		return d.nameFor(prefix, d.jointTitle(rules), rules)
	}
	name, other := words[0], words[0]
	if both := name + "And" + words[min(1, len(words)-1)]; len(words) > 1 && len(both) <= longestStepName {
		name = both
	}
	if both := other + "And" + words[len(words)-1]; len(words) > 1 && len(both) <= longestStepName {
		other = both
	} else if all := topicsOf(rules); len(words) == 1 {
		// A second word that all the rules have tells this step from its like.
		if at := slices.IndexFunc(all, func(t topic) bool { return len(t.rules) == len(rules) && t.word != name }); at >= 0 {
			name = all[at].word + name
		}
	}
	if named := namedBy(name, rules); 2*named <= len(rules) && len(name) <= longestStepName-len("Etc") {
		name += "Etc"
	}
	name, other = clipName(name, longestStepName), clipName(other, longestStepName)
	return d.names.claim(prefix+name, prefix+other, prefix+"More"+name, prefix+"Late"+name, prefix+name)
}

// namedBy counts the rules that have a word of a name.
func namedBy(name string, rules []*twolc.Rule) int {
	var named []*twolc.Rule
	for _, t := range topicsOf(rules) {
		if strings.Contains(name, t.word) {
			named = plan.AddRules(named, t.rules...)
		}
	}
	return len(named)
}
