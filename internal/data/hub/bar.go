package hub

import (
	"fmt"
	"io"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/emend-nlp/emend/internal/core/terminal"
)

const barCells = 20

// bar shows a download's progress: on a terminal as one line that changes, and elsewhere as a line for each fifth.
type bar struct {
	out      io.Writer
	size     int64
	terminal bool
	percent  int64 // as last shown
}

func newBar(out io.Writer, size int64) *bar {
	return &bar{out: out, size: max(size, 1), terminal: terminal.Is(out)}
}

func (b *bar) show(have int64) {
	step, end := int64(20), "\n"
	if b.terminal {
		step, end = 1, "  \r"
	}
	percent := min(100*have/b.size, 100)
	if percent/step == b.percent/step {
		return
	}
	b.percent = percent
	filled := strings.Repeat("=", int(percent)*barCells/100)
	fmt.Fprintf(b.out, "[%-*s] %3d%%  %s%s", barCells, filled, percent, humanize.Bytes(uint64(have)), end)
}

func (b *bar) close() {
	if b.terminal && b.percent > 0 {
		fmt.Fprintln(b.out)
	}
}
