package lexicon

import (
	"slices"
	"strings"
)

var mandativeStems = strings.Fields("insist demand suggest recommend request requir propos essential imperative")

// IsMandative tells whether the that-clause of a word in small letters may have a subjunctive: "we insist that he go".
func IsMandative(word string) bool {
	return slices.ContainsFunc(mandativeStems, func(stem string) bool { return strings.HasPrefix(word, stem) })
}
