// Package ml has no code. Its folder holds models and arithmetic that know no text.
package ml
