package annotate

import (
	"flag"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const helpWidth = 110

// group is a section of the help page.
type group struct {
	title string
	flags *pflag.FlagSet
}

func newGroup() *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	return flags
}

func addGroups(command *cobra.Command, groups []group) {
	for _, g := range groups {
		command.Flags().AddFlagSet(g.flags)
	}
	command.SetUsageFunc(func(command *cobra.Command) error {
		out := command.OutOrStderr()
		fmt.Fprintf(out, "Usage:\n  %s\n\nExamples:\n%s\n", command.UseLine(), command.Example)
		for _, g := range groups {
			fmt.Fprintf(out, "\n%s:\n%s", g.title, g.flags.FlagUsagesWrapped(helpWidth))
		}
		return nil
	})
}

// shownBeamFlags are the few of Beam's flags that the help page lists, in words that fit emend.
var shownBeamFlags = map[string]string{
	"project":            "dataflow: the `id` of your Google Cloud project",
	"region":             "dataflow: the `region` to run in",
	"staging_location":   "dataflow: a gs:// `folder` for the worker program",
	"max_num_workers":    "dataflow: the largest `number` of machines",
	"dry_run":            "dataflow: print the job and submit nothing",
	"endpoint":           "flink, spark: the job server's `address`",
	"parallelism":        "flink: the `number` of slots to use (default: the cluster's, which is 1 unless it is set)",
	"environment_type":   "flink, spark: how workers start, a `kind` from DOCKER (the default), PROCESS, EXTERNAL and LOOPBACK",
	"environment_config": "flink, spark: the container image, command or worker pool's address, as a `value` for that kind",
	"async":              "submit the job and do not wait for it",
	"worker_binary":      "an emend `program` built for the workers' Linux (default: this one)",
}

// workerFlags are those that a runner gives to a worker, and the choice of runner, which is ours.
var workerFlags = []string{"worker", "id", "logging_endpoint", "control_endpoint", "semi_persist_dir", "options", "runner"}

// beamFlags offers the flags that Beam has registered with package flag.
func beamFlags() *pflag.FlagSet {
	flags := newGroup()
	flag.VisitAll(func(own *flag.Flag) {
		if slices.Contains(workerFlags, own.Name) || strings.Contains(own.Name, ".") { // such as test.run
			return
		}
		offered := pflag.PFlagFromGoFlag(own)
		offered.Value = passedOn{offered.Value, own.Name}
		offered.Usage, offered.Hidden = shownBeamFlags[own.Name], shownBeamFlags[own.Name] == ""
		if offered.DefValue == "false" || offered.DefValue == "0" || offered.DefValue == "-1" {
			offered.DefValue = ""
		}
		flags.AddFlag(offered)
	})
	return flags
}

// passedOn sets a flag through package flag: Beam sends workers only the flags which that package saw being set.
type passedOn struct {
	pflag.Value
	name string
}

func (p passedOn) Set(value string) error { return flag.Set(p.name, value) }
