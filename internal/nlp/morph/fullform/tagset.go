package fullform

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// Tagset turns a lexicon's own tags into those of Universal Dependencies. docs/lexicons.md describes each key.
type Tagset struct {
	// Classes give a tag its part of speech. The first that matches decides.
	Classes []Class `toml:"classes"`
	// Features pairs a pattern with the features that a tag gets by matching it. All that match apply, in order.
	Features [][]string `toml:"features"`
	// Entries adds lines of a form, a lemma, a UPOS and features. "Case=Nom/Acc" stands for two lines.
	Entries string `toml:"entries"`
}

// Class is one line of Tagset.Classes.
type Class struct {
	// Tag is a pattern for the lexicon's tag columns, joined by colons. Lemmas, if given, lists the only lemmas that match.
	Tag    string `toml:"tag"`
	Lemmas string `toml:"lemmas"`
	// UPOS has one or more parts of speech. With none, the line is left out.
	UPOS  string `toml:"upos"`
	Feats string `toml:"feats"`
	// Lemma replaces the lexicon's. Cite does so with the lemma's form whose tag matches that pattern.
	Lemma string `toml:"lemma"`
	Cite  string `toml:"cite"`
	// IfUsed keeps a lemma's forms of this class only when the text has one of them.
	IfUsed bool `toml:"if_used"`
	// Also lets later classes match too.
	Also bool `toml:"also"`
}

var partsOfSpeech = strings.Fields("ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X")

type class struct {
	Class
	tag, cite *regexp.Regexp
	lemmas    []string
}

// conversion is what one class makes of one of the lexicon's tags.
type conversion struct {
	*class
	tags []morph.Tag
}

// converter applies a Tagset.
type converter struct {
	classes  []class
	features [][]string
	patterns []*regexp.Regexp // by line of features
	known    map[string][]conversion
}

func newConverter(t Tagset) (*converter, error) {
	c := &converter{features: t.Features, known: map[string][]conversion{}}
	var problems error
	compile := func(pattern string) *regexp.Regexp {
		compiled, err := regexp.Compile(pattern)
		problems = cmp.Or(problems, err)
		return compiled
	}
	for _, given := range t.Classes {
		c.classes = append(c.classes, class{given, compile(given.Tag), compile(given.Cite), strings.Fields(given.Lemmas)})
		problems = cmp.Or(problems, checkTag(given.UPOS, given.Feats))
	}
	for _, pair := range t.Features {
		if len(pair) != 2 {
			return nil, fmt.Errorf(`%q is not a pattern and its features; write it like ["NOM", "Case=Nom"]`, pair)
		}
		c.patterns = append(c.patterns, compile(pair[0]))
		problems = cmp.Or(problems, checkTag("", pair[1]))
	}
	return c, problems
}

var featureList = regexp.MustCompile(`^(?:[A-Z][\w\[\]]*=[\w,/]*(?:\||$))*$`)

func checkTag(upos, feats string) error {
	for name := range strings.FieldsSeq(upos) {
		if !slices.Contains(partsOfSpeech, name) {
			return fmt.Errorf("%q is not a UPOS; give one of %s", name, strings.Join(partsOfSpeech, ", "))
		}
	}
	if !featureList.MatchString(feats) {
		return fmt.Errorf("%q is not a list of features; write it like Case=Nom|Number=Sing", feats)
	}
	return nil
}

// convert calls visit for each class that takes a lemma with one of the lexicon's tags.
func (c *converter) convert(lemma, tag string, visit func(conversion)) error {
	conversions, found := c.known[tag]
	if !found {
		conversions = c.match(tag)
		c.known[strings.Clone(tag)] = conversions
	}
	for _, conversion := range conversions {
		if len(conversion.lemmas) == 0 || slices.Contains(conversion.lemmas, lemma) {
			if visit(conversion); !conversion.Also {
				return nil
			}
		}
	}
	return fmt.Errorf(`no class of the recipe's tagset takes the tag %q; add one, with no upos to leave the line out`, tag)
}

func (c *converter) match(tag string) (conversions []conversion) {
	var matched []string
	for i, pattern := range c.patterns {
		if pattern.MatchString(tag) {
			matched = append(matched, c.features[i][1])
		}
	}
	for i := range c.classes {
		if class := &c.classes[i]; class.tag.MatchString(tag) {
			conversions = append(conversions, conversion{class, tagsOf(class.UPOS, append(matched, class.Feats)...)})
		}
	}
	return conversions
}

// tagsOf joins lists of features, of which a later one overrules an earlier. An empty value removes its feature.
func tagsOf(upos string, lists ...string) (tags []morph.Tag) {
	values := map[string]string{}
	for feature := range strings.SplitSeq(strings.Join(lists, "|"), "|") {
		if name, value, _ := strings.Cut(feature, "="); value == "" {
			delete(values, name)
		} else {
			values[name] = value
		}
	}
	all := []string{""}
	for _, name := range slices.SortedFunc(maps.Keys(values), func(a, b string) int {
		return strings.Compare(strings.ToLower(a), strings.ToLower(b))
	}) {
		var longer []string
		for _, start := range all {
			for value := range strings.SplitSeq(values[name], "/") {
				longer = append(longer, start+"|"+name+"="+value)
			}
		}
		all = longer
	}
	for name := range strings.FieldsSeq(upos) {
		for _, feats := range all {
			tags = append(tags, morph.Tag{UPOS: name, Feats: strings.TrimPrefix(feats, "|")})
		}
	}
	return tags
}

// parseEntries reads Tagset.Entries.
func parseEntries(text string) (forms []morph.Form, err error) {
	for line := range strings.Lines(text) {
		cells := append(strings.Fields(line), "")
		switch {
		case len(cells) == 1 || strings.HasPrefix(cells[0], "#"):
			continue
		case len(cells) < 4 || len(cells) > 5:
			err = errors.New("write a form, a lemma, a UPOS and any features")
		default:
			cells[2] = strings.ReplaceAll(cells[2], "/", " ")
			err = checkTag(cells[2], cells[3])
		}
		if err != nil {
			return nil, fmt.Errorf("the entry %q: %w", strings.TrimSpace(line), err)
		}
		for _, tag := range tagsOf(cells[2], cells[3]) {
			forms = append(forms, morph.Form{Text: cells[0], Lemma: cells[1], Tag: tag})
		}
	}
	return forms, nil
}
