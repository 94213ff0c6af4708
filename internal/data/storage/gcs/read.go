package gcs

import (
	"context"
	"errors"
	"io"
	"sync"

	cloud "cloud.google.com/go/storage"

	"github.com/emend-nlp/emend/internal/data/storage"
)

// blockSize is how much one ranged request fetches. Archive readers ask for a few kilobytes at a time.
const blockSize = 2 << 20

func (s *store) Open(ctx context.Context, path string) (storage.File, error) {
	object, err := s.object(path)
	if err != nil {
		return nil, err
	}
	stream, err := object.NewReader(ctx)
	if err != nil {
		return nil, explain(path, err)
	}
	if generation := stream.Attrs.Generation; generation != 0 {
		object = object.Generation(generation) // so that all ranges come from one version
	}
	f := &file{ctx: ctx, path: path, object: object, stream: stream}
	if !stream.Attrs.Decompressed {
		f.size = max(0, stream.Attrs.Size)
	}
	return f, nil
}

// file reads in order through one request, which the client checks and reopens if it breaks, and out of order by ranges.
type file struct {
	ctx            context.Context
	path           string
	object         *cloud.ObjectHandle
	stream         *cloud.Reader
	size           int64
	offset, passed int64

	mu         sync.Mutex
	block      []byte
	blockStart int64
}

func (f *file) Size() int64  { return f.size }
func (f *file) Close() error { return f.stream.Close() }

func (f *file) Read(p []byte) (n int, err error) {
	if f.offset != f.passed {
		n, err = f.ReadAt(p, f.offset)
		f.offset += int64(n)
		return n, err
	}
	n, err = f.stream.Read(p)
	f.offset, f.passed = f.offset+int64(n), f.passed+int64(n)
	if errors.Is(err, io.EOF) {
		return n, io.EOF
	}
	return n, explain(f.path, err)
}

func (f *file) Seek(offset int64, whence int) (int64, error) {
	switch whence {
	case io.SeekCurrent:
		offset += f.offset
	case io.SeekEnd:
		offset += f.size
	}
	if offset < 0 {
		return 0, explain(f.path, errors.New("seek before the start"))
	}
	f.offset = offset
	return offset, nil
}

func (f *file) ReadAt(p []byte, offset int64) (n int, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for n < len(p) {
		at := offset + int64(n)
		if at >= f.size || at < 0 {
			return n, io.EOF
		}
		if at < f.blockStart || at >= f.blockStart+int64(len(f.block)) {
			if err := f.fetch(at); err != nil {
				return n, explain(f.path, err)
			}
		}
		n += copy(p[n:], f.block[at-f.blockStart:])
	}
	return n, nil
}

func (f *file) fetch(start int64) error {
	block := make([]byte, min(blockSize, f.size-start))
	reader, err := f.object.NewRangeReader(f.ctx, start, int64(len(block)))
	if err != nil {
		return err
	}
	defer func() { _ = reader.Close() }()
	if _, err := io.ReadFull(reader, block); err != nil {
		return err
	}
	f.block, f.blockStart = block, start
	return nil
}
