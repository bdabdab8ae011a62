package instances_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/lambdatune/lambdatune/domains"
	"github.com/lambdatune/lambdatune/instances"
	"github.com/lambdatune/lambdatune/instances/benchmarks"
)

func write(t testing.TB, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

// load skips the test if the set needs benchmark data that is not there.
func load(t testing.TB, loader *instances.Loader, domain domains.Name, spec instances.Spec) *instances.Set {
	t.Helper()
	set, err := loader.Load(domain, spec)
	if errors.Is(err, benchmarks.ErrMissing) {
		t.Skip("needs the benchmark data: run `lambdatune data`")
	}
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func loadText(t testing.TB, loader *instances.Loader, domain domains.Name, text string) *instances.Set {
	t.Helper()
	return load(t, loader, domain, instances.Spec(write(t, t.TempDir(), "set.txt", text)))
}
