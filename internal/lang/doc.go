// Package lang has no code. Its folder holds a folder for each language, and the engine that chooses among them.
package lang
