// Command pass lets the built-in English encoder read some essays once, and does nothing else, so that this can be timed.
// It takes a file with one essay on each line, and prints the number of places that were read.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/wording"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
	"github.com/emend-nlp/emend/models"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: pass FILE")
	}
	adapter, err := encoder.LoadAdapter(models.Folder("en"))
	if err != nil {
		log.Fatal(err)
	}
	model, err := adapter.Load(context.Background(), "en", encoder.Source{})
	if err != nil {
		log.Fatal(err)
	}
	places, err := read(model, os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(places)
}

func read(model *encoder.Model, file string) (places int, err error) {
	err = recipe.Lines(file, func(text string) error {
		var sentences [][]string
		for _, sentence := range orthography.Rules.Split(text) {
			words := make([]essay.Word, len(sentence.Tokens))
			for i, token := range sentence.Tokens {
				words[i].Norm = token.In(text)
			}
			sentences = append(sentences, wording.Sentence(words))
		}
		for _, reading := range model.Read(sentences, false) {
			places += len(reading.Places)
		}
		return nil
	})
	return places, err
}
