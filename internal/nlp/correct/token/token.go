// Package token names the ids that every language's vocabulary shares. Stored models depend on them.
package token

// The first ids stand for classes of words. Real words follow, the commonest first.
const (
	Boundary int32 = iota
	Unknown
	Name
	Number
	FirstWord
)

// Absent is the id of a word that a vocabulary lacks, and of no word at all.
const Absent int32 = -1
