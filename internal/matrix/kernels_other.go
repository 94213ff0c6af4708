//go:build !amd64

package matrix

func supported() []kernelSet { return []kernelSet{portable} }
