package training

import (
	"errors"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/wording"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
)

// studyStep trains the reader further, on the encoder's lessons.
const studyStep = "study"

const (
	// Native text is mixed into the tuning: tuningTokens of it, drawn from every tuningStep-th passage.
	tuningTokens, tuningStep = 1_500_000, 12
	// studyStride is the same step for the native text of the study, which draws a third of its tokens from there.
	studyStride = 4
	// studySpoilt is how many times as many artificial errors as the encoder the reader studies.
	studySpoilt = 3
)

var tuning = edittagger.Tuning{Passes: 2, Rate: 0.0007}

// readerRecipe is the [reader] section of an English recipe.
type readerRecipe struct {
	// Tokens is how much native text to read, and Study how much to read of the encoder's lessons and all that goes with them.
	Tokens int `toml:"tokens"`
	Study  int `toml:"study"`
}

func (r *run) drawNative(tokens, step int) ([][]edittagger.Word, error) {
	sample := edittagger.Sample{Sources: r.Native, Rules: orthography.Rules, Tokens: tokens, Step: step}
	return sample.Draw(r.Job, wording.English{Lexicon: r.words})
}

func (r *run) loadReader() (edittagger.Tagger, error) {
	network, err := edittagger.Load(r.model)
	return edittagger.Tagger{Model: network, Lexicon: wording.English{Lexicon: r.words}}, err
}

func (r *run) trainReader() error {
	text, err := r.drawNative(r.Reader.Tokens, 1)
	if err != nil {
		return err
	}
	material := edittagger.Material{Native: text, Essays: r.essays}
	return edittagger.Train(r.Job, wording.English{Lexicon: r.words}, material, r.Reader.Tokens).Save(r.Out)
}

// study reads none of the text of the main corpora, since the folds must stay unseen.
func (r *run) study() error {
	reader, readerErr := r.loadReader()
	text, textErr := r.drawNative(r.Reader.Study/3, studyStride)
	lessons, lessonsErr := r.readLessons()
	further, furtherErr := corrected.Read(r.Job, r.Encoder.Learner, orthography.Rules)
	if err := errors.Join(readerErr, textErr, lessonsErr, furtherErr); err != nil {
		return err
	}
	spoilt, err := r.artificialEssays(further, r.essays, studySpoilt*r.Encoder.Artificial)
	if err != nil {
		return err
	}
	material := edittagger.Material{Native: text, Essays: r.essays, Further: further, Spoilt: spoilt, Lessons: lessons}
	return reader.Study(r.Job, material, r.Reader.Study).Save(r.Out)
}
