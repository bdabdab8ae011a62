package table

import "strings"

// ServingPrefix starts the stored name of a runner that serves. That of any other is its bare command.
const ServingPrefix = "serve: "

// RunnerFlags returns the flags that name a stored runner, such as [Origin.Runner].
func RunnerFlags(runner string) []string {
	if command, serves := strings.CutPrefix(runner, ServingPrefix); serves {
		return []string{"--runner", command, "--runner-mode", "serve"}
	}
	return []string{"--runner", runner}
}
