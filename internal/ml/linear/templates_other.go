//go:build !amd64

package linear

func hashTemplates(features []uint32, templates []template, atoms *Atoms) {
	hashTemplatesPortable(features, templates, atoms)
}
