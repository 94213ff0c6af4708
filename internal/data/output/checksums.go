package output

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/emend-nlp/emend/internal/data/storage"
)

// Checksums maps a part file's name inside its folder to its size and CRC-32C, as in "5012:89abcdef".
type Checksums map[string]string

func stateOf(size int64, checksum string) string { return fmt.Sprintf("%d:%s", size, checksum) }

func stateOfData(data []byte) string {
	var digest storage.Digest
	_, _ = digest.Write(data) // it never fails
	return stateOf(digest.Size, digest.Checksum())
}

// damaged returns, in order, the names of the files in dir that are missing or not as they were written.
func (c Checksums) damaged(ctx context.Context, dir string) ([]string, error) {
	names := slices.Sorted(maps.Keys(c))
	checking, ctx := errgroup.WithContext(ctx)
	checking.SetLimit(parallelRequests)
	for i, name := range names {
		checking.Go(func() error {
			entry, err := storage.Summed(ctx, storage.Join(dir, name))
			if errors.Is(err, fs.ErrNotExist) {
				return nil
			} else if err == nil && stateOf(entry.Size, entry.Checksum) == c[name] {
				names[i] = ""
			}
			return err
		})
	}
	err := checking.Wait()
	return slices.DeleteFunc(names, func(name string) bool { return name == "" }), err
}

// Damage returns the part files that are missing or not as they were written, and the numbers of their parts.
// It finds nothing in format 1, which has no checksums.
func (f *Folder) Damage(ctx context.Context) (names []string, parts []int, err error) {
	names, err = f.Manifest.Checksums.damaged(ctx, f.Dir)
	for _, name := range names {
		parts = append(parts, numberIn(partName, name))
	}
	slices.Sort(parts)
	return names, slices.Compact(parts), err
}
