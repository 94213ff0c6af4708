package pipelines

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"sync/atomic"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"google.golang.org/api/googleapi"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/emend-nlp/emend/internal/core/usererr"
)

// run executes the pipeline. goesOn is true when a remote job may still be running.
func (r runner) run(ctx context.Context, pipeline *beam.Pipeline, messages io.Writer) (goesOn bool, err error) {
	remote, watch := r.jobName != "" && !r.dryRun, &logger{out: messages, runner: r}
	if messages != nil || remote {
		log.SetLogger(watch)
	}
	if messages != nil {
		slog.SetDefault(slog.New(slog.DiscardHandler)) // Prism's chatter; its failures come back as errors
	}
	if r.name == prism && *jobopts.Endpoint == "" {
		// Prism notes its own server in the flags, where the next run would take it for a remote one.
		defer func(environment string) { *jobopts.Endpoint, *jobopts.EnvironmentType = "", environment }(*jobopts.EnvironmentType)
	}
	if r.jobName != "" {
		defer func(given string) { *jobopts.JobName = given }(*jobopts.JobName) // the next run needs a name of its own
		*jobopts.JobName = r.jobName
	}
	done := make(chan error, 1)
	go func() {
		_, err := beam.Run(ctx, r.name, pipeline)
		done <- err
	}()
	cancelled := ctx.Done()
	if r.name == direct {
		cancelled = nil // it stops promptly, where Dataflow's wait ignores the context
	}
	select {
	case <-cancelled:
		return remote, context.Cause(ctx)
	case err = <-done:
	}
	if err != nil && ctx.Err() != nil {
		return remote, context.Cause(ctx) // a step's own error, without Beam's wrapping
	}
	if remote {
		goesOn, err = r.outcome(jobStage(watch.stage.Load()), err)
	}
	if err == nil {
		return goesOn, nil
	}
	if step := stepFailed.FindStringSubmatch(err.Error()); step != nil {
		return goesOn, fmt.Errorf("--runner %s: the job failed: %s", r.name, step[1])
	}
	return goesOn, fmt.Errorf("--runner %s: %w", r.name, err)
}

// stepFailed finds a step's own error at the end of a worker's account of its plan.
var stepFailed = regexp.MustCompile(`DoFn\[[^\n]*\] failed:\n([^\n]+)`)

// jobStage is how far a remote job is known to have got. Beam's result does not say: it has no job id after a lost
// connection, and no error after a job server has hung up or a job's name was taken. So we follow Beam's log.
type jobStage int32

const (
	preparing jobStage = iota
	submitting
	submitted
	ended
	nameTaken
)

var stageNews = map[jobStage]*regexp.Regexp{
	submitting: regexp.MustCompile(`^Staged (binary artifact|model pipeline)`),
	submitted:  regexp.MustCompile(`^Submitted job: `),
	ended:      regexp.MustCompile(`^Job\[.*\] state: (DONE|CANCELLED|FAILED)$|^Job \S+ (succeeded!|cancelled|drained)$`),
	nameTaken:  regexp.MustCompile(`^Unable to submit job because job with same name`),
}

// jobFailed matches how Beam says that a job has failed, and not merely our contact with it.
var jobFailed = regexp.MustCompile(`(?i)\bjob \S+ failed`)

func (r runner) outcome(stage jobStage, err error) (goesOn bool, _ error) {
	reply, replied := errors.AsType[*googleapi.Error](err)
	_, unanswered := errors.AsType[*url.Error](err)
	switch {
	case stage == nameTaken, replied && reply.Code == http.StatusConflict:
		return false, usererr.Errorf("a job called %s is already running, so this one was not submitted; "+
			"give another --job_name, or none", r.jobName)
	case stage == submitting: // the request may have arrived, and only its answer been lost
		return unanswered || replied && reply.Code >= http.StatusInternalServerError || status.Code(err) == codes.Unavailable, err
	case stage != submitted:
		return false, err
	case err == nil && !*jobopts.Async:
		return true, errors.New("the job server hung up")
	}
	return err == nil || !jobFailed.MatchString(err.Error()), err
}

// maxMessageBytes leaves out the dumps of the whole pipeline that Beam logs as information.
const maxMessageBytes = 400

// chatter is news that means nothing to a user. STOPPED is the state of a job that has yet to start.
var chatter = regexp.MustCompile(`^(No environment|Prepared job|Staged binary)|state: STOPPED$`)

// logger passes on what a user needs of Beam's log: news of a remote job, and warnings.
type logger struct {
	// out is nil for a caller that keeps Beam's own way of logging.
	out    io.Writer
	runner runner
	stage  atomic.Int32
}

func (l *logger) Log(ctx context.Context, severity log.Severity, depth int, message string) {
	for stage, news := range stageNews {
		if int32(stage) > l.stage.Load() && news.MatchString(message) {
			l.stage.Store(int32(stage))
		}
	}
	if l.out == nil {
		new(log.Structural).Log(ctx, severity, depth, message)
		return
	}
	news := severity == log.SevInfo && l.runner.jobName != "" && !chatter.MatchString(message) &&
		(len(message) <= maxMessageBytes || l.runner.dryRun && strings.HasPrefix(message, "{"))
	if news || severity >= log.SevWarn && !stepFailed.MatchString(message) { // that one comes back as the job's error
		fmt.Fprintln(l.out, message)
	}
}
