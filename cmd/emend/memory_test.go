//go:build cloud

package main

import (
	"strings"
	"syscall"
	"testing"
)

// peakMB is the most memory that a process that has ended held.
func (p *process) peakMB() int64 { return p.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10 }

// This test is among the cloud ones because it takes most of a minute.
func TestCloudStepHugeEssayFitsInAGigabyte(t *testing.T) {
	t.Chdir(t.TempDir())
	const paragraph = "My sister goes to the libary every day. We were very happy because the train came.\n\n"
	const copies, limitMB = 9_000_000 / len(paragraph), 1000
	writeFile(t, "huge.txt", strings.Repeat(paragraph, copies))
	for _, line := range []string{
		"annotate huge.txt -o out --correct spelling --no-parse", "export out --format jsonl -o /dev/null",
		"export out --format conllu -o /dev/null",
	} {
		if peak := emend(t, line).expect(t, 0).peakMB(); peak > limitMB {
			t.Errorf("%s took %d MB", line, peak)
		}
	}
	got := emend(t, "export out --format text --layer lemma").expect(t, 0).stdout.String()
	if strings.Count(got, "library") != copies {
		t.Errorf("%d of %d lemmas came back", strings.Count(got, "library"), copies)
	}
}
