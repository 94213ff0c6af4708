package generic

import (
	"io/fs"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/generic/grammar"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/profile"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

// Corrector is a Model with grammar modules. It is safe for concurrent use.
type Corrector struct {
	*Model
	options essay.Options
	// grammar and checker are nil when only spelling may be corrected.
	grammar *correct.Model
	checker *correct.Checker
	settler correct.Settler
}

// HasGrammar tells whether a model folder holds a Corrector.
func HasGrammar(folder fs.FS) bool { return modelfile.Exists(folder, correct.Component) }

// LoadCorrector reads the grammar, if the options make use of it, and lets load read the rest.
func LoadCorrector(
	folder fs.FS, options essay.Options, load func(fs.FS, essay.Options) (*Model, error),
) (c *Corrector, err error) {
	c = &Corrector{options: options}
	base, joint := options, options.Decoder != correct.Independent
	if base.NoParse = options.NoParse && !options.ChecksGrammar(); !joint {
		base.Decoder = ""
	}
	if c.Model, err = load(folder, base); err != nil {
		return nil, err
	}
	c.settler = correct.Settler{MinConfidence: float32(options.MinConfidence), IsReal: grammar.RealWords(analyser{c.Model})}
	shifts, err := shiftsOf(folder, options.Profile)
	if err != nil || !options.ChecksGrammar() {
		return c, err
	}
	if c.grammar, err = grammar.Load(folder, analyser{c.Model}); err != nil {
		return nil, err
	}
	if c.checker = correct.NewChecker(c.grammar, options, shifts, base.Decoder == ""); joint {
		c.settler.LinksOf, c.settler.Withdraw = c.checker.LinksOf, grammar.KeepFiniteVerbs
	}
	return c, nil
}

func shiftsOf(folder fs.FS, text string) (profile.Shifts, error) {
	info, err := modelfile.ReadInfo(folder)
	if err != nil {
		return nil, err
	}
	return correct.ShiftsOf(text, info.Language)
}

// UseEncoder finishes loading the best quality. The tags and the parse stay those of the standard one.
func (c *Corrector) UseEncoder(folder fs.FS, e *encoder.Model) error {
	return c.grammar.UseEncoder(folder, e)
}

// Modules lists the modules that may edit.
func (c *Corrector) Modules() []string { return essay.Modules }

// Parse is DetectErrors without the edits.
func (c *Corrector) Parse(e *essay.Essay) { c.Model.DetectErrors(e) }

// DetectErrors parses the essay and proposes grammatical edits.
func (c *Corrector) DetectErrors(e *essay.Essay) {
	c.Parse(e)
	c.check(e)
}

// DetectionPasses is DetectErrors in parts.
func (c *Corrector) DetectionPasses() []func(*essay.Essay) {
	return []func(*essay.Essay){c.Parse, c.check}
}

func (c *Corrector) check(e *essay.Essay) {
	if c.checker != nil && !e.Foreign {
		c.checker.Detect(e, nil)
	}
}

// Infer chooses which edits to apply.
func (c *Corrector) Infer(e *essay.Essay) {
	for i := range e.Sentences {
		grammar.PreferJoins(e.Text, &e.Sentences[i])
		if c.settler.Settle(e, &e.Sentences[i]); c.options.NoParse { // any parse was only for the grammar modules
			e.Sentences[i].ForgetParse()
		}
	}
}

// Adapt estimates a profile from corrected essays. The grammar modules must be switched on.
func (c *Corrector) Adapt(sample []corrected.Essay) profile.Shifts {
	return c.grammar.Adapt(sample, c.Lemmatize, c.Parse)
}

// FirstLanguages lists the codes that have built-in priors.
func (c *Corrector) FirstLanguages() []string {
	if c.grammar == nil {
		return nil
	}
	return c.grammar.FirstLanguages()
}

// analyser is a Model as a grammar.Analyser.
type analyser struct{ *Model }

func (a analyser) Rules() *tokenize.Rules { return &a.Model.Rules }

func (a analyser) Describe(word string) grammar.Word {
	w, parts := a.Word(word), a.Parts(word)
	return grammar.Word{
		Readings: a.Readings(word), Likeliest: a.tags.List[w.Likeliest().Tag], Parts: parts,
		IsReal: !w.NonWord() || parts != nil, IsPlain: a.isPlain(w),
		Count: a.Count(word), CapitalShare: a.CapitalShare(word), Item: w.ID, LogShare: w.Rarity,
	}
}

func (a analyser) isPlain(w *respell.Word) bool {
	if a.Lexicon == nil || a.capitalNouns() || w.Origin != morph.Listed {
		return false
	}
	for entry := range a.Lexicon.Entries(letters.Capitalize(w.Form)) {
		if a.tags.List[entry.Tag].UPOS != "PROPN" {
			return false
		}
	}
	return true
}
