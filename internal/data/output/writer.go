package output

import (
	"context"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/schemas"
)

// PartBytes is how much input text goes into one part: enough for files of a useful size,
// and little enough to annotate in seconds and to hold in memory.
const PartBytes = 512 << 10

// Writer writes a whole folder from one goroutine, outside any pipeline.
type Writer struct {
	claim    *Claim
	manifest Manifest
	receipts []Receipt
	part     *Part
	bytes    int
}

// Create starts a folder. The manifest's versions and counts are set by the writer, except for the counts
// that rows do not show (foreign documents and skipped files), which are kept. The caller must Close it.
func Create(ctx context.Context, dir string, manifest Manifest, overwrite bool) (*Writer, error) {
	claim, err := Take(ctx, dir, storage.LockOptions{})
	if err != nil {
		return nil, err
	}
	given := manifest.Counts
	manifest.Parts, manifest.Checksums = 0, nil
	manifest.Counts = Counts{
		ForeignDocuments: given.ForeignDocuments, Notes: given.Notes,
		SkippedFiles: given.SkippedFiles, SkippedExamples: given.SkippedExamples,
	}
	switch err = claim.CheckRoom(overwrite); {
	case err != nil:
	case !overwrite && (claim.Done != nil || claim.HasParts()):
		err = usererr.Errorf("the output folder %s already holds results; choose another folder, "+
			"or add --overwrite to replace them", dir)
	default:
		err = claim.Start(ctx, manifest, nil, false)
	}
	if err != nil {
		claim.Release(ctx)
		return nil, err
	}
	return &Writer{claim: claim, manifest: manifest, part: NewPart()}, nil
}

// Add appends a document.
func (w *Writer) Add(ctx context.Context, document *Document) error {
	if err := w.makeRoom(ctx, len(document.Text)); err != nil {
		return err
	}
	w.part.Add(document)
	return nil
}

// Reject appends a rejected record.
func (w *Writer) Reject(ctx context.Context, reject schemas.Reject) error {
	if err := w.makeRoom(ctx, len(reject.Record)); err != nil {
		return err
	}
	w.part.Reject(reject)
	return nil
}

func (w *Writer) makeRoom(ctx context.Context, bytes int) (err error) {
	if w.bytes >= PartBytes {
		err = w.savePart(ctx)
	}
	w.bytes += bytes
	return err
}

func (w *Writer) savePart(ctx context.Context) error {
	receipt, err := w.part.Save(ctx, w.claim.dir, len(w.receipts), w.claim.Done != nil)
	if err != nil {
		return err
	}
	w.receipts = append(w.receipts, receipt)
	w.manifest.Counts.Add(w.part.Counts)
	w.part, w.bytes = NewPart(), 0
	return nil
}

// Commit writes the last part and the manifest.
func (w *Writer) Commit(ctx context.Context) error {
	if err := w.savePart(ctx); err != nil {
		return err
	}
	return Finish(ctx, w.claim.dir, w.manifest, nil, w.receipts)
}

// Close unlocks the folder. Without a Commit before it, it also removes what was written.
func (w *Writer) Close(ctx context.Context) {
	ctx = context.WithoutCancel(ctx)
	_ = w.claim.Abandon(ctx)
	w.claim.Release(ctx)
}
