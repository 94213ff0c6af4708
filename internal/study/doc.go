// Package study has no code. Its folder holds what is done with a finished run.
package study
