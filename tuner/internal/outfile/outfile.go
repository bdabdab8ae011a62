// Package outfile writes results to files, whole or not at all, and never over a database or an input.
package outfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"

	"github.com/lambdatune/lambdatune/studies"
	"github.com/lambdatune/lambdatune/studies/report"
	"github.com/lambdatune/lambdatune/tuner/internal/usage"
)

var sideFile = regexp.MustCompile(`-(wal|shm|journal|lock-\d+)$`)

// Check refuses a path that cannot be written, or is part of db or of any other database.
func Check(path, db string) error {
	if IsStandard(path) || isStream(path) {
		return nil
	}
	target := studies.RealPath(path)
	main := sideFile.ReplaceAllString(target, "")
	if db != "" && main == studies.RealPath(db) || studies.IsSQLite(main) || studies.IsSQLite(target) {
		return usage.Errorf("-o %s would overwrite a database; name another file", path)
	}
	if info, err := os.Stat(target); err == nil && info.IsDir() {
		return usage.Errorf("-o %s is a folder; name a file", path)
	}
	probe, err := createBeside(target)
	if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// Guard returns a function that refuses an input if writing to path would overwrite it, by whatever name or link.
func Guard(path string) func(input string) error {
	target, err := os.Stat(path)
	if IsStandard(path) || err != nil || !target.Mode().IsRegular() {
		return func(string) error { return nil }
	}
	return func(input string) error {
		if info, err := os.Stat(input); err == nil && os.SameFile(info, target) {
			return usage.Errorf("-o %s would overwrite %s, which this command reads; name another file", path, input)
		}
		return nil
	}
}

// isStream reports whether path is a pipe or a device, which cannot be replaced.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// IsStandard reports whether path stands for standard output.
func IsStandard(path string) bool { return path == "" || path == "-" || path == "/dev/stdout" }

// Write leaves either the old file or the whole new one. A pipe or a device is just written to.
func Write(path string, content []byte) error {
	if isStream(path) {
		return os.WriteFile(path, content, 0o666)
	}
	return WriteBy(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// WriteBy is Write for a file that is too large to hold in memory.
func WriteBy(path string, write func(io.Writer) error) error {
	target := studies.RealPath(path)
	if studies.IsSQLite(target) { // the files in a folder of results have not been through Check
		return fmt.Errorf("writing %s would overwrite a database; name another place", path)
	}
	file, err := createBeside(target)
	if err != nil {
		return err
	}
	if old, err := os.Stat(target); err == nil {
		_ = file.Chmod(old.Mode()) // some file systems have no modes
	}
	if err = cmp.Or(write(file), file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), target)
	}
	if err != nil {
		_ = os.Remove(file.Name())
		return fmt.Errorf("writing %s: %w; the file is unchanged, so free some space or name another",
			path, errors.Unwrap(err))
	}
	return nil
}

func createBeside(target string) (*os.File, error) {
	scratch := filepath.Join(filepath.Dir(target), fmt.Sprintf(".lambdatune-%x", rand.Uint64()))
	file, err := os.OpenFile(scratch, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if failure := (&fs.PathError{}); errors.As(err, &failure) {
		return nil, fmt.Errorf("cannot write %s: %w; check that its folder exists and can be written",
			target, failure.Err)
	}
	return file, err
}

// Plots writes a report's maps as SVG, and its figures as SVG and PDF, into a folder.
func Plots(folder string, overviews []report.Overview, figures []report.Figure) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, overview := range overviews {
		if err := Write(filepath.Join(folder, overview.Name+".svg"), overview.SVG()); err != nil {
			return err
		}
	}
	for _, figure := range figures {
		for ending, render := range map[string]func() ([]byte, error){".svg": figure.SVG, ".pdf": figure.PDF} {
			content, err := render()
			if err == nil {
				err = Write(filepath.Join(folder, figure.Name+ending), content)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// Tables writes each of a report's tables as LaTeX and as CSV, into a folder.
func Tables(folder string, tables []report.Table) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, table := range tables {
		path := filepath.Join(folder, table.Name)
		if err := cmp.Or(Write(path+".tex", []byte(table.LaTeX)), Write(path+".csv", []byte(table.CSV))); err != nil {
			return err
		}
	}
	return nil
}
