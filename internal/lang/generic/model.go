// Package generic is the model family that learns a language from a treebank, with no code.
//
// A recipe can add a full-form lexicon. A language with rules in code, such as Estonian, adds them as Knowledge.
package generic

import (
	"errors"
	"io/fs"
	"sync"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/boundary"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/morph/fullform"
	"github.com/emend-nlp/emend/internal/nlp/parser"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
	"github.com/emend-nlp/emend/internal/nlp/spell/sirts"
	"github.com/emend-nlp/emend/internal/nlp/wellformed"
)

// Family is the name of this family in a recipe and in a model folder.
const Family = "treebank"

// The components of a model, in the order of training. Each depends only on earlier ones.
const (
	wordsComponent   = "words"
	taggerComponent  = "tagger"
	ngramsComponent  = "ngrams"
	spellerComponent = "speller"
	lemmasComponent  = "lemmas"
	parserComponent  = "parser"
	// A model may lack these two. Its sentences are then found by rule, and its trees left as the parser makes them.
	sentencesComponent = boundary.Component
	relationsComponent = wellformed.Component

	version = 1
)

// Knowledge is what a language's own package adds to a treebank. The zero value adds nothing.
type Knowledge struct {
	// Tags are those of the lexicon and the rules. The treebank's others are numbered after them.
	Tags    []morph.Tag
	Lexicon *morph.Lexicon
	// Paradigms is the lexicon turned round: from a lemma to its forms.
	Paradigms *morph.Lexicon
	Formation morph.Formation
	Suggester respell.Suggester

	// forms is set when all this came from a recipe's forms.
	forms *fullform.Words
}

func loadForms(folder fs.FS) (Knowledge, error) {
	r, err := open(folder, fullform.Component)
	if err != nil {
		return Knowledge{}, err
	}
	words := fullform.Get(r)
	return Knowledge{
		Tags: words.Tags, Lexicon: words.Lexicon, Paradigms: words.Paradigms, Formation: words, forms: words,
	}, r.Err()
}

func (k *Knowledge) capitalNouns() bool { return k.forms != nil && k.forms.CapitalNouns }

// vocabulary is the words component.
type vocabulary struct {
	conventions
	tags     *morph.Tagset
	observed *morph.Observed
	counts   morph.Counts
	attested *morph.Lexicon
	// seenParadigms leads from a lemma to the forms that the treebank had. It is made on first use.
	seenParadigms func() map[string][]string
}

// conventions is the part of the words component that is stored as JSON.
type conventions struct {
	Tags       []morph.Tag    `json:"tags"`
	Rules      tokenize.Rules `json:"tokenizer"`
	Fusions    fusions        `json:"fusions"`
	Confusions []string       `json:"confusions"`
	// Parses is false when the model has no parser.
	Parses bool `json:"parses"`
}

// Model annotates essays. It is safe for concurrent use.
type Model struct {
	Knowledge
	vocabulary
	disambiguator *disambig.Model
	text          *ngram.OpenVocabulary
	textWords     *modelfile.Strings // by id in text
	speller       *respell.Speller
	// coverage is the share of words that are familiar to the model in edited text.
	coverage   float64
	papers     *sirts.Models
	parser     *parser.Model
	boundaries *boundary.Model
	relations  *wellformed.Rules

	options   essay.Options
	decoder   sirts.Decoder
	protected map[string]bool
	workers   *sync.Pool
}

// Load reads a model, leaving out the components that the options make no use of.
func Load(folder fs.FS, knowledge Knowledge, options essay.Options) (*Model, error) {
	decoder, err := sirts.Parse(options.Decoder)
	if err != nil {
		return nil, err
	}
	if knowledge.Lexicon == nil && modelfile.Exists(folder, fullform.Component) {
		if knowledge, err = loadForms(folder); err != nil {
			return nil, err
		}
	}
	m := &Model{Knowledge: knowledge, options: options, decoder: decoder, protected: map[string]bool{}, workers: new(sync.Pool)}
	for _, word := range options.Words {
		m.protected[letters.Fold(word)] = true
	}
	for _, c := range components {
		switch {
		case c.name == lemmasComponent && !decoder.IsPapers() && decoder.Disambiguation == sirts.Tagger:
		case c.isForTrees() && (options.NoParse || !m.Parses):
		default:
			if err := m.read(folder, c); err != nil {
				return nil, err
			}
		}
	}
	return m, nil
}

// component says how one file of a model is made and read.
type component struct {
	name  string
	train func(*trainer, *modelfile.Writer) error
	read  func(*Model, *modelfile.Reader) error
}

var components = []component{
	{wordsComponent, (*trainer).trainWords, (*Model).readWords},
	{taggerComponent, (*trainer).trainTagger, (*Model).readTagger},
	{ngramsComponent, (*trainer).trainNgrams, (*Model).readNgrams},
	{spellerComponent, (*trainer).trainSpeller, (*Model).readSpeller},
	{lemmasComponent, (*trainer).trainLemmas, (*Model).readLemmas},
	{parserComponent, (*trainer).trainParser, (*Model).readParser},
	{relationsComponent, (*trainer).trainRelations, (*Model).readRelations},
	{sentencesComponent, (*trainer).trainSentences, (*Model).readSentences},
}

func (c component) isForTrees() bool {
	return c.name == parserComponent || c.name == relationsComponent
}

func (m *Model) read(folder fs.FS, c component) error {
	if (c.name == sentencesComponent || c.name == relationsComponent) && !modelfile.Exists(folder, c.name) {
		return nil
	}
	r, err := open(folder, c.name)
	if err != nil {
		return err
	}
	if err := c.read(m, r); err != nil {
		return err
	}
	return r.Err()
}

func (m *Model) readWords(r *modelfile.Reader) error {
	r.JSON("conventions", &m.conventions)
	m.tags = morph.NewTagset(m.conventions.Tags)
	m.observed, m.counts = morph.ReadObserved(r), modelfile.Get[uint32](r, "text_counts")
	m.attested = morph.ReadLexicon(r, "attested")
	m.seenParadigms = sync.OnceValue(func() map[string][]string { return formsByLemma(m.observed.Seen) })
	for id, tag := range m.Tags {
		if id >= len(m.tags.List) || m.tags.List[id] != tag {
			r.Fail(errors.New("it was trained with another lexicon"))
		}
	}
	return nil
}

func (m *Model) readTagger(r *modelfile.Reader) (err error) {
	m.disambiguator, err = disambig.Get(r, m.tags)
	return err
}

func (m *Model) readNgrams(r *modelfile.Reader) error {
	m.text, m.textWords = ngram.GetOpenVocabulary(r, "words"), r.Strings("words.vocabulary")
	return nil
}

func (m *Model) readSpeller(r *modelfile.Reader) error {
	r.JSON("coverage", &m.coverage)
	m.speller = respell.New(respell.Get(r), m.sources(m.observed))
	return nil
}

func (m *Model) readLemmas(r *modelfile.Reader) error {
	m.papers = &sirts.Models{Speller: m.speller, Lemmas: ngram.GetOpenVocabulary(r, "lemmas")}
	r.JSON("params", &m.papers.Params)
	return nil
}

func (m *Model) readParser(r *modelfile.Reader) (err error) {
	m.parser, err = parser.Get(r)
	return err
}

func (m *Model) readRelations(r *modelfile.Reader) error {
	m.relations = wellformed.Get(r)
	m.parser.KeepSoleRoles()
	return nil
}

func (m *Model) readSentences(r *modelfile.Reader) error {
	m.boundaries = boundary.Get(r, &m.Rules)
	return nil
}

func (m *Model) analyser(observed *morph.Observed) *morph.Analyser {
	return &morph.Analyser{Tags: m.tags, Observed: observed, Lexicon: m.Lexicon, Formation: m.Formation}
}

func (m *Model) sources(observed *morph.Observed) respell.Sources {
	sources := respell.Sources{
		Reader: m.disambiguator.Reader(m.analyser(observed), m.counts), Text: m.text, Attested: m.attested,
		Confusions: morph.NewConfusions(m.Confusions), Suggester: m.Suggester, CapitalNouns: m.capitalNouns(),
	}
	if m.forms != nil {
		sources.Suggester = fullform.Suggester{Words: m.forms, Confusions: sources.Confusions}
	}
	return sources
}

// Modules lists the one module that the family has.
func (m *Model) Modules() []string { return []string{essay.ModuleSpelling} }

// Tokenize sets the sentences and their tokens.
func (m *Model) Tokenize(e *essay.Essay) {
	if m.boundaries == nil {
		e.Sentences = m.Rules.Split(e.Text)
	} else {
		e.Sentences = m.boundaries.Split(e.Text)
	}
}

// Infer chooses which edits to apply.
func (m *Model) Infer(e *essay.Essay) {
	for i := range e.Sentences {
		infer.Settle(e.Sentences[i].Edits, infer.Problem{MinConfidence: float32(m.options.MinConfidence)})
	}
}
