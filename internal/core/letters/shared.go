package letters

// SharedStart returns how many bytes two words have in common at their start.
func SharedStart(a, b string) (size int) {
	for size < min(len(a), len(b)) && a[size] == b[size] {
		size++
	}
	return size
}
