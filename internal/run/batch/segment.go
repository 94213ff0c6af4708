package batch

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/storage"
)

// batchesPerSegment trades the short batch that ends each segment against how far the cutting spreads.
const batchesPerSegment = 16

// Segment is a run of consecutive files that one worker cuts into batches.
type Segment struct {
	Number int
	Files  []find.File
}

// Segments groups files by their listed size, for batches of about size bytes. There is always one.
func Segments(files []find.File, size int64) []Segment {
	var segments []Segment
	var filled int64
	first := 0
	for i := range files {
		if filled += (&Item{File: &files[i]}).size(); filled >= batchesPerSegment*size && i < len(files)-1 {
			segments = append(segments, Segment{Number: len(segments), Files: files[first : i+1]})
			first, filled = i+1, 0
		}
	}
	return append(segments, Segment{Number: len(segments), Files: files[first:]})
}

// Extent is how much a segment holds. All the extents together give each segment its place in the run.
type Extent struct{ Segment, Batches, Records int }

// Before adds up the extents before a segment's, and tells whether any comes after it. An extent may come twice.
func Before(extents []Extent, segment int) (sum Extent, more bool) {
	seen := map[int]bool{}
	for _, e := range extents {
		if more = more || e.Segment > segment; e.Segment < segment && !seen[e.Segment] {
			sum.Batches, sum.Records, seen[e.Segment] = sum.Batches+e.Batches, sum.Records+e.Records, true
		}
	}
	return sum, more
}

// Survey counts a segment's batches. It also reads the small files, to find one that needs a flag before any is annotated.
func (r *Reader) Survey(ctx context.Context, segment Segment, size int64) (Extent, error) {
	extent := Extent{Segment: segment.Number}
	err := r.Cut(ctx, segment.Files, size, func(b Batch) error {
		extent.Batches++
		b.Items = slices.DeleteFunc(b.Items, func(item Item) bool { return item.File == nil || !worthSurveying(item.File) })
		_, err := r.Load(ctx, b)
		return err
	})
	return extent, err
}

// worthSurveying spares the files that are slow to read and hardly ever need a flag.
func worthSurveying(file *find.File) bool {
	return !isDocument(file) && (!storage.IsRemote(file.Path) || !strings.EqualFold(path.Ext(file.Name), ".txt"))
}

func isDocument(file *find.File) bool {
	return slices.Contains([]string{".docx", ".odt"}, strings.ToLower(path.Ext(file.Name)))
}
