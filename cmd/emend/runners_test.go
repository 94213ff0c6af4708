//go:build cloud

package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	fnpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/fnexecution_v1"
	pipepb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/pipeline_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	df "google.golang.org/api/dataflow/v1b3"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/emend-nlp/emend/internal/data/storage/gcs/gcstest"
	"github.com/emend-nlp/emend/internal/lang/english/englishtest"
)

// workerPool starts each worker as its own process, in an empty folder, with the flags that Beam's container gives.
type workerPool struct {
	fnpb.UnimplementedBeamFnExternalWorkerPoolServer
	t       *testing.T
	started atomic.Int32
	// gate holds workers back while it is locked.
	gate sync.Mutex
}

func startPool(t *testing.T) (pool *workerPool, flags string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	pool, server := &workerPool{t: t}, grpc.NewServer()
	fnpb.RegisterBeamFnExternalWorkerPoolServer(server, pool)
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(server.Stop)
	// These workers fetch no program, so a small file spares staging a large one.
	writeFile(t, "placeholder", "unused")
	return pool, " --environment_type external --worker_binary placeholder --environment_config " + listener.Addr().String()
}

func (p *workerPool) StartWorker(_ context.Context, r *fnpb.StartWorkerRequest) (*fnpb.StartWorkerResponse, error) {
	p.gate.Lock()
	defer p.gate.Unlock()
	worker := emend(p.t, fmt.Sprintf("--worker=true --id=%s --logging_endpoint=%s --control_endpoint=%s --semi_persist_dir=/tmp",
		r.GetWorkerId(), r.GetLoggingEndpoint().GetUrl(), r.GetControlEndpoint().GetUrl()))
	worker.Dir = p.t.TempDir()
	if err := worker.Start(); err != nil {
		return nil, err
	}
	p.t.Cleanup(worker.kill)
	p.started.Add(1)
	return &fnpb.StartWorkerResponse{}, nil
}

func (*workerPool) StopWorker(context.Context, *fnpb.StopWorkerRequest) (*fnpb.StopWorkerResponse, error) {
	return &fnpb.StopWorkerResponse{}, nil
}

func TestCloudPrismGivesTheSameRows(t *testing.T) {
	server := bucketWithEssays(t)
	emend(t, bucketJob+"direct").expect(t, 0)
	pool, external := startPool(t)
	for name, flags := range map[string]string{"apart": external, "within": ""} {
		emend(t, bucketJob+name+" --runner prism"+flags).expect(t, 0, "Annotated 91 essays")
		sameFiles(t, server.Objects(t, name+"/"), server.Objects(t, "direct/"))
	}
	if pool.started.Load() != 1 {
		t.Errorf("%d worker processes ran", pool.started.Load())
	}
	emend(t, "annotate gs://bucket/in/essays.csv -o wrong --runner prism --text-field absent").expect(t, 2, "--text-field")
}

func freePort(t *testing.T) int {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer func() { must(t, listener.Close()) }()
	return listener.Addr().(*net.TCPAddr).Port
}

// startPrism stands in for the job servers of Flink and Spark, which speak the same protocol.
func startPrism(t *testing.T) (flags string) {
	port := freePort(t)
	_, err := prism.CreateJobServer(t.Context(), prism.Options{Port: port})
	must(t, err)
	return fmt.Sprint(" --endpoint 127.0.0.1:", port)
}

func TestCloudPortableJobOutlivesItsSubmitter(t *testing.T) {
	server := bucketWithEssays(t)
	emend(t, bucketJob+"direct").expect(t, 0)
	pool, flags := startPool(t)
	flags += startPrism(t)

	emend(t, bucketJob+"spark --runner spark"+flags).expect(t, 0, "Annotated 91 essays")
	sameFiles(t, server.Objects(t, "spark/"), server.Objects(t, "direct/"))

	func() {
		pool.gate.Lock()
		defer pool.gate.Unlock()
		emend(t, bucketJob+"flink --runner flink --async"+flags).expect(t, 0, "submitted")
		emend(t, bucketJob+"flink").expect(t, 2, "in use by another run", "flink job")
	}()
	deadline := time.Now().Add(time.Minute)
	for server.Objects(t, "flink/")[".emend.lock"] != "" && time.Now().Before(deadline) {
		time.Sleep(100 * time.Millisecond)
	}
	sameFiles(t, server.Objects(t, "flink/"), server.Objects(t, "direct/"))
}

func TestCloudLostContactKeepsTheBucketLocked(t *testing.T) {
	bucketWithEssays(t)
	lost := &jobServer{ending: status.Error(codes.Unavailable, "connection reset")}
	flags := " --runner spark --environment_type EXTERNAL --worker_binary /bin/sh --endpoint " + lost.start(t)
	emend(t, bucketJob+"out"+flags).expect(t, 1, "connection reset", "may go on")
	emend(t, bucketJob+"out").expect(t, 2, "in use by another run", "spark job")
}

// takenName is the name of a job that is already running.
const takenName = "nightly"

// startDataflow stands in for the service. It runs nothing, and reports each job to be in the given state.
func startDataflow(t *testing.T, state string) (jobs chan *df.Job, flags string) {
	jobs = make(chan *df.Job, 10)
	const path = "/v1b3/projects/my-project/locations/europe-west1/jobs"
	routes := http.NewServeMux()
	routes.HandleFunc("POST "+path, func(w http.ResponseWriter, r *http.Request) {
		var job df.Job
		if err := json.NewDecoder(r.Body).Decode(&job); err != nil || r.Header.Get("Authorization") != "Bearer "+gcstest.Token {
			gcstest.Refuse(w, http.StatusBadRequest)
			return
		}
		if job.Name == takenName {
			gcstest.Refuse(w, http.StatusConflict)
			return
		}
		jobs <- &job
		fmt.Fprint(w, `{"id": "job-1"}`)
	})
	routes.HandleFunc("GET "+path, func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `{"jobs": [{"id": "job-0", "name": %q}]}`, takenName)
	})
	routes.HandleFunc("GET "+path+"/", func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `{"currentState": %q}`, state)
	})
	service := httptest.NewServer(routes)
	t.Cleanup(service.Close)
	return jobs, " --runner dataflow --project my-project --region europe-west1 " +
		"--staging_location gs://bucket/staging --dataflow_endpoint " + service.URL
}

func TestCloudDataflowSubmission(t *testing.T) {
	server := bucketWithEssays(t)
	jobs, flags := startDataflow(t, "JOB_STATE_RUNNING")
	t.Setenv("PATH", "") // no Go toolchain
	emend(t, bucketJob+"out --dry_run"+flags).expect(t, 0, "JOB_TYPE_BATCH")
	if len(jobs) > 0 || len(server.Objects(t, "out/")) > 0 {
		t.Fatal("the dry run did something")
	}
	emend(t, bucketJob+"out --worker_machine_type t2a-standard-4 --worker_binary /dev/null"+flags).expect(t, 2, "GOARCH=arm64")
	emend(t, bucketJob+"out --async --max_num_workers 9"+flags).expect(t, 0, "submitted", "job-1")

	job, objects := <-jobs, server.Objects(t, "")
	staged := func(url string) string { return objects[strings.TrimPrefix(url, "gs://bucket/")] }
	self, err := os.Executable()
	must(t, err)
	program, err := os.ReadFile(self)
	must(t, err)
	pool := job.Environment.WorkerPools[0]
	if job.Type != "JOB_TYPE_BATCH" || !strings.HasPrefix(job.Name, "emend-") || pool.AutoscalingSettings.MaxNumWorkers != 9 ||
		staged(pool.Packages[0].Location) != string(program) {
		t.Errorf("the job %+v, with the pool %+v, is wrong or its worker is not this program", job, pool)
	}
	var options struct{ Options struct{ PipelineURL string } }
	must(t, json.Unmarshal(job.Environment.SdkPipelineOptions, &options))
	var pipeline pipepb.Pipeline
	must(t, proto.Unmarshal([]byte(staged(options.Options.PipelineURL)), &pipeline))
	for _, want := range []string{
		"emend.Read", "emend.Tokenize", "emend.Lemmatize", "emend.DetectErrors", "emend.Infer", "emend.Write",
		"beam:transform:reshuffle:v1", "beam_go_sdk:", fmt.Sprintf("%x", sha256.Sum256(program)),
	} {
		if !strings.Contains(pipeline.String(), want) {
			t.Errorf("the staged pipeline lacks %s", want)
		}
	}

	emend(t, bucketJob+"out").expect(t, 2, "dataflow job "+job.Name, "--unlock")
	emend(t, bucketJob+"out --unlock").expect(t, 0, "Annotated 91 essays")
}

func TestCloudDataflowNameThatIsTakenIsNoSuccess(t *testing.T) {
	server := bucketWithEssays(t)
	_, flags := startDataflow(t, "JOB_STATE_RUNNING")
	for _, waiting := range []string{"", " --async"} {
		emend(t, bucketJob+"out --worker_binary /bin/sh --job_name "+takenName+flags+waiting).expect(t, 2, "another --job_name")
		if left := server.Objects(t, "out/"); len(left) > 0 {
			t.Errorf("it left %d objects", len(left))
		}
	}
}

func TestCloudLargeMetadataStaysOutOfTheJob(t *testing.T) {
	server := bucketWithEssays(t)
	var pupils strings.Builder
	pupils.WriteString("file,school\n")
	for i := range 20_000 {
		fmt.Fprintf(&pupils, "%d.txt,School number %[1]d of the northern district\n", i)
	}
	server.Put("pupils.csv", []byte(pupils.String()))
	_, flags := startDataflow(t, "JOB_STATE_RUNNING")
	emend(t, bucketJob+"sent --async --worker_binary /bin/sh"+flags).expect(t, 0, "submitted")
	staged := server.Objects(t, "staging/")
	for name, content := range staged {
		if len(content) > pupils.Len()/2 {
			t.Errorf("%s has %d bytes, and the metadata %d", name, len(content), pupils.Len())
		}
	}
	_, external := startPool(t)
	emend(t, bucketJob+"out --runner prism"+external).expect(t, 0)
	rows := emend(t, "export gs://bucket/out --format csv --table documents").expect(t, 0).stdout.String()
	if len(staged) < 2 || !strings.Contains(rows, "School number 29 of") {
		t.Errorf("%d files were staged, and the workers gave %s", len(staged), rows)
	}
}

const bestInBucket = " --quality best --model gs://bucket/model --encoder gs://bucket/encoder"

// bucketWithEncoder adds a tiny model of the best quality, and that quality's results in direct/.
// It counts the later loads of the encoder, which has neither a hub nor a cache.
func bucketWithEncoder(t *testing.T) (server *gcstest.Server, loads func() int) {
	model, _ := englishtest.BestModel(t)
	server = bucketWithEssays(t)
	encoder := strings.TrimSpace(emend(t, "download --model "+model).expect(t, 0).stdout.String())
	for folder, local := range map[string]string{"model/": model, "encoder/": encoder} {
		for name, content := range contents(t, local) {
			server.Put(folder+name, []byte(content))
		}
	}
	emend(t, bucketJob+"direct --quality best --model gs://bucket/model").expect(t, 0)

	t.Setenv("HF_HUB_OFFLINE", "1")
	t.Setenv("EMEND_CACHE", os.DevNull)
	var opened atomic.Int32
	server.SetFault(func(_ http.ResponseWriter, r *http.Request, _ http.Handler) bool {
		if strings.HasSuffix(r.URL.Path, "/bucket/encoder/model.safetensors") && r.Header.Get("Range") == "" {
			opened.Add(1)
		}
		return false
	})
	return server, func() int { return int(opened.Load()) / 2 } // for its checksum, and for its weights
}

func TestCloudBestQualityLoadsTheEncoderOnceOnAWorker(t *testing.T) {
	server, loads := bucketWithEncoder(t)
	flags := startPrism(t)
	_, external := startPool(t)
	emend(t, bucketJob+"workers --runner flink"+bestInBucket+flags+external).expect(t, 0)
	sameFiles(t, server.Objects(t, "workers/"), server.Objects(t, "direct/"))
	if loads() != 1 {
		t.Errorf("the encoder was loaded %d times", loads())
	}
}

func TestCloudDataflowJobThatStopsFreesItsFolder(t *testing.T) {
	server := bucketWithEssays(t)
	for state, message := range map[string]string{
		"JOB_STATE_FAILED": "job-1 failed", "JOB_STATE_CANCELLED": "without writing its manifest",
	} {
		_, flags := startDataflow(t, state)
		emend(t, bucketJob+"out --worker_binary /bin/sh"+flags).expect(t, 1, message)
		if left := server.Objects(t, "out/"); len(left) > 0 {
			t.Errorf("%s left %d objects", state, len(left))
		}
	}
}
