package measure

import (
	"math"
	"strings"

	"github.com/emend-nlp/emend/internal/study/sheet"
)

// Measure is a column of the table. Of returns nil where the essay is too short for it, or the model cannot give it.
type Measure struct {
	sheet.Column
	Of func(*Essay) any
}

// A figure reads a number off an essay. It gives NaN for none.
type figure = func(*Essay) float64

func counted(name string, of figure) Measure {
	return Measure{sheet.Column{Name: name, Kind: sheet.Count}, func(e *Essay) any {
		if value := of(e); !math.IsNaN(value) {
			return int64(value)
		}
		return nil
	}}
}

func decimal(name string, of figure) Measure {
	return Measure{sheet.Column{Name: name, Kind: sheet.Decimal}, func(e *Essay) any {
		if value := of(e); !math.IsNaN(value) && !math.IsInf(value, 0) {
			return math.Round(value*1e6) / 1e6
		}
		return nil
	}}
}

func ratio(name string, part, whole figure) Measure {
	return decimal(name, func(e *Essay) float64 { return part(e) / whole(e) })
}

func only(given func(*Essay) bool, of figure) figure {
	return func(e *Essay) float64 {
		if given(e) {
			return of(e)
		}
		return math.NaN()
	}
}

func isEstimated(e *Essay) bool { return len(e.document.EstimatedByType) > 0 }
func isParsed(e *Essay) bool    { return e.units != nil }
func isLong(e *Essay) bool      { return len(e.vocabulary.words) >= MinDiversityWords }

func words(e *Essay) float64     { return float64(e.words) }
func thousands(e *Essay) float64 { return float64(e.words) / 1000 }
func sentences(e *Essay) float64 { return float64(e.sentences) }

// Measures lists the columns that every table has, in their order.
func Measures() []Measure {
	all := append(accuracyMeasures(), vocabularyMeasures()...)
	return append(all, syntaxMeasures()...)
}

func accuracyMeasures() []Measure {
	found := func(e *Essay) (sum float64) {
		for _, n := range e.found {
			sum += float64(n)
		}
		return sum
	}
	estimated := only(isEstimated, func(e *Essay) float64 { total, _ := Estimated(&e.document.Document); return total })
	hasChances := func(e *Essay) bool {
		return isEstimated(e) && len(e.document.Tokens) > 0 && e.document.Tokens[0].ErrorProbability != nil
	}
	return []Measure{
		counted("words", words),
		counted("errors_found", found),
		decimal("errors_estimated", estimated),
		ratio("errors_found_per_1000", found, thousands),
		ratio("errors_estimated_per_1000", estimated, thousands),
		counted("unedited_sentences", func(e *Essay) float64 { return float64(e.uneditedSentences) }),
		counted("unedited_t_units", only(isParsed, func(e *Essay) float64 { return float64(e.uneditedTUnits) })),
		decimal("error_free_sentences", only(hasChances, func(e *Essay) float64 { return e.errorFreeSentences })),
		decimal("error_free_t_units", only(hasChances, only(isParsed, func(e *Essay) float64 { return e.errorFreeTUnits }))),
	}
}

func vocabularyMeasures() []Measure {
	tokens := func(e *Essay) float64 { return float64(len(e.vocabulary.words)) }
	measures := []Measure{
		counted("tokens", tokens),
		counted("types", func(e *Essay) float64 { return float64(e.vocabulary.types) }),
		counted("lemma_types", func(e *Essay) float64 { return float64(e.vocabulary.lemmaTypes) }),
		decimal("mtld", only(isLong, func(e *Essay) float64 { return e.vocabulary.MTLD() })),
		decimal("mattr", only(isLong, func(e *Essay) float64 { return e.vocabulary.mattr() })),
		decimal("hdd", only(isLong, func(e *Essay) float64 { return e.vocabulary.hdd() })),
		ratio("lexical_density", func(e *Essay) float64 { return float64(e.vocabulary.contentWords) }, tokens),
	}
	for band, name := range [len(bandEnds) + 1]string{"band_1k", "band_2k", "band_3k_5k", "band_beyond"} {
		measures = append(measures, decimal(name, func(e *Essay) float64 {
			return float64(e.vocabulary.inBand[band]) / float64(e.vocabulary.banded)
		}))
	}
	return measures
}

func syntaxMeasures() []Measure {
	unit := func(of func(*units) int) figure {
		return only(isParsed, func(e *Essay) float64 { return float64(of(e.units)) })
	}
	clauses, tUnits := unit(func(u *units) int { return u.clauses }), unit(func(u *units) int { return u.tUnits })
	dependent := unit(func(u *units) int { return u.dependentClauses })
	complexT := unit(func(u *units) int { return u.complexTUnits })
	verbal, nominals := unit(func(u *units) int { return u.verbPhrases }), unit(func(u *units) int { return u.complexNominals })
	coordinate := unit(func(u *units) int { return u.coordinatePhrases })
	return []Measure{
		counted("sentences", sentences), counted("clauses", clauses), counted("t_units", tUnits),
		counted("dependent_clauses", dependent), counted("complex_t_units", complexT), counted("verb_phrases", verbal),
		counted("coordinate_phrases", coordinate), counted("complex_nominals", nominals),
		ratio("mls", words, sentences), ratio("mlt", words, tUnits), ratio("mlc", words, clauses),
		ratio("c_s", clauses, sentences), ratio("vp_t", verbal, tUnits), ratio("c_t", clauses, tUnits),
		ratio("dc_c", dependent, clauses), ratio("dc_t", dependent, tUnits), ratio("t_s", tUnits, sentences),
		ratio("ct_t", complexT, tUnits), ratio("cp_t", coordinate, tUnits), ratio("cp_c", coordinate, clauses),
		ratio("cn_t", nominals, tUnits), ratio("cn_c", nominals, clauses),
	}
}

// typeMeasures gives each type a column, named without the colons that R and SPSS refuse.
func typeMeasures(found, estimated []string) (measures []Measure) {
	for _, name := range found {
		measures = append(measures, counted("found_"+strings.ReplaceAll(name, ":", "_"), func(e *Essay) float64 {
			return float64(e.found[name])
		}))
	}
	for _, name := range estimated {
		of := only(isEstimated, func(e *Essay) float64 { return e.document.EstimatedByType[name] })
		measures = append(measures, decimal("estimated_"+strings.ReplaceAll(name, ":", "_"), of))
	}
	return measures
}
