package annotator_test

import (
	"context"
	"fmt"
	"log"

	"github.com/emend-nlp/emend/annotator"
)

func Example() {
	english, err := annotator.New(context.Background(), annotator.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := english.Annotate("She go to the libary every day.")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.CorrectedText)
	for _, token := range result.Tokens {
		if token.ErrorType != "" {
			fmt.Println(token.Form, token.Lemma, token.UPOS, token.ErrorType)
		}
	}
	// Output:
	// She goes to the library every day.
	// go go VERB R:VERB:SVA
	// libary library NOUN R:SPELL
}
