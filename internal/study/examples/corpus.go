package examples

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/ingest"
)

const (
	// A plain text file above streamAbove bytes is read a paragraph at a time, and must be UTF-8.
	streamAbove       = 1 << 20
	maxParagraphBytes = 64 << 10
)

// splitter keeps titles with their names. A sentence cut at another abbreviation is only a poorer example.
var splitter = tokenize.Rules{
	Abbreviations: map[string]bool{"mr.": false, "mrs.": false, "ms.": false, "dr.": false, "st.": false},
}

// Corpus is a reference corpus of the user's choice.
type Corpus []find.File

// FindCorpus lists the files of a corpus, given as files, folders or globs.
func FindCorpus(ctx context.Context, paths []string) (Corpus, error) {
	files, err := find.Find(ctx, find.Query{Paths: paths})
	if err != nil {
		return nil, fmt.Errorf("--examples: %w", err)
	}
	return files, nil
}

// OfferCorpus offers every sentence of a corpus, in any format that emend can annotate.
func (f *Finder) OfferCorpus(ctx context.Context, c Corpus) error {
	for i := range c {
		file, read := &c[i], f.offerRecords
		if name := strings.ToLower(file.Path); strings.HasSuffix(name, ".txt.gz") || strings.HasSuffix(name, ".txt.zst") ||
			strings.HasSuffix(name, ".txt") && file.Size > streamAbove {
			read = f.offerParagraphs
		}
		if err := read(ctx, file); err != nil {
			return fmt.Errorf("--examples %s: %w", file.Path, err)
		}
	}
	return nil
}

func (f *Finder) offerRecords(ctx context.Context, file *find.File) error {
	records, firstReject := 0, ""
	open := func() (io.ReadCloser, error) { return file.Open(ctx) }
	source := ingest.File{Name: file.Path, Path: file.Name, Found: file.Found, Open: open}
	err := ingest.Read(source, &ingest.Options{}, func(item ingest.Item) error {
		if item.Reject != nil && firstReject == "" {
			firstReject = item.Reject.Reason
		}
		if item.Record != nil {
			records++
			f.offerText(item.Record.Text)
		}
		return ctx.Err()
	})
	if err == nil && records == 0 && firstReject != "" && !file.Found {
		return usererr.Errorf("it gives no sentences: %s", firstReject)
	}
	return err
}

func (f *Finder) offerParagraphs(ctx context.Context, file *find.File) error {
	opened, err := file.Open(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = opened.Close() }()
	var content io.Reader = opened
	switch strings.ToLower(path.Ext(file.Path)) {
	case ".gz":
		if content, err = gzip.NewReader(opened); err != nil {
			return err
		}
	case ".zst":
		decoder, err := zstd.NewReader(opened)
		if err != nil {
			return err
		}
		defer decoder.Close()
		content = decoder
	}
	lines := bufio.NewReaderSize(content, maxParagraphBytes)
	var paragraph []byte
	for ctx.Err() == nil {
		line, _, err := lines.ReadLine()
		if paragraph = append(append(paragraph, line...), '\n'); len(line) == 0 || len(paragraph) > maxParagraphBytes {
			f.offerText(strings.ToValidUTF8(string(paragraph), "\uFFFD"))
			paragraph = paragraph[:0]
		}
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (f *Finder) offerText(text string) {
	sentences := splitter.Split(text)
	for i := range sentences {
		f.Offer(sentences[i].Span().In(text))
	}
}
