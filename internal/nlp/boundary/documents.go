package boundary

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/conllu"
)

// Document is a text whose sentences are known. Each needs its Text, and may have Words and NewParagraph.
type Document struct {
	Sentences []conllu.Sentence
	// Domain tells treebanks with different conventions apart. The model follows those of domain 0.
	Domain uint32
	// Essay marks a learner's text that a program cut at its full stops. It shows only that other gaps end nothing.
	Essay bool
}

// maxDocument is the most sentences that a treebank's document keeps together.
const maxDocument = 40

// Documents divides a treebank. In a text that marks no paragraphs, a sentence with no closing mark is taken for a heading.
func Documents(treebank []conllu.Sentence, domain uint32) (documents []Document) {
	hasParagraphs, afterHeading := false, false
	for i, s := range treebank {
		hasParagraphs = s.NewParagraph || hasParagraphs && !s.NewDocument
		if i == 0 || s.NewDocument || len(documents[len(documents)-1].Sentences) == maxDocument {
			documents = append(documents, Document{Domain: domain})
		}
		if s.Text = strings.TrimSpace(s.Text); s.Text == "" {
			s.Text = textOf(&s)
		}
		s.NewParagraph = s.NewParagraph || afterHeading && !hasParagraphs
		last, _ := utf8.DecodeLastRuneInString(s.Text)
		afterHeading = !unicode.IsPunct(last) || last == ','
		d := &documents[len(documents)-1]
		d.Sentences = append(d.Sentences, s)
	}
	return documents
}

// textOf writes a sentence out. Where it does not say which tokens touch, marks touch their words as they usually do.
func textOf(s *conllu.Sentence) string {
	marked := slices.ContainsFunc(s.Words, func(w conllu.Word) bool { return conllu.Value(w.Misc, "SpaceAfter") != "" })
	var text strings.Builder
	joined, quoted, fused := true, false, s.Fused
	for i := 0; i < len(s.Words); i++ {
		form, misc := s.Words[i].Form, s.Words[i].Misc
		if len(fused) > 0 && fused[0].First <= i {
			form, misc, i, fused = fused[0].Form, fused[0].Misc, max(i, fused[0].Last), fused[1:]
		}
		quoted = quoted != (form == `"`)
		closes := strings.Trim(form, ".,;:!?)]»") == "" || form == `"` && !quoted
		opens := strings.Trim(form, "([¿¡«") == "" || form == `"` && quoted
		if !joined && (marked || !closes) {
			text.WriteByte(' ')
		}
		text.WriteString(form)
		joined = conllu.Value(misc, "SpaceAfter") == "No" || !marked && opens
	}
	return text.String()
}

// typist is a way of typing a document. Treebanks have neither wrapped lines nor learners' slips, so training adds them.
type typist struct {
	// random is nil for a typist who makes no slips.
	random *rand.Rand
	// paragraphEnd stands between paragraphs, sentenceEnd between other sentences, and lineEnd where a line is broken.
	paragraphEnd, sentenceEnd, lineEnd string
	// width is the most bytes in a line, or 0.
	width int
	// initials holds words such as "B." and "U.S.", which treebanks seldom show at the end of a sentence.
	initials []string
}

// The chances of a slip, at each place where it can be made.
const (
	strayBreakChance      = 0.004 // at a space
	hardBreakChance       = 0.02  // before a capital or after a comma, which are the harder cases
	initialChance         = 0.02  // that initials take the place of a sentence's last word
	smallStartChance      = 0.08  // at the start of a sentence
	smallAfterCommaChance = 0.4   // in the line after "Dear Ann,"
	lostStopChance        = 0.12  // at the end of a paragraph
	lostSpaceChance       = 0.06  // after a sentence's last mark
	looseStopChance       = 0.03  // a space before that mark
	strayCapitalChance    = 0.25  // after a small ordinal, as in the name of a school
	newParagraphChance    = 0.15  // between two sentences
)

var faithful = typist{paragraphEnd: "\n\n", sentenceEnd: " "}

// initialsOf lists each use of a word that is only capitals with full stops.
func initialsOf(documents []Document) (initials []string) {
	for _, d := range documents {
		for _, s := range d.Sentences {
			for word := range strings.FieldsSeq(s.Text) {
				if 2*strings.Count(word, ".") == len(word) && word[len(word)-1] == '.' && letters.StartsUpper(word) {
					initials = append(initials, word)
				}
			}
		}
	}
	return initials
}

func drawTypist(random *rand.Rand, initials []string) typist {
	const narrowest, widest = 40, 120
	ends := [...]string{"\n", "\n\n"}
	t := typist{
		random: random, paragraphEnd: ends[random.IntN(2)], sentenceEnd: " ", lineEnd: ends[random.IntN(2)], initials: initials,
	}
	switch random.IntN(10) {
	case 0:
		t.sentenceEnd = "\n"
	case 1, 2:
		t.width, t.lineEnd = narrowest+random.IntN(widest-narrowest), "\n"
	}
	return t
}

func (t *typist) slip(chance float64) bool { return t.random != nil && t.random.Float64() < chance }

// write returns a document's text, and the bytes at which its sentences start.
func (t *typist) write(d *Document) (string, map[int32]bool) {
	var text strings.Builder
	starts, lineStart, space := map[int32]bool{}, 0, ""
	for i, s := range d.Sentences {
		endsParagraph := i+1 == len(d.Sentences) || d.Sentences[i+1].NewParagraph ||
			strings.HasSuffix(s.Text, ".") && t.slip(newParagraphChance)
		words := strings.Fields(t.retypeEnd(s.Text, endsParagraph))
		t.recase(words, strings.HasSuffix(text.String(), ","))
		for j, word := range words {
			isFull := t.width > 0 && text.Len()-lineStart+len(word) >= t.width
			isHard := j > 0 && (letters.StartsUpper(word) || strings.HasSuffix(words[j-1], ","))
			strays := j > 0 && t.slip(strayBreakChance) || isHard && t.slip(hardBreakChance)
			if space == " " && (isFull || strays) {
				space = t.lineEnd
			}
			if text.WriteString(space); strings.HasSuffix(space, "\n") {
				lineStart = text.Len()
			}
			if j == 0 {
				starts[int32(text.Len())] = true
			}
			text.WriteString(word)
			space = " "
		}
		switch space = t.sentenceEnd; {
		case endsParagraph:
			space = t.paragraphEnd
		case strings.TrimRight(s.Text, ".!?") != s.Text && t.slip(lostSpaceChance):
			space = ""
		}
	}
	return text.String(), starts
}

// retypeEnd may lose a sentence's full stop, set it loose, or make it that of some initials.
func (t *typist) retypeEnd(sentence string, endsParagraph bool) string {
	body, hasStop := strings.CutSuffix(sentence, ".")
	switch {
	case !hasStop || body == "" || strings.HasSuffix(body, "."):
	case endsParagraph && t.slip(lostStopChance):
		return body
	case t.slip(looseStopChance):
		return body + " ."
	case len(t.initials) > 0 && strings.Contains(body, " ") && t.slip(initialChance):
		return body[:strings.LastIndexByte(body, ' ')+1] + t.initials[t.random.IntN(len(t.initials))]
	}
	return sentence
}

// recase may take the capital from a sentence's first word, and give one to the word after an ordinal.
func (t *typist) recase(words []string, afterComma bool) {
	for i, word := range words {
		if i == 0 {
			if t.slip(smallStartChance) || afterComma && t.slip(smallAfterCommaChance) {
				words[i] = letters.Uncapitalize(word)
			}
			continue
		}
		digits, stopped := strings.CutSuffix(words[i-1], ".")
		if stopped && numberShape(digits) == smallNumber && t.slip(strayCapitalChance) {
			words[i] = letters.Capitalize(word)
		}
	}
}
