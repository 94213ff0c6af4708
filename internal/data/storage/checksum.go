package storage

import (
	"context"
	"fmt"
	"hash/crc32"
	"io"
)

// castagnoli is the CRC that Cloud Storage lists.
var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Digest sums up the bytes that are written to it.
type Digest struct {
	Size int64
	crc  uint32
}

func (d *Digest) Write(data []byte) (int, error) {
	d.Size, d.crc = d.Size+int64(len(data)), crc32.Update(d.crc, castagnoli, data)
	return len(data), nil
}

// Checksum has the form of an Entry's.
func (d *Digest) Checksum() string { return fmt.Sprintf("%08x", d.crc) }

// Summed is Stat with a checksum, for which it reads the file if the store gives none.
func Summed(ctx context.Context, path string) (Entry, error) {
	entry, err := Stat(ctx, path)
	if err != nil || entry.Checksum != "" {
		return entry, err
	}
	file, err := Open(ctx, path)
	if err != nil {
		return Entry{}, err
	}
	defer func() { _ = file.Close() }()
	var digest Digest
	_, err = io.Copy(&digest, file)
	entry.Size, entry.Checksum = digest.Size, digest.Checksum()
	return entry, err
}
