// Package emend holds the terms of the program. The Go API is in annotator, pipelines, transforms and schemas.
package emend

import _ "embed"

// The files that must go with every copy of the program.
var (
	// Notice has the terms of the built-in models, and the notices of their data.
	//
	//go:embed NOTICE
	Notice string
	// License is the licence of the code.
	//
	//go:embed LICENSE
	License string
	// LibraryNotices has the licences of the Go libraries that the program links.
	//
	//go:embed NOTICE-libraries
	LibraryNotices string
)
