//go:build !amd64 && !arm64

package matrix

func supported() []kernelSet { return []kernelSet{portable} }
