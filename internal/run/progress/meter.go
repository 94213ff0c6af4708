package progress

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/emend-nlp/emend/internal/core/terminal"
)

// logEvery spaces the progress lines when they go to a file, where they pile up.
const logEvery = 10 * time.Second

// Meter shows a run's progress: on a terminal as one line that changes, and elsewhere as a line now and then.
type Meter struct {
	out      io.Writer
	terminal bool

	mu             sync.Mutex
	sum            Progress
	resumedBytes   int64
	started, shown time.Time
	width          int
}

// NewMeter returns a meter that writes to out.
func NewMeter(out io.Writer) *Meter {
	return &Meter{out: out, terminal: terminal.Is(out), started: time.Now(), shown: time.Now()}
}

// Add takes a report, from any goroutine.
func (m *Meter) Add(p Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.sum.TotalBytes += p.TotalBytes
	m.sum.Bytes += p.Bytes
	m.sum.Documents += p.Documents
	m.sum.Tokens += p.Tokens
	m.sum.Annotated += p.Annotated
	switch {
	case p.Resumed:
		if !m.sum.Resumed {
			m.erase()
			fmt.Fprintln(m.out, "Resuming: the parts that an earlier run finished are kept.")
		}
		m.sum.Resumed, m.resumedBytes, m.started = true, m.resumedBytes+p.Bytes, time.Now()
	case p.TotalBytes > 0:
		m.started = time.Now()
	case m.terminal:
		line := m.line()
		fmt.Fprintf(m.out, "\r%-*s", m.width, line)
		m.width = len(line)
	case time.Since(m.shown) >= logEvery:
		m.shown = time.Now()
		fmt.Fprintln(m.out, m.line())
	}
}

func (m *Meter) line() string {
	percent := 100 * m.sum.Bytes / max(1, m.sum.TotalBytes)
	line := fmt.Sprintf("%3d%%  %s, %s", percent, count(m.sum.Documents, "essay"), count(m.sum.Tokens, "token"))
	if done, left := m.sum.Bytes-m.resumedBytes, m.sum.TotalBytes-m.sum.Bytes; done > 0 && left > 0 {
		wait := time.Duration(float64(time.Since(m.started)) * float64(left) / float64(done))
		line += fmt.Sprintf(", about %v left", max(time.Second, wait.Round(time.Second)))
	}
	return line
}

// Annotated returns the number of documents that went through the model in this process.
func (m *Meter) Annotated() int64 {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.sum.Annotated
}

// Clear takes the progress line off a terminal.
func (m *Meter) Clear() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.erase()
}

func (m *Meter) erase() {
	if m.width > 0 {
		fmt.Fprintf(m.out, "\r%*s\r", m.width, "")
		m.width = 0
	}
}
