// Package data has no code. Its folder holds files: essays in, tables out, and gold and training corpora.
package data
