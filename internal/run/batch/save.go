package batch

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"reflect"

	"github.com/emend-nlp/emend/internal/data/output"
)

// keyBytes is the size of an essay's key. A copy is used only if its text is the essay's too.
const keyBytes = 8

// Seal sums up a batch that has been loaded and not yet annotated, so that the same work can be known again.
func (b *Batch) Seal() {
	whole, one := sha256.New(), sha256.New()
	for i := range b.Items {
		item := &b.Items[i]
		if item.Essay != nil {
			one.Reset()
			_ = json.NewEncoder(one).Encode(item.Essay) // plain data always encodes, and maps in order
			item.Key = one.Sum(nil)[:keyBytes]
		}
		_ = json.NewEncoder(whole).Encode([]any{item.Key, item.Document, item.Position, item.Reject, item.Remarks})
	}
	b.Input = hex.EncodeToString(whole.Sum(nil)[:16])
}

// Keep makes a sealed batch stand for the finished part that a receipt describes.
func (b *Batch) Keep(receipt *output.Receipt) {
	receipt.Last = b.Last
	b.Finished, b.Items = receipt, nil
}

// Borrow spares a sealed batch the annotation of the essays that the folder already holds.
func (b *Batch) Borrow(held *output.Held) {
	for i := range b.Items {
		if item := &b.Items[i]; item.Essay != nil {
			if place, found := held.Find(output.Hashes(item.Key)[0]); found {
				item.Held, item.Document.Text, item.Essay = &place, item.Essay.Text, nil
			}
		}
	}
}

// Destination says where a batch is saved.
type Destination struct {
	Dir    string
	Staged bool
	// Held is needed after Borrow.
	Held *output.Held
	// Shared is set when another step also reads the batch, which must then stay as it is.
	Shared bool
}

// Save writes the batch's part files and then its receipt.
func (b Batch) Save(ctx context.Context, to Destination) (output.Receipt, error) {
	if b.Finished != nil {
		return *b.Finished, nil
	}
	defer b.saveMemory()()
	copies, err := b.copies(ctx, to.Held)
	if err != nil {
		return output.Receipt{}, err
	}
	part := output.NewPart()
	var keys []byte
	var foreign []int
	rows := sink{copies: copies, reject: part.Reject, document: func(item *Item, d *output.Document) {
		if item.isForeign() {
			foreign = append(foreign, int(part.Counts.Documents))
		}
		part.Add(d)
		keys = append(keys, item.Key...)
	}}
	if !to.Shared {
		rows.tokens = part.AddTokens
	}
	unseen := b.rows(rows)
	receipt, err := part.Save(ctx, to.Dir, b.Number, to.Staged)
	receipt.Last, receipt.Input, receipt.Keys, receipt.Foreign = b.Last, b.Input, keys, foreign
	receipt.Counts.Add(unseen)
	// A part with no records gets no receipt, so that it is not work to be protected from the next run.
	if err != nil || receipt.Counts.Records == 0 {
		return receipt, err
	}
	return receipt, output.WriteReceipt(ctx, to.Dir, receipt)
}

// copies fetches the rows of the borrowed essays, reading each earlier part once.
func (b Batch) copies(ctx context.Context, held *output.Held) (map[*Item]*output.Document, error) {
	byPart, copies := map[int][]*Item{}, map[*Item]*output.Document{}
	for i := range b.Items {
		if item := &b.Items[i]; item.Held != nil {
			byPart[item.Held.Part] = append(byPart[item.Held.Part], item)
		}
	}
	for part, items := range byPart {
		documents, err := held.Part(ctx, part)
		if err != nil {
			return nil, err
		}
		for _, item := range items {
			if item.Held.Row >= len(documents) || documents[item.Held.Row].Text != item.Document.Text {
				return nil, fmt.Errorf("the output folder's record of %s is wrong; annotate again with --overwrite",
					item.Document.DocID)
			}
			copies[item] = item.copyOf(*documents[item.Held.Row])
		}
	}
	return copies, nil
}

// copyOf gives a held document the item's ids and metadata. It goes through the tables by reflection, so that it misses none.
func (item *Item) copyOf(d output.Document) *output.Document {
	own := &item.Document
	d.DocID, d.SourceID, d.Source, d.Metadata = own.DocID, own.SourceID, own.Source, own.Metadata
	for _, table := range reflect.ValueOf(&d).Elem().Fields() {
		if table.Kind() != reflect.Slice {
			continue
		}
		table.Set(reflect.AppendSlice(reflect.Zero(table.Type()), table))
		id, _ := table.Type().Elem().FieldByName("DocID")
		for i := range table.Len() {
			table.Index(i).FieldByIndex(id.Index).SetString(own.DocID)
		}
	}
	return &d
}
