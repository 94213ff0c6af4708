package output

import (
	"context"
	"encoding/binary"
	"slices"
)

// Held is a folder's finished results, as a later run with the same model and options draws on them.
type Held struct {
	folder   *Folder
	receipts []Receipt
	damaged  []int
	places   map[uint64]Place
}

// Place is where a held document is. Both numbers count from 0.
type Place struct {
	Part, Row int
	Foreign   bool
}

// OpenHeld indexes a finished folder, but for its damaged parts, which are in order.
func OpenHeld(ctx context.Context, dir string, damaged []int) (*Held, error) {
	folder, err := Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	ledger, err := ReadLedger(ctx, dir, true)
	if err != nil {
		return nil, err
	}
	h := &Held{folder: folder, receipts: ledger.Receipts, damaged: damaged, places: map[uint64]Place{}}
	for part := range slices.Backward(h.receipts) { // the first of several copies wins
		if receipt := h.Receipt(part); receipt != nil {
			for row, key := range Hashes(receipt.Keys) {
				_, foreign := slices.BinarySearch(receipt.Foreign, row)
				h.places[key] = Place{Part: part, Row: row, Foreign: foreign}
			}
		}
	}
	return h, nil
}

// Hashes unpacks a receipt's Fingerprints or Keys.
func Hashes(packed []byte) []uint64 {
	hashes := make([]uint64, len(packed)/fingerprintBytes)
	for i := range hashes {
		hashes[i] = binary.BigEndian.Uint64(packed[i*fingerprintBytes:])
	}
	return hashes
}

// Receipt returns a copy of a part's receipt, or nil if there is no such part or it is damaged.
func (h *Held) Receipt(part int) *Receipt {
	if _, damaged := slices.BinarySearch(h.damaged, part); damaged || part >= len(h.receipts) {
		return nil
	}
	return new(h.receipts[part])
}

// Find looks a document up by its key.
func (h *Held) Find(key uint64) (Place, bool) {
	place, found := h.places[key]
	return place, found
}

// Part reads the documents of one part.
func (h *Held) Part(ctx context.Context, part int) ([]*Document, error) {
	return h.folder.readDocuments(ctx, part, true)
}
