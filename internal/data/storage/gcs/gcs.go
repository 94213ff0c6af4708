// Package gcs adds gs:// paths to the storage package. It makes no client, and so no request, until one is used.
package gcs

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"strings"
	"sync"
	"time"

	cloud "cloud.google.com/go/storage"
	"github.com/googleapis/gax-go/v2"
	"google.golang.org/api/googleapi"
	"google.golang.org/api/iterator"
	"google.golang.org/api/option"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/storage"
)

const (
	prefix = "gs://"
	// maxAttempts rides out about half a minute of 429 and 5xx replies.
	maxAttempts = 12
)

var backoff = gax.Backoff{Initial: 100 * time.Millisecond, Max: 15 * time.Second, Multiplier: 2}

// Register makes gs:// paths work. endpoint returns the address of the service, or "" for the usual one.
func Register(endpoint func() string) {
	storage.Register("gs", &store{client: sync.OnceValues(func() (*cloud.Client, error) { return newClient(endpoint()) })})
}

type store struct {
	client func() (*cloud.Client, error)
}

func newClient(endpoint string) (*cloud.Client, error) {
	options := []option.ClientOption{option.WithScopes(cloud.ScopeReadWrite)}
	if endpoint != "" {
		options = append(options, option.WithEndpoint(endpoint))
	}
	client, err := cloud.NewClient(context.Background(), options...)
	if err != nil {
		return nil, fmt.Errorf("cannot sign in to Cloud Storage; run `gcloud auth application-default login`: %w", err)
	}
	// By default the client retries only writes that have a precondition. Ours are all safe to repeat.
	client.SetRetry(cloud.WithPolicy(cloud.RetryAlways), cloud.WithMaxAttempts(maxAttempts), cloud.WithBackoff(backoff))
	return client, nil
}

// split divides a path by hand: names may hold ?, # and %, which a URL parser would misread.
func split(path string) (bucket, name string) {
	bucket, name, _ = strings.Cut(strings.TrimPrefix(path, prefix), "/")
	return bucket, name
}

func (s *store) bucket(path string) (*cloud.BucketHandle, string, error) {
	bucket, name := split(path)
	if bucket == "" {
		return nil, "", usererr.Errorf("%s names no bucket; write gs://BUCKET/NAME", path)
	}
	client, err := s.client()
	if err != nil {
		return nil, "", err
	}
	return client.Bucket(bucket), name, nil
}

func (s *store) object(path string) (*cloud.ObjectHandle, error) {
	bucket, name, err := s.bucket(path)
	if err != nil {
		return nil, err
	}
	if name == "" || strings.HasSuffix(name, "/") {
		return nil, usererr.Errorf("%s is a folder; name a file", path)
	}
	return bucket.Object(name), nil
}

func (s *store) Stat(ctx context.Context, path string) (storage.Entry, error) {
	bucket, name, err := s.bucket(path)
	if err != nil {
		return storage.Entry{}, err
	}
	if name != "" && !strings.HasSuffix(name, "/") {
		attrs, err := bucket.Object(name).Attrs(ctx)
		if err == nil {
			return entryOf(path, attrs), nil
		} else if !errors.Is(err, cloud.ErrObjectNotExist) {
			return storage.Entry{}, explain(path, err)
		}
	}
	objects := bucket.Objects(ctx, folderQuery(name))
	objects.PageInfo().MaxSize = 1
	switch _, err := objects.Next(); {
	case err == nil, errors.Is(err, iterator.Done) && name == "":
		return storage.Entry{Path: path, IsDir: true}, nil
	case errors.Is(err, iterator.Done):
		return storage.Entry{}, explain(path, cloud.ErrObjectNotExist)
	default:
		return storage.Entry{}, explain(path, err)
	}
}

func folderQuery(name string) *cloud.Query {
	query := &cloud.Query{}
	if name = strings.TrimRight(name, "/"); name != "" {
		query.Prefix = name + "/"
	}
	_ = query.SetAttrSelection([]string{"Name", "Size", "CRC32C"}) // it fails only on an unknown name
	return query
}

func entryOf(path string, attrs *cloud.ObjectAttrs) storage.Entry {
	return storage.Entry{Path: path, Size: attrs.Size, Checksum: fmt.Sprintf("%08x", attrs.CRC32C)}
}

func (s *store) List(ctx context.Context, dir string) ([]storage.Entry, error) {
	bucket, name, err := s.bucket(dir)
	if err != nil {
		return nil, err
	}
	var entries []storage.Entry
	for objects := bucket.Objects(ctx, folderQuery(name)); ; {
		attrs, err := objects.Next()
		if errors.Is(err, iterator.Done) {
			return entries, nil
		} else if err != nil {
			return nil, explain(dir, err)
		}
		if !strings.HasSuffix(attrs.Name, "/") { // the console's stand-in for an empty folder
			entries = append(entries, entryOf(prefix+bucket.BucketName()+"/"+attrs.Name, attrs))
		}
	}
}

func (s *store) Remove(ctx context.Context, path string) error {
	object, err := s.object(path)
	if err != nil {
		return err
	}
	if err := object.Delete(ctx); !errors.Is(err, cloud.ErrObjectNotExist) {
		return explain(path, err)
	}
	return nil
}

func (s *store) Move(ctx context.Context, from, to string) error {
	source, err := s.object(from)
	if err != nil {
		return err
	}
	target, err := s.object(to)
	if err != nil {
		return err
	}
	if _, err := target.CopierFrom(source).Run(ctx); status(err) == http.StatusNotFound {
		return explain(from, cloud.ErrObjectNotExist)
	} else if err != nil {
		return explain(from, err)
	}
	return s.Remove(ctx, from)
}

func status(err error) int {
	if reply, ok := errors.AsType[*googleapi.Error](err); ok {
		return reply.Code
	}
	return 0
}

// explain turns the client's error into one that names the path and the cure.
func explain(path string, err error) error {
	bucket, _ := split(path)
	switch code := status(err); {
	case err == nil:
		return nil
	case errors.Is(err, cloud.ErrObjectNotExist):
		return fmt.Errorf("%s: %w", path, fs.ErrNotExist)
	case errors.Is(err, cloud.ErrBucketNotExist), code == http.StatusNotFound:
		return usererr.Errorf("%s: the bucket %s does not exist; check its name, or create it", path, bucket)
	case code == http.StatusUnauthorized, code == http.StatusForbidden:
		return fmt.Errorf("%s: %w (%d); sign in with `gcloud auth application-default login`, as an account "+
			"that has roles/storage.objectViewer on the bucket to read, or roles/storage.objectUser to write", path,
			fs.ErrPermission, code)
	case code == http.StatusTooManyRequests, code >= http.StatusInternalServerError:
		return fmt.Errorf("%s: Cloud Storage kept answering %d %s; try again later", path, code, http.StatusText(code))
	}
	return fmt.Errorf("%s: %w", path, err)
}
