// Package core has no code. Its folder holds the essay, and the small words that every package uses.
package core
