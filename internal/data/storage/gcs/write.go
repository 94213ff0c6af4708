package gcs

import (
	"context"
	"hash/crc32"
	"sync/atomic"

	cloud "cloud.google.com/go/storage"

	"github.com/emend-nlp/emend/internal/data/storage"
)

// chunkSize is the most that one request uploads. A larger file goes up in several.
const chunkSize = 8 << 20

func (s *store) Create(ctx context.Context, path string) (storage.Writer, error) {
	object, err := s.object(path)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	return &upload{ctx: ctx, cancel: cancel, path: path, object: object}, nil
}

// upload holds a small file until Commit, and streams a large one. The service shows neither until it is complete.
type upload struct {
	ctx    context.Context
	cancel context.CancelFunc
	path   string
	object *cloud.ObjectHandle
	held   []byte
	stream *cloud.Writer
}

func (u *upload) Write(data []byte) (int, error) {
	if u.stream == nil {
		if len(u.held)+len(data) < chunkSize {
			u.held = append(u.held, data...)
			return len(data), nil
		}
		u.stream = newWriter(u.ctx, u.object)
		u.stream.ChunkSize = chunkSize
		if _, err := u.stream.Write(u.held); err != nil {
			return 0, explain(u.path, err)
		}
	}
	n, err := u.stream.Write(data)
	return n, explain(u.path, err)
}

func (u *upload) Commit() error {
	if u.stream != nil {
		return explain(u.path, u.stream.Close())
	}
	_, err := put(u.ctx, u.object, u.held)
	return explain(u.path, err)
}

func (u *upload) Discard() { u.cancel() }

// put uploads data in one request, and returns the object's generation. The service refuses it if the checksum differs.
func put(ctx context.Context, object *cloud.ObjectHandle, data []byte) (int64, error) {
	writer := newWriter(ctx, object)
	writer.ChunkSize = len(data) + 1 // the default buffer is 16 MiB, and with none the client cannot retry
	writer.CRC32C, writer.SendCRC32C = crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)), true
	_, _ = writer.Write(data) // Close reports the same error
	if err := writer.Close(); err != nil {
		return 0, err
	}
	return writer.Attrs().Generation, nil
}

// newWriter counts failures in a row itself: uploads ignore the client's limit on attempts, and would retry for ever.
func newWriter(ctx context.Context, object *cloud.ObjectHandle) *cloud.Writer {
	var failures atomic.Int32
	return object.Retryer(cloud.WithErrorFunc(func(err error) bool {
		if err == nil {
			failures.Store(0)
		}
		return cloud.ShouldRetry(err) && failures.Add(1) < maxAttempts
	})).NewWriter(ctx)
}
