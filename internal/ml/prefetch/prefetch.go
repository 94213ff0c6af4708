// Package prefetch asks the processor for memory that will soon be read. A model's large tables are read at
// random, and waiting for one place after another takes ten times as long as asking for them all first.
package prefetch

import "unsafe"

// One starts to bring a value into the cache, and does not wait for it.
func One[T any](value *T) { lines(unsafe.Pointer(value), unsafe.Pointer(value), unsafe.Pointer(value)) }

// Three is One for three values, at the cost of one call.
func Three[T any](a, b, c *T) { lines(unsafe.Pointer(a), unsafe.Pointer(b), unsafe.Pointer(c)) }
