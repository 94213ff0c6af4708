//go:build cloud

package main

import (
	"encoding/json"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// These tests start a real engine, whose class path and Beam's worker starter come from .ci/engines/test.
// The ports are free, since the tests have a network of their own.
const (
	classPathVariable = "EMEND_ENGINE_CLASSPATH"
	bootVariable      = "EMEND_BEAM_BOOT"
	jobServerAddress  = "localhost:8099"
	patience          = 5 * time.Minute
)

// javaOptions open what both engines reach into, and spare the compiler's work on so short a run.
var javaOptions = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC --add-opens=java.base/" + strings.Join([]string{
	"java.lang", "java.lang.invoke", "java.io", "java.net", "java.nio", "java.util", "java.util.concurrent",
	"java.util.concurrent.atomic", "sun.nio.ch",
}, "=ALL-UNNAMED --add-opens=java.base/") + "=ALL-UNNAMED"

// java starts a program, ends it and its children with the test, and returns its log's path. A test that fails shows the log.
func java(t *testing.T, line string) string {
	if os.Getenv(classPathVariable) == "" {
		t.Skip("run this test with .ci/engines/test")
	}
	dir := t.TempDir()
	log, err := os.Create(filepath.Join(dir, "log"))
	must(t, err)
	program := exec.CommandContext(t.Context(), "java", strings.Fields("-Xmx1g -Djava.io.tmpdir="+dir+" "+line)...)
	program.Env = append(os.Environ(), "CLASSPATH="+os.Getenv(classPathVariable), "JDK_JAVA_OPTIONS="+javaOptions)
	program.Dir, program.Stdout, program.Stderr, program.SysProcAttr = dir, log, log, &syscall.SysProcAttr{Setpgid: true}
	program.Cancel = func() error { return syscall.Kill(-program.Process.Pid, syscall.SIGKILL) }
	must(t, program.Start())
	t.Cleanup(func() {
		_, _ = program.Wait(), log.Close()
		if said, _ := os.ReadFile(log.Name()); t.Failed() {
			t.Logf("java %s said:\n%s", line, said[max(0, len(said)-10_000):])
		}
	})
	return log.Name()
}

func waitFor(t *testing.T, what string, ready func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !ready(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func waitForPort(t *testing.T, address string) {
	waitFor(t, address, func() bool {
		connection, err := net.Dial("tcp", address)
		return err == nil && connection.Close() == nil
	})
}

// TestEngineFlink has a job manager, and two task managers with one slot each.
func TestEngineFlink(t *testing.T) {
	testEngine(t, "flink --parallelism 2", "RUNNING to RESTARTING", func() string {
		conf := t.TempDir()
		writeFile(t, filepath.Join(conf, "config.yaml"), `
jobmanager.rpc.address: localhost
taskmanager.host: localhost
rest.address: localhost
restart-strategy.type: fixed-delay
restart-strategy.fixed-delay.attempts: 3
taskmanager.cpu.cores: 1
taskmanager.memory.task.heap.size: 512m
taskmanager.memory.task.off-heap.size: 128m
taskmanager.memory.framework.heap.size: 128m
taskmanager.memory.framework.off-heap.size: 128m
taskmanager.memory.managed.size: 64m
taskmanager.memory.network.min: 64m
taskmanager.memory.network.max: 64m
taskmanager.memory.jvm-metaspace.size: 256m
taskmanager.memory.jvm-overhead.min: 192m
taskmanager.memory.jvm-overhead.max: 192m
`)
		log := java(t, "org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint --configDir "+conf)
		java(t, "org.apache.beam.runners.flink.FlinkJobServerDriver --flink-master localhost:8081 --expansion-port 0")
		waitForPort(t, "localhost:8081")
		for range 2 {
			java(t, "org.apache.flink.runtime.taskexecutor.TaskManagerRunner --configDir "+conf)
		}
		waitFor(t, "both task managers", func() bool {
			said, _ := os.ReadFile(log)
			return strings.Count(string(said), "Registering TaskManager with") >= 2
		})
		return log
	})
}

// TestEngineSpark has a standalone master, and two executors with one core each.
func TestEngineSpark(t *testing.T) {
	testEngine(t, "spark", "Lost task", func() string {
		home := t.TempDir()
		must(t, os.Mkdir(filepath.Join(home, "jars"), 0o777))
		for _, jar := range filepath.SplitList(os.Getenv(classPathVariable)) {
			must(t, os.Symlink(jar, filepath.Join(home, "jars", filepath.Base(jar))))
		}
		t.Setenv("SPARK_HOME", home)
		t.Setenv("SPARK_SCALA_VERSION", "2.12")
		t.Setenv("SPARK_LOCAL_IP", "127.0.0.1")
		java(t, "org.apache.spark.deploy.master.Master --host localhost --port 7077")
		log := java(t, "-Dspark.executor.cores=1 -Dspark.default.parallelism=2 -Dspark.ui.enabled=false "+
			"org.apache.beam.runners.spark.SparkJobServerDriver --spark-master-url spark://localhost:7077 --expansion-port 0")
		waitForPort(t, "localhost:7077")
		java(t, "org.apache.spark.deploy.worker.Worker --cores 2 --memory 2g spark://localhost:7077")
		return log
	})
}

// workers starts Beam's own boot program, which fetches the submitted emend as it does in Beam's container.
type workers struct{ roll, flags string }

func newWorkers(t *testing.T) *workers {
	w := &workers{roll: t.TempDir()}
	starter := filepath.Join(t.TempDir(), "boot")
	// Boots that shared a folder would write over each other's copy of the program.
	writeFile(t, starter, fmt.Sprintf("#!/bin/sh\nexec %s --semi_persist_dir=%s/$$ \"$@\"\n",
		os.Getenv(bootVariable), t.TempDir()))
	must(t, os.Chmod(starter, 0o700))
	config, err := json.Marshal(map[string]any{"command": starter, "env": map[string]string{asEmend: "1", workerRoll: w.roll}})
	must(t, err)
	w.flags = " --endpoint " + jobServerAddress + " --environment_type PROCESS --environment_config " + string(config)
	t.Cleanup(func() {
		for _, pid := range w.started(t) {
			if program, err := os.Readlink(filepath.Join(w.roll, strconv.Itoa(pid))); err == nil {
				_, _ = os.Remove(program), os.Remove(filepath.Dir(program)) // boot leaves its copy behind
			}
		}
	})
	return w
}

func (w *workers) started(t *testing.T) (pids []int) {
	entries, err := os.ReadDir(w.roll)
	must(t, err)
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		must(t, err)
		pids = append(pids, pid)
	}
	return pids
}

// killOne kills the newest worker that is still running the program that it signed the roll with.
func (w *workers) killOne(t *testing.T) {
	for _, pid := range slices.Backward(slices.Sorted(slices.Values(w.started(t)))) {
		signed, _ := os.Readlink(filepath.Join(w.roll, strconv.Itoa(pid)))
		running, _ := os.Readlink(fmt.Sprintf("/proc/%d/exe", pid))
		if running == signed && syscall.Kill(pid, syscall.SIGKILL) == nil {
			return
		}
	}
	t.Fatal("no worker was left to kill")
}

// testEngine takes a function that starts the cluster, and returns the log in which it will say retried of a lost worker.
func testEngine(t *testing.T, runner, retried string, start func() string) {
	server, loads := bucketWithEncoder(t)
	log := start()
	waitForPort(t, jobServerAddress)

	// The best quality, in a bucket.
	first := newWorkers(t)
	emend(t, bucketJob+"out --runner "+runner+bestInBucket+first.flags).expect(t, 0, "Annotated 91 essays")
	sameFiles(t, server.Objects(t, "out/"), server.Objects(t, "direct/"))
	if started := len(first.started(t)); loads() < 2 || loads() > started {
		t.Errorf("%d workers loaded the encoder %d times; want two or more loads, and one at most in each", started, loads())
	}

	// Several large files on a shared disk, and a worker killed in mid-job.
	disk, second := t.TempDir(), newWorkers(t)
	for i := range 3 {
		writeFile(t, fmt.Sprintf("%s/in/%d.csv", disk, i), essays(400+i))
	}
	line := fmt.Sprintf("annotate %s/in --batch-bytes 2000 -o %[1]s/", disk)
	emend(t, line+"direct").expect(t, 0)
	run := emend(t, line+"out --runner "+runner+second.flags)
	must(t, run.Start())
	waitFor(t, "the first parts", func() bool { return len(receipts(disk+"/out")) >= 4 })
	second.killOne(t)
	run.expect(t, 0, "Annotated 1,203 essays")
	sameFiles(t, contents(t, disk+"/out"), contents(t, disk+"/direct"))
	if said, err := os.ReadFile(log); err != nil || !strings.Contains(string(said), retried) {
		t.Errorf("the kill interrupted no task: %v", err)
	}
}
