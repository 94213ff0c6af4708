package pipelines

import (
	"cmp"
	"debug/elf"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"

	"github.com/emend-nlp/emend/internal/core/usererr"
)

// ServeIfWorker never returns if a runner started this program as a worker, and otherwise does nothing.
// Call it first in main: a worker is the submitting program itself, started with Beam's flags alone.
func ServeIfWorker() {
	args := os.Args[1:]
	if len(args) > 0 && strings.HasPrefix(args[0], "-") && slices.ContainsFunc(args, func(arg string) bool {
		return slices.Contains([]string{"--worker", "--worker=true", "-worker", "-worker=true"}, arg)
	}) {
		flag.Parse()
		beam.Init()
	}
}

// armSeries are Compute Engine's machine series with Arm processors.
var armSeries = []string{"t2a", "c4a", "n4a"}

// chooseWorkerBinary offers this program as the worker. Left alone, Beam would compile one, which needs the source and Go.
func chooseWorkerBinary(forDataflow bool) error {
	if *jobopts.WorkerBinary == "" {
		self, err := os.Executable()
		if err != nil {
			return fmt.Errorf("cannot find this program to send to the workers; give --worker_binary: %w", err)
		}
		*jobopts.WorkerBinary = self
	}
	path := *jobopts.WorkerBinary
	if _, err := os.Stat(path); err != nil {
		return usererr.Errorf("--worker_binary: %w", err)
	}
	if !forDataflow && !usesDocker() {
		return nil // the workers are the user's own, on any system
	}
	machine, arch := elf.EM_X86_64, "amd64"
	series, _, _ := strings.Cut(cmp.Or(beamFlag("worker_machine_type"), beamFlag("machine_type")), "-")
	if slices.Contains(armSeries, series) {
		machine, arch = elf.EM_AARCH64, "arm64"
	}
	if program, err := elf.Open(path); err == nil {
		defer func() { _ = program.Close() }()
		if !forDataflow || program.Machine == machine {
			return nil
		}
	}
	return usererr.Errorf("the workers run Linux on %s, and %s does not; build one that does with "+
		"`CGO_ENABLED=0 GOOS=linux GOARCH=%[1]s go build -o worker ./cmd/emend`, and give --worker_binary worker", arch, path)
}
