package linear

// hashTemplates is hashTemplatesPortable in half of the instructions.
//
//go:noescape
func hashTemplates(features []uint32, templates []template, atoms *Atoms)
