package main

import "github.com/emend-nlp/emend/internal/core/essay"

// sentences joins EWT's documents into running text, with blank lines between paragraphs. A sentence is found when both
// of its ends are.
func (s *scoreboard) sentences() {
	g := s.engine(essay.Options{Correct: []string{essay.ModuleSpelling}, NoParse: true})
	if g == nil {
		return
	}
	var right, found int
	e, gold := &essay.Essay{}, map[essay.Span]bool{}
	for i, sentence := range s.ewt.gold {
		if sentence.NewParagraph {
			e.Text += "\n\n"
		}
		gold[essay.Span{Start: int32(len(e.Text)), End: int32(len(e.Text) + len(sentence.Text))}] = true
		e.Text += sentence.Text
		if i+1 < len(s.ewt.gold) && !s.ewt.gold[i+1].NewDocument {
			if !s.ewt.gold[i+1].NewParagraph {
				e.Text += " "
			}
			continue
		}
		g.Tokenize(e)
		for _, split := range e.Sentences {
			if found++; gold[split.Span()] {
				right++
			}
		}
		e, gold = &essay.Essay{}, map[essay.Span]bool{}
	}
	s.atLeast("EWT, sentences in running text, F1", 200*float64(right)/float64(found+len(s.ewt.gold)), limits{89, 89})
}
