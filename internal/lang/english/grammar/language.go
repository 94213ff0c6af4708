package grammar

import (
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
)

// language implements correct.Language. It is safe for concurrent use.
type language struct {
	*vocabulary
	parts    Parts
	families families
	// confirmed is nil in a model that has no records, which then uses no rule of construction.
	confirmed Records
}

func newLanguage(parts Parts) *language {
	return &language{vocabulary: newVocabulary(parts.Lexicon), parts: parts}
}

func (v *vocabulary) of(s *correct.Sentence) sentence { return sentence{s, v} }

func (l *language) Pair(first, second int32) float32 { return l.parts.Fluency.Pair(first, second) }

func (l *language) Spell(_ *correct.Sentence, _ *correct.Change, id int32) string { return l.Cased(id) }

func (*language) Units(_ string, s *essay.Sentence) []essay.Word { return s.Words }

func (l *language) Describe(s *correct.Sentence) { l.of(s).describe() }

func (l *language) Reanalyse(words []essay.Word) {
	analyser := l.parts.Syntax.Analyser()
	defer analyser.Release()
	analyser.Tag(words)
	analyser.Parse(words)
}

func (l *language) Head(s *correct.Sentence, c *correct.Change) int { return l.of(s).headOf(c) }

func (l *language) Proposers(network correct.EditScorer) []correct.Proposer {
	proposers := []correct.Proposer{
		pairProposer{network}, &familyProposer{families: l.families}, ruleProposer{l.vocabulary}, massProposer{l.vocabulary},
	}
	if l.confirmed != nil {
		proposers = append(proposers, constructionProposer{l})
	}
	return proposers
}

func (l *language) Witnesses() []correct.Witness {
	return []correct.Witness{
		perceptronWitness{l.parts.Choices, choice.NewSentence(l.Lexicon, l.parts.Syntax.Clusters())},
		nounWitness{vocabulary: l.vocabulary}, tenseWitness{vocabulary: l.vocabulary},
	}
}

func (l *language) Inflect(changes []correct.Change, s *correct.Sentence, at, form int) []correct.Change {
	if c, possible := l.of(s).inflecting(at, lexicon.Form(form)); possible {
		return append(changes, c)
	}
	return changes
}

func (l *language) Amend(s *correct.Sentence, c *correct.Change) bool {
	return guard{l.of(s)}.agreeArticles(c)
}

func (l *language) Allows(s *correct.Sentence, c *correct.Change) bool {
	return guard{l.of(s)}.isSafe(c)
}

func (l *language) Classify(s *correct.Sentence, c *correct.Change) correct.Kind {
	return typer{l.of(s)}.classify(c)
}

func (l *language) Rejects(s *correct.Sentence, c *correct.Candidate) bool {
	return l.of(s).pastsAHabit(c) || l.of(s).spoilsAVerb(c)
}

func (l *language) Redirect(s *correct.Slate, c *correct.Change) (correct.Change, bool) {
	return l.of(s.Sentence).betterCure(c, s.Native)
}

func (*language) LinksOf(words []essay.Word) []infer.Link { return linksOf(words) }

func (l *language) Concords(concords []essay.Concord, s *correct.Sentence, c *correct.Candidate) []essay.Concord {
	if number, sets := l.of(s).numbersOf(c); sets {
		return append(concords, number)
	}
	return concords
}

func (*language) SlotsOf(s *correct.Sentence, at int) []int32 {
	if noun := headFrom(s.Words, at+1); noun >= 0 {
		return []int32{int32(at), determinerOf(noun)}
	}
	return []int32{int32(at)}
}

func (*language) WordOf(slot int32) int32 { return slot }
