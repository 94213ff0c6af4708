package pipelines

import (
	"cmp"
	"crypto/rand"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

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
	flink    = "flink"
)

var runners = []string{direct, prism, dataflow, flink, "spark"}

// runner is a runner whose flags have been checked.
type runner struct {
	name string
	// jobName is set when the job's workers are elsewhere, so that it can outlive this process.
	jobName string
	dryRun  bool
}

// remoteJob describes a job that has a name.
func (r runner) remoteJob() string {
	if r.jobName == "" {
		return ""
	}
	return fmt.Sprintf("the %s job %s", r.name, r.jobName)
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
		r.jobName = cmp.Or(*jobopts.JobName, newJobName())
	}
	return r, chooseWorkerBinary(r.name == dataflow)
}

// newJobName has a random ending, since Dataflow refuses a name that a running job has.
func newJobName() string {
	return "emend-" + time.Now().UTC().Format("20060102-150405-") + strings.ToLower(rand.Text()[:8])
}

func usesDocker() bool {
	return *jobopts.EnvironmentType == "" || strings.EqualFold(*jobopts.EnvironmentType, "docker")
}

// checkPaths allows a local path only where the workers may have the same disk, and so the same path, as this process.
func checkPaths(params AnnotateParams, name string, remote bool) error {
	if slices.Contains(params.Read.Inputs, ingest.Stdin) {
		return usererr.Errorf("the workers of --runner %s cannot read standard input; "+
			"copy it to a file in a bucket, and give its gs:// path", name)
	}
	for _, path := range slices.Concat(params.Read.Inputs, []string{params.Output, params.Params.Model, params.Params.Encoder}) {
		switch {
		case !remote || path == "" || storage.IsRemote(path):
		case name == dataflow:
			return usererr.Errorf("%s is a local path, which the workers of --runner %s cannot reach; give a gs:// path",
				path, name)
		case usesDocker():
			return usererr.Errorf("%s is a local path, which the workers of --runner %s cannot reach from their containers; "+
				"give a gs:// path, or for a disk that they share, --environment_type PROCESS or EXTERNAL", path, name)
		case !filepath.IsAbs(path):
			return usererr.Errorf("%s is a local path, and the workers of --runner %s start in another folder; "+
				"give its whole path on a disk that they share, or a gs:// path", path, name)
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
	case !usesDocker():
		return usererr.Errorf("--runner dataflow runs its workers in containers; leave out --environment_type")
	}
	return nil
}

func beamFlag(name string) string { return flag.Lookup(name).Value.String() }
