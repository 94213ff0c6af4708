package review

import (
	"bytes"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
	"github.com/emend-nlp/emend/schemas"
)

var everything = Amount{Number: 100, Percent: true}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func documentsOf(t *testing.T, dir string) (documents []*output.Document) {
	t.Helper()
	folder, err := output.Open(t.Context(), dir)
	check(t, err)
	for d, err := range folder.Documents(t.Context()) {
		check(t, err)
		checkConsistent(t, d)
		documents = append(documents, d)
	}
	return documents
}

// checkConsistent holds a document to the rules of the tables.
func checkConsistent(t *testing.T, d *output.Document) {
	t.Helper()
	text, spliced, done := []rune(d.Text), "", int32(0)
	for _, e := range d.Edits {
		overlaps := e.Applied && e.CharStart < done
		if string(text[e.CharStart:e.CharEnd]) != e.Original || e.Alternatives[0] != e.Replacement || overlaps {
			t.Fatalf("in %q, the edit %+v is out of place", d.Text, e)
		}
		if e.Applied {
			spliced, done = spliced+string(text[done:e.CharStart])+e.Replacement, e.CharEnd
		}
	}
	var sentences, corrected, norms string
	for _, s := range d.Sentences {
		sentences += s.CorrectedText
	}
	for i, token := range d.Tokens {
		corrected, norms = corrected+token.Corrected, norms+token.Norm
		for at, steps := token.Token, 0; at != 0; at, steps = *d.Tokens[i+int(at-token.Token)].Head, steps+1 {
			if steps > len(d.Tokens) {
				t.Fatalf("in %q, the heads of %q form a loop", d.Text, token.Form)
			}
		}
	}
	squeeze := func(text string) string { return strings.Join(strings.FieldsFunc(text, unicode.IsSpace), "") }
	if spliced += string(text[done:]); spliced != d.CorrectedText || squeeze(sentences) != squeeze(spliced) ||
		squeeze(corrected) != squeeze(spliced) || squeeze(norms) != squeeze(d.NormalizedText) {
		t.Fatalf("the layers disagree: %q", []string{spliced, d.CorrectedText, sentences, corrected, d.NormalizedText, norms})
	}
}

func decide(d *output.Document, kind string, row int, cells ...string) *decision {
	cells = append(cells, "", "")
	choice := &decision{where: fmt.Sprint("row ", row)}
	values := map[string]string{
		idColumn: place{kind, 0, row}.id(d), decisionColumn: cells[0], correctionColumn: cells[1], newTypeColumn: cells[2],
	}
	if err := choice.parse(func(column string) string { return values[column] }); err != nil {
		panic(err)
	}
	return choice
}

func TestADecisionOnTheLastEdit(t *testing.T) {
	for _, c := range []struct{ markup, decision, correction, normalized, corrected, kind string }{
		{markup: "I saw {|the |M:DET|0.4}owls.", decision: "accept",
			normalized: "I saw owls.", corrected: "I saw the owls.", kind: "M:DET"},
		{markup: "I saw {|the |M:DET|0.6}owls.", correction: "some",
			normalized: "I saw owls.", corrected: "I saw some owls.", kind: "M:DET"},
		{markup: "Well {|the |M:DET|0.6}owls fly.", correction: ",",
			normalized: "Well owls fly.", corrected: "Well, owls fly.", kind: "M:DET"},
		{markup: "Owls{|,|M:PUNCT|0.6} bats fly.", correction: "and",
			normalized: "Owls bats fly.", corrected: "Owls and bats fly.", kind: "M:PUNCT"},
		{markup: "Owls{,||U:PUNCT|0.6} bats fly.", correction: "and",
			normalized: "Owls, bats fly.", corrected: "Owls and bats fly.", kind: "R:PUNCT"},
		{markup: "Go {to ||U:PREP|0.6}home.", correction: "back",
			normalized: "Go to home.", corrected: "Go back home.", kind: "R:PREP"},
		{markup: "Go {at|to|R:PREP|0.6} home.", correction: nothing,
			normalized: "Go at home.", corrected: "Go home.", kind: "U:PREP"},
		{markup: "Come {at|to|R:PREP|0.6}.", correction: nothing,
			normalized: "Come at.", corrected: "Come.", kind: "U:PREP"},
		{markup: "Go {at|to|R:PREP|0.6} once.", correction: "at",
			normalized: "Go at once.", corrected: "Go at once.", kind: "R:PREP"},
		{markup: "Él {Kiwi|Kiri|R:SPELL|0.6} sang.", decision: "reject",
			normalized: "Él Kiwi sang.", corrected: "Él Kiwi sang.", kind: "R:SPELL"},
		{markup: "A {bol|ball|R:SPELL|0.6} of soup.", decision: "reject", correction: "bowl",
			normalized: "A bowl of soup.", corrected: "A bowl of soup.", kind: "R:SPELL"},
		{markup: "We {her|hear|R:SPELL|0.4} it.", decision: "yes",
			normalized: "We hear it.", corrected: "We hear it.", kind: "R:SPELL"},
		{markup: "Go {in  side|inside|R:SPELL|0.6} two.", decision: "no",
			normalized: "Go in  side two.", corrected: "Go in  side two.", kind: "R:SPELL"},
		{markup: "Go {out side|outside|R:SPELL|0.4} now.", decision: "ok",
			normalized: "Go outside now.", corrected: "Go outside now.", kind: "R:SPELL"},
		{markup: "A {kof|kof|UNK|0.6} came.", correction: "cough",
			normalized: "A cough came.", corrected: "A cough came.", kind: "R:SPELL"},
		{markup: "Two {boks|box|R:SPELL|0.6}{<boks|books|R:SPELL|0.3} fell.", decision: "accept",
			normalized: "Two books fell.", corrected: "Two books fell.", kind: "R:SPELL"},
		{markup: "Two {bok|book|R:SPELL|0.6}{<bok|books|R:NOUN:NUM|0.3} fell.", decision: "accept",
			normalized: "Two book fell.", corrected: "Two books fell.", kind: "R:NOUN:NUM"},
		{markup: "Two {bok|book|R:SPELL|0.6}{<bok|box|R:SPELL|0.3} fell.", decision: "reject",
			normalized: "Two book fell.", corrected: "Two book fell.", kind: "R:SPELL"},
	} {
		d := outputtest.Document(c.markup, nil)
		var r reviser
		r.revise(d, []*decision{decide(d, editKind, len(d.Edits)-1, c.decision, c.correction)})
		checkConsistent(t, d)
		last := d.Edits[len(d.Edits)-1]
		wrongText := d.NormalizedText != c.normalized || d.CorrectedText != c.corrected
		if len(r.wrong) > 0 || wrongText || last.Type != c.kind || !last.Reviewed {
			t.Errorf("%s, %s %s: got %q, %q, %+v, %v", c.markup, c.decision, c.correction, d.NormalizedText, d.CorrectedText,
				last, r.wrong)
		}
	}
}

func TestDecisionsOnWords(t *testing.T) {
	d := outputtest.Document("{Zorp|Zorp|UNK|0.6} saw {blorp|blorp|UNK|0.6} leaves fall", nil)
	var r reviser
	r.revise(d, []*decision{
		decide(d, editKind, 0, "reject"), decide(d, editKind, 1, "accept"),
		decide(d, lemmaKind, 1, "", "see", "verb"), decide(d, lemmaKind, 3, "reject"), decide(d, lemmaKind, 4, "accept"),
	})
	var got []string
	for _, token := range d.Tokens {
		got = append(got, fmt.Sprintf("%s %s %s %v %v",
			token.Lemma, token.UPOS, token.ErrorType, token.Reviewed, token.LemmaConfidence))
	}
	want := []string{"zorp NOUN  false 0.833", "see VERB  true 1", "blorp NOUN UNK false 0.8", " NOUN  true 0",
		"fall NOUN  true 1"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestDecisionsKeepTheErrorProbability(t *testing.T) {
	d := outputtest.Document("A {bol|ball|R:SPELL|0.6} fell.", nil)
	d.Tokens[1].ErrorProbability = new(0.9)
	var r reviser
	r.revise(d, []*decision{decide(d, editKind, 0, "", "bowl"), decide(d, lemmaKind, 1, "accept")})
	if got := d.Tokens[1].ErrorProbability; got == nil || *got != 0.9 || d.Tokens[0].ErrorProbability != nil {
		t.Errorf("got %+v", d.Tokens)
	}
}

func TestAnyDecisionsLeaveTheTablesConsistent(t *testing.T) {
	const markup = "{the|The|R:ORTH|0.9} {nite|night|R:SPELL|0.7}{<nite|nights|R:NOUN:NUM|0.3}{|,|M:PUNCT|0.4} " +
		"é {with out|without|R:SPELL|0.6} {|a |M:DET|0.6}" +
		"{moon|moons|R:NOUN:NUM|0.2}.\r\n{The ||U:DET|0.7}{some times|sometimes|R:SPELL|0.3} " +
		"{only can|can only|R:WO|0.6} {zorp|zorp|UNK|0.5}{|.|M:PUNCT|0.8}"
	random, clean := rand.New(rand.NewPCG(8, 8)), 0
	for range 2000 {
		d := outputtest.Document(markup, nil)
		var decisions []*decision
		for row := range d.Edits {
			choices := [][]string{{""}, {""}, {"accept"}, {"reject"}, {"", "x"}, {"", "y z"}, {"", ";"}, {"", nothing}}
			cells := choices[random.IntN(8)]
			decisions = append(decisions, decide(d, editKind, row, cells...))
		}
		var r reviser
		if r.revise(d, decisions); len(r.wrong) == 0 {
			checkConsistent(t, d)
			clean++
		}
	}
	if clean < 1000 {
		t.Errorf("only %d sets of decisions were accepted", clean)
	}
}

func TestChooseTakesTheLeastCertain(t *testing.T) {
	folder := outputtest.Folder(t, []*output.Document{
		outputtest.Document("An {elefant|elephant|R:SPELL|0.99} sat {in|on|R:PREP|0.6}{<in|at|R:PREP|0.49} "+
			"{|a |M:DET|0.05}wall.", nil),
		outputtest.Document("Hippopotamuses {is|are|R:VERB:SVA|0.45} big, too.", nil),
	})
	sheet, err := Choose(t.Context(), folder, Amount{Number: 20, Percent: true}, Amount{Number: 2})
	check(t, err)
	var got []string
	for _, row := range sheet.rows {
		got = append(got, fmt.Sprintf("%s [%s>%s] %s", row.before, row.written, row.proposal, row.after))
	}
	want := []string{
		"Hippopotamuses [is>are] big, too.", "An elefant sat [in>on] wall.", " [Hippopotamuses>hippopotamuse] is big, too.",
		"An [elefant>elephant] sat in wall.",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	for _, text := range []string{"-1", "0.05", "101%", "NaN", "many"} {
		if new(Amount).Set(text) == nil {
			t.Errorf("the amount %q was accepted", text)
		}
	}
}

func loopRun(t *testing.T) *output.Folder {
	return outputtest.Folder(t, []*output.Document{
		outputtest.Document("=1+1 is true. Two {bols|balls|R:SPELL|0.6} of {cafe|coffee|R:NOUN|0.55} "+
			"{is|are|R:VERB:SVA|0.4} on 007 tables.", nil),
		outputtest.Document("The bowls broke {in|on|R:PREP|0.7} half.", map[string]string{"level": "B1"}),
	}, schemas.Reject{Source: "essays.csv", Position: "line 4", Reason: "it has no text"})
}

func snapshot(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			content, readErr := os.ReadFile(filepath.Join(dir, path))
			files[path], err = string(content), readErr
		}
		return err
	}))
	return files
}

func TestTheWholeLoop(t *testing.T) {
	folder := loopRun(t)
	before := snapshot(t, folder.Dir)
	sheet, err := Choose(t.Context(), folder, everything, everything)
	check(t, err)
	answers := map[string][3]string{
		"edit bols": {"retype", "bowls"}, "edit cafe": {"", "café"}, "edit is": {"Accept ", "", "R:VERB:FORM"},
		"edit in":     {"reject"},
		"lemma broke": {"", "break"}, "lemma 007": {"accept"}, "lemma true": {"accept"},
	}
	for name, save := range map[string]func(*testing.T, *Sheet, map[string][3]string) []byte{
		"sheet.xlsx": fillWorkbook, "sheet.csv": fillAndSaveLikeExcel,
	} {
		file, target := filepath.Join(t.TempDir(), name), filepath.Join(t.TempDir(), "reviewed")
		check(t, os.WriteFile(file, save(t, sheet, answers), 0o600))
		outcome, err := Apply(t.Context(), folder, Request{Sheets: []string{file}, Output: target})
		check(t, err)
		wantOutcome := Outcome{Accepted: 3, Rejected: 1, Retyped: 3, Undecided: len(sheet.rows) - 7, Reanalysed: 1}
		if outcome != wantOutcome {
			t.Errorf("%s: got %+v, want %+v", name, outcome, wantOutcome)
		}
		documents := documentsOf(t, target)
		got := []string{
			documents[0].NormalizedText, documents[0].CorrectedText, documents[1].CorrectedText, documents[1].Metadata["level"],
			documents[0].Edits[2].Type,
		}
		for _, token := range slices.Concat(documents[0].Tokens, documents[1].Tokens) {
			if token.Reviewed || token.Form == "bols" {
				got = append(got, token.Lemma)
			}
		}
		want := []string{"=1+1 is true. Two bowls of cafe is on 007 tables.",
			"=1+1 is true. Two bowls of café are on 007 tables.",
			"The bowls broke in half.", "B1", "R:VERB:FORM", "true", "bowl", "007", "break"}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q", name, got)
		}
		reviewed, err := output.Open(t.Context(), target)
		check(t, err)
		next, err := Choose(t.Context(), reviewed, everything, everything)
		check(t, err)
		counts := reviewed.Manifest.Counts
		if next.Edits != 0 || next.Lemmas != sheet.Lemmas-3 || counts.Rejects != 1 || counts.AppliedEdits != 3 {
			t.Errorf("%s: the next round has %d edits and %d lemmas, and the counts are %+v",
				name, next.Edits, next.Lemmas, counts)
		}
	}
	if !reflect.DeepEqual(before, snapshot(t, folder.Dir)) {
		t.Error("the first folder changed")
	}
}

func TestAWrongSheetWritesNothing(t *testing.T) {
	document := outputtest.Document("It sat {in|on|R:PREP|0.4}{<in|at|R:PREP|0.3} it.", nil)
	folder := outputtest.Folder(t, []*output.Document{document})
	d := documentsOf(t, folder.Dir)[0]
	on, at, lemma := place{editKind, 0, 0}.id(d), place{editKind, 0, 1}.id(d), place{lemmaKind, 0, 0}.id(d)
	apply := func(rows, target string) error {
		file := filepath.Join(t.TempDir(), "sheet.csv")
		check(t, os.WriteFile(file, []byte("id,proposal,decision,correction,new_type\n"+rows+"\n"), 0o600))
		_, err := Apply(t.Context(), folder, Request{Sheets: []string{file}, Output: target, Overwrite: true})
		return err
	}
	for rows, want := range map[string]string{
		on + ",on,maybe,,":                          "line 2: the decision is",
		on + ",on,retype,,":                         "fill in correction",
		on + ",onto,accept,,":                       "put your wording in the correction column",
		on + ",on,,#NAME?,":                         "spoiled",
		on + ",on,,k?ik,":                           "spoiled",
		on + ",on,,,":                               "holds no decisions",
		",on,accept,,":                              "id is missing",
		"edit-1-1-00000000,on,accept,,":             "not from this run",
		"edit-9-1-00000000,on,accept,,":             "not from this run",
		lemma + ",it,,,PRONOUN":                     "part of speech",
		on + ",on,accept,,\n" + on + ",on,reject,,": "disagrees with",
		on + ",on,accept,,\n" + at + ",at,accept,,": "same words as",
	} {
		target := filepath.Join(t.TempDir(), "reviewed")
		err := apply(rows, target)
		if _, statErr := os.Stat(target); err == nil || !strings.Contains(err.Error(), want) || statErr == nil {
			t.Errorf("%q gave %v, want %q and no folder", rows, err, want)
		}
	}
	link := filepath.Join(t.TempDir(), "link")
	check(t, os.Symlink(folder.Dir, link))
	for _, target := range []string{folder.Dir + "/.", link, filepath.Join(link, "tokens", "new")} {
		if err := apply(on+",on,accept,,", target); err == nil || !strings.Contains(err.Error(), "the first stays as it was") {
			t.Errorf("-o %s gave %v", target, err)
		}
	}
}

func TestNoCellOfACSVIsAFormula(t *testing.T) {
	sheet, err := Choose(t.Context(), loopRun(t), everything, everything)
	check(t, err)
	var out bytes.Buffer
	check(t, sheet.WriteCSV(&out))
	if text := out.String(); strings.Contains(text, ",=") || strings.Contains(text, ",+") || !strings.Contains(text, ",'=1+1") {
		t.Errorf("the sheet is\n%s", text)
	}
}
