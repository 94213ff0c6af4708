package pipelines

import (
	"flag"
	"regexp"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/log"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/transforms"
)

// choose sets Beam's flags, written name=value, for one test. Choosing a runner contacts nothing.
func choose(t *testing.T, name, input, flags string) (runner, error) {
	t.Helper()
	t.Setenv("CLOUDSDK_COMPUTE_REGION", "")
	for setting := range strings.FieldsSeq("job_name=essays worker_binary= " + flags) {
		name, value, _ := strings.Cut(setting, "=")
		before := beamFlag(name)
		t.Cleanup(func() { _ = flag.Set(name, before) })
		if err := flag.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	return chooseRunner(AnnotateParams{Runner: name, Read: transforms.ReadParams{Inputs: []string{input}}, Output: "gs://b/out"})
}

func TestMistakesAboutTheRunnerAreFoundFirst(t *testing.T) {
	const cloud = "project=p region=r staging_location=gs://b/s "
	for want, c := range map[string]struct{ runner, input, flags string }{
		"choose one of":            {"hadoop", "a.csv", ""},
		"--dry_run needs":          {"", "a.csv", "dry_run=true"},
		"--async needs":            {"prism", "a.csv", "async=true"},
		"cannot be a template":     {"dataflow", "gs://b/in", "template_location=gs://b/t"},
		"standard input":           {"dataflow", "-", cloud},
		"a.csv is a local path":    {"dataflow", "a.csv", cloud},
		"from their containers":    {"flink", "/shared/in", "endpoint=localhost:1"},
		"give its whole path":      {"spark", "in", "endpoint=localhost:1 environment_type=PROCESS"},
		"needs --endpoint":         {"flink", "gs://b/in", ""},
		"needs --project":          {"dataflow", "gs://b/in", ""},
		"needs --region":           {"dataflow", "gs://b/in", "project=p"},
		"needs --staging_location": {"dataflow", "gs://b/in", "project=p region=r"},
		"run Linux on arm64":       {"dataflow", "gs://b/in", cloud + "worker_binary=runner.go machine_type=t2a-standard-1"},
	} {
		t.Run(want, func(t *testing.T) {
			if _, err := choose(t, c.runner, c.input, c.flags); !usererr.Is(err) || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestOnlyAJobWithWorkersElsewhereIsRemote(t *testing.T) {
	for flags, want := range map[string]runner{
		"environment_type=LOOPBACK": {name: "flink"},
		"environment_type=PROCESS":  {name: "flink", jobName: "essays"},
	} {
		t.Run(flags, func(t *testing.T) {
			if got, err := choose(t, "FlinkRunner", "gs://b/in", "endpoint=localhost:1 "+flags); err != nil || got != want {
				t.Errorf("got %+v, %v", got, err)
			}
		})
	}
}

func TestEachJobGetsANameOfItsOwn(t *testing.T) {
	const flags = "job_name= endpoint=localhost:1 environment_type=PROCESS"
	first, err := choose(t, "flink", "gs://b/in", flags)
	second, _ := chooseRunner(AnnotateParams{Runner: "flink", Output: "gs://b/out"})
	if err != nil || first.jobName == second.jobName || !regexp.MustCompile(`^emend-[-a-z0-9]+$`).MatchString(second.jobName) {
		t.Errorf("got %+v, %+v and %v", first, second, err)
	}
}

func TestLoggerKeepsNewsAndWarnings(t *testing.T) {
	var out strings.Builder
	local, remote := &logger{out: &out}, &logger{out: &out, runner: runner{jobName: "essays"}}
	local.Log(t.Context(), log.SevInfo, 0, "chatter")
	local.Log(t.Context(), log.SevWarn, 0, "warning")
	remote.Log(t.Context(), log.SevInfo, 0, "submitted")
	remote.Log(t.Context(), log.SevInfo, 0, strings.Repeat("x", maxMessageBytes+1))
	if got := out.String(); got != "warning\nsubmitted\n" {
		t.Errorf("got %q", got)
	}
}
