package main

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

// TestMain puts the program on the PATH, so that tests run real processes.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"lambdatune": main}) }

func TestScripts(t *testing.T) { runScripts(t, "testdata/scripts") }

func runScripts(t *testing.T, folder string) {
	t.Helper()
	data := benchmarks.DefaultFolder()
	testscript.Run(t, testscript.Params{
		Dir: folder, RequireExplicitExec: true, UpdateScripts: os.Getenv("UPDATE_SCRIPTS") != "",
		Setup: func(env *testscript.Env) error {
			env.Setenv("LAMBDATUNE_DATA", filepath.Join(env.WorkDir, "no-data"))
			env.Setenv("DATA", string(data))
			env.Setenv("PYTHON", cmp.Or(os.Getenv("PYTHON"), "python3"))
			env.Setenv("HOME", env.WorkDir)
			return nil
		},
		Condition: func(condition string) (bool, error) {
			if condition != "data" {
				return false, errors.New("unknown condition")
			}
			return len(data.Missing()) == 0, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits runs "exits CODE ARGS…": lambdatune with the arguments, which must exit with the code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	var exit *exec.ExitError
	if err := ts.Exec("lambdatune", args[1:]...); !errors.As(err, &exit) || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("ended with %v, want exit status %s", err, args[0])
	}
}
