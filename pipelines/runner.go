package pipelines

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/gcpopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"

	// Only the runners that we offer: beamx would link every runner and file system.
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // Prism opens a port
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/flink"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	_ "github.com/apache/beam/sdks/v2/go/pkg/beam/runners/spark"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/storage"
)

const (
	direct   = "direct"
	prism    = "prism"
	dataflow = "dataflow"
)

var runners = []string{direct, prism, dataflow, "flink", "spark"}

// runner is a runner whose flags have been checked.
type runner struct {
	name string
	// remoteJob describes the job when its workers are elsewhere, and so can outlive this process.
	remoteJob string
	dryRun    bool
}

// chooseRunner finds every mistake that it can before the output folder is touched.
func chooseRunner(params AnnotateParams) (runner, error) {
	// Beam's other SDKs call them DataflowRunner and so on.
	name := strings.TrimSuffix(strings.ToLower(cmp.Or(params.Runner, direct)), "runner")
	r := runner{name: name, dryRun: beamFlag("dry_run") == "true"}
	if !slices.Contains(runners, r.name) {
		return r, usererr.Errorf("--runner %s: choose one of %s", params.Runner, strings.Join(runners, ", "))
	}
	ownPrism := r.name == prism && *jobopts.Endpoint == ""
	inProcess := r.name == direct || r.name != dataflow && jobopts.IsLoopback() || ownPrism && *jobopts.EnvironmentType == ""
	remote := !inProcess && !ownPrism
	switch {
	case r.dryRun && r.name != dataflow:
		return r, usererr.Errorf("--dry_run needs --runner dataflow")
	case *jobopts.Async && !remote:
		return r, usererr.Errorf("--async needs a remote runner, as this job would end with this process; leave it out")
	case beamFlag("template_location") != "":
		return r, usererr.Errorf("--template_location: a job is tied to its inputs and output, so it cannot be a template; " +
			"leave it out")
	case inProcess:
		return r, r.checkFlags()
	}
	if err := checkPaths(params, r.name, remote); err != nil {
		return r, err
	}
	if err := r.checkFlags(); err != nil {
		return r, err
	}
	if remote {
		*jobopts.JobName = cmp.Or(*jobopts.JobName, "emend-"+time.Now().UTC().Format("20060102-150405"))
		r.remoteJob = fmt.Sprintf("the %s job %s", r.name, *jobopts.JobName)
	}
	return r, chooseWorkerBinary(r.name == dataflow)
}

func checkPaths(params AnnotateParams, name string, remote bool) error {
	if slices.Contains(params.Read.Inputs, ingest.Stdin) {
		return usererr.Errorf("the workers of --runner %s cannot read standard input; "+
			"copy it to a file in a bucket, and give its gs:// path", name)
	}
	for _, path := range slices.Concat(params.Read.Inputs, []string{params.Output, params.Params.Model}) {
		if remote && path != "" && !storage.IsRemote(path) {
			return usererr.Errorf("%s is a local path, which the workers of --runner %s cannot reach; give a gs:// path",
				path, name)
		}
	}
	return nil
}

func (r runner) checkFlags() error {
	switch {
	case r.name == direct || r.name == prism:
	case r.name != dataflow:
		if *jobopts.Endpoint == "" {
			return usererr.Errorf("--runner %s needs --endpoint HOST:PORT, the address of its Beam job server", r.name)
		}
	case *gcpopts.Project == "":
		return usererr.Errorf("--runner dataflow needs --project, the id of your Google Cloud project")
	case *gcpopts.Region == "" && os.Getenv("CLOUDSDK_COMPUTE_REGION") == "":
		return usererr.Errorf("--runner dataflow needs --region, such as europe-west1; choose the bucket's")
	case !strings.HasPrefix(beamFlag("staging_location"), "gs://"):
		return usererr.Errorf("--runner dataflow needs --staging_location gs://BUCKET/FOLDER, " +
			"where it can put the worker program")
	case *jobopts.EnvironmentType != "" && !strings.EqualFold(*jobopts.EnvironmentType, "docker"):
		return usererr.Errorf("--runner dataflow runs its workers in containers; leave out --environment_type")
	}
	return nil
}

func beamFlag(name string) string { return flag.Lookup(name).Value.String() }

// jobFailed matches how Beam says that a job has failed, and not merely our contact with it.
var jobFailed = regexp.MustCompile(`(?i)\bjob \S+ failed`)

// run executes the pipeline. goesOn is true when a remote job may still be running.
func (r runner) run(ctx context.Context, pipeline *beam.Pipeline, messages io.Writer) (goesOn bool, err error) {
	if messages != nil {
		log.SetLogger(logger{messages, r})
		slog.SetDefault(slog.New(slog.DiscardHandler)) // Prism's chatter; its failures come back as errors
	}
	if r.name == prism && *jobopts.Endpoint == "" {
		// Prism notes its own server in the flags, where the next run would take it for a remote one.
		defer func(environment string) { *jobopts.Endpoint, *jobopts.EnvironmentType = "", environment }(*jobopts.EnvironmentType)
	}
	type outcome struct {
		result beam.PipelineResult
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		result, err := beam.Run(ctx, r.name, pipeline)
		done <- outcome{result, err}
	}()
	remote, cancelled := r.remoteJob != "" && !r.dryRun, ctx.Done()
	if r.name == direct {
		cancelled = nil // it stops promptly, where Dataflow's wait ignores the context
	}
	select {
	case <-cancelled:
		return remote, context.Cause(ctx)
	case ended := <-done:
		if ended.err == nil {
			return remote && *jobopts.Async, nil
		}
		if ctx.Err() != nil {
			return remote, context.Cause(ctx) // a step's own error, without Beam's wrapping
		}
		submitted := ended.result != nil && ended.result.JobID() != ""
		return remote && submitted && !jobFailed.MatchString(ended.err.Error()), fmt.Errorf("--runner %s: %w", r.name, ended.err)
	}
}

// maxMessageBytes leaves out the dumps of the whole pipeline that Beam logs as information.
const maxMessageBytes = 400

// logger passes on what a user needs of Beam's log: news of a remote job, and warnings.
type logger struct {
	out    io.Writer
	runner runner
}

func (l logger) Log(_ context.Context, severity log.Severity, _ int, message string) {
	news := severity == log.SevInfo && l.runner.remoteJob != "" && !strings.HasPrefix(message, "No environment") &&
		(len(message) <= maxMessageBytes || l.runner.dryRun && strings.HasPrefix(message, "{"))
	if news || severity >= log.SevWarn {
		fmt.Fprintln(l.out, message)
	}
}
