package markup

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
)

var (
	chatStart = regexp.MustCompile(`\A\s*@(?:UTF8|Begin|Font:.*|PID:.*|Languages:.*|Participants:.*)\s*[\r\n]`)
	chatTurn  = regexp.MustCompile(`[\r\n]\*[^\s:]+:\s`)
	// chatItem is a time mark, a code in square brackets, an angle bracket around the words that a code is about, or a word.
	chatItem = regexp.MustCompile("\x15[^\x15]*\x15|" + `\[[^\[\]]*\]|\+[<^,+]|[<>]|[^\s<>\[` + "\x15]+")
	// notSpoken is a pause, a filler, a gesture, a linker or speech that was not understood.
	notSpoken = regexp.MustCompile(`\A(?:\([\d:.]+\)|&.+|xxx|yyy|www|0|\+[<^,+"]|[‡„])\z`)
	// wordCodes are the letters that were left unsaid, a form marker such as @s, and marks of stress and overlap.
	wordCodes = regexp.MustCompile(`\(\pL+\)|@[\w:$+&]+\z|[\^ˈˌ↑↓⌈⌉⌊⌋]`)
	drawnOut  = regexp.MustCompile(`(\pL):+(\pL)`)

	learnerRoles = []string{"target_adult", "target_child", "learner", "student", "participant", "subject", "informant"}
	staffRoles   = []string{"investigator", "interviewer", "teacher", "examiner", "observer", "media", "environment"}
	// idFields names the parts of an @ID header.
	idFields = []string{"language", "corpus", "speaker", "age", "sex", "group", "ses", "role", "education", "custom"}
)

// speaker is a participant of a transcript.
type speaker struct {
	code, role string
	details    []Detail
	turns      []string
}

// transcript is a file in TalkBank's CHAT format.
type transcript struct {
	speakers []*speaker
	byCode   map[string]*speaker
	details  []Detail
}

// splitCHAT makes an essay of each learner's turns. Choice lists the codes of the speakers to read.
func splitCHAT(text, choice string) (essays []Essay, err error) {
	if !chatStart.MatchString(text) || !chatTurn.MatchString(text) {
		return nil, nil
	}
	t := transcript{byCode: map[string]*speaker{}}
	var tier []string
	eachLine(text, func(l line) bool {
		if strings.ContainsRune("@*%", rune(text[l.start])) { // any other line continues the one above
			t.add(strings.Join(tier, " "))
			tier = tier[:0]
		}
		tier = append(tier, l.text)
		return true
	})
	t.add(strings.Join(tier, " "))
	learners, err := t.learners(choice)
	for _, learner := range learners {
		var spoken chatText
		for _, turn := range learner.turns {
			spoken.addTurn(turn)
		}
		details := slices.Concat([]Detail{{"speaker", learner.code}}, learner.details, t.details)
		e := Essay{Text: string(spoken.text), Details: details}
		if len(spoken.edits) > 0 {
			e.Reference = essay.Reference{Edits: spoken.edits, Annotators: 1}
		}
		essays = append(essays, e)
	}
	return essays, err
}

func (t *transcript) speaker(code string) *speaker {
	if t.byCode[code] == nil {
		t.byCode[code] = &speaker{code: code}
		t.speakers = append(t.speakers, t.byCode[code])
	}
	return t.byCode[code]
}

func (t *transcript) add(tier string) {
	name, value, _ := strings.Cut(tier, ":")
	switch value = strings.TrimSpace(value); {
	case value == "":
	case strings.HasPrefix(name, "*"):
		t.speaker(name[1:]).turns = append(t.speaker(name[1:]).turns, value)
	case name == "@Participants":
		for participant := range strings.SplitSeq(value, ",") {
			if words := strings.Fields(participant); len(words) > 1 {
				t.speaker(words[0]).role = strings.ToLower(words[len(words)-1])
			}
		}
	case name == "@ID":
		if parts := strings.Split(value, "|"); len(parts) > slices.Index(idFields, "speaker") {
			who := t.speaker(parts[slices.Index(idFields, "speaker")])
			for i, part := range parts[:min(len(parts), len(idFields))] {
				if part != "" && idFields[i] != "speaker" {
					who.details = append(who.details, Detail{idFields[i], part})
				}
			}
		}
	case strings.HasPrefix(name, "@"):
		if fact, code, personal := strings.Cut(name[1:], " of "); personal && t.byCode[code] != nil { // @L1 of PAR
			t.byCode[code].details = append(t.byCode[code].details, Detail{fact, value})
		} else if !slices.Contains([]string{"@PID", "@Font", "@Window", "@Bg", "@Eg", "@G"}, name) {
			t.details = append(t.details, Detail{name[1:], value})
		}
	}
}

// learners returns the chosen speakers, or those with a learner's role, or the only one who is not staff.
func (t *transcript) learners(choice string) ([]*speaker, error) {
	speaking := func(fits func(*speaker) bool) []*speaker {
		return slices.DeleteFunc(slices.Clone(t.speakers), func(s *speaker) bool { return len(s.turns) == 0 || !fits(s) })
	}
	var found []*speaker
	if choice != "" {
		codes := strings.FieldsFunc(strings.ToUpper(choice), func(r rune) bool { return strings.ContainsRune(", *", r) })
		found = speaking(func(s *speaker) bool { return slices.Contains(codes, strings.ToUpper(s.code)) })
	} else if found = speaking(func(s *speaker) bool { return strings.HasPrefix(s.role, "target_") }); len(found) == 0 {
		found = speaking(func(s *speaker) bool { return slices.Contains(learnerRoles, s.role) })
	}
	others := speaking(func(s *speaker) bool { return !slices.Contains(staffRoles, s.role) && s.code != "INV" })
	if len(found) == 0 && choice == "" && len(others) == 1 {
		found = others
	}
	if len(found) > 0 {
		return found, nil
	}
	var codes []string
	for _, s := range speaking(func(*speaker) bool { return true }) {
		codes = append(codes, s.code)
	}
	return nil, fmt.Errorf("it is not clear who the learner is (the speakers are %s): "+
		"give one or more of those codes with --text-field", strings.Join(codes, ", "))
}

// chatText gathers a speaker's words, a turn a line, and the transcriber's corrections.
type chatText struct {
	text  []byte
	edits []essay.ReferenceEdit
	// scope is the last word, or group of words, which a code that follows is about.
	scope essay.Span
}

func (c *chatText) addTurn(turn string) {
	separator, groupStart := "\n", -1
	c.scope = spanOf(len(c.text), len(c.text))
	for _, item := range chatItem.FindAllString(turn, -1) {
		switch {
		case item == "<":
			groupStart = len(c.text) + min(len(c.text), 1)
		case item == ">":
			if 0 <= groupStart && groupStart < len(c.text) {
				c.scope.Start = int32(groupStart)
			}
		case item[0] == '[':
			c.addCode(item[1 : len(item)-1])
		case item[0] == '\x15' || notSpoken.MatchString(item):
		case len(item) > 1 && item[0] == '0' && item[1] >= 'A': // a word that was left out
			c.scope = spanOf(len(c.text), len(c.text))
			c.edits = append(c.edits, essay.ReferenceEdit{Span: c.scope, Corrections: []string{" " + item[1:]}})
		default:
			word := drawnOut.ReplaceAllString(wordCodes.ReplaceAllString(item, ""), "$1$2")
			if item[0] == '+' { // a special end, such as +... or +/.
				word = item[len(strings.TrimRight(item, ".?!")):]
			}
			if word == "" {
				continue
			}
			if len(c.text) > 0 {
				c.text = append(c.text, separator...)
			}
			c.scope, c.text, separator = spanOf(len(c.text), len(c.text)+len(word)), append(c.text, word...), " "
		}
	}
}

// addCode keeps [: correction] and [* type].
func (c *chatText) addCode(code string) {
	if code == "" || code[0] != ':' && code[0] != '*' {
		return
	}
	if n := len(c.edits); n == 0 || c.edits[n-1].Span != c.scope {
		c.edits = append(c.edits, essay.ReferenceEdit{Span: c.scope})
	}
	if edit, value := &c.edits[len(c.edits)-1], strings.TrimLeft(code, ":* "); code[0] == ':' {
		edit.Corrections = []string{value}
	} else {
		edit.Type = value
	}
}
