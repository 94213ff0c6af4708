// Package nlp has no code. Its folder holds analysis and correction that know no language.
package nlp
