package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/lambdatune/lambdatune/studies"
)

// replaceFile leaves either the old file or the whole new one.
func replaceFile(path string, content []byte) error {
	return replaceFileBy(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func replaceFileBy(path string, write func(io.Writer) error) error {
	target := studies.RealPath(path)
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
		return fmt.Errorf("writing %s: %w; the file is unchanged, so free some space or name another", path, errors.Unwrap(err))
	}
	return nil
}

func createBeside(target string) (*os.File, error) {
	file, err := os.OpenFile(filepath.Join(filepath.Dir(target), fmt.Sprintf(".lambdatune-%x", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if failure := (&fs.PathError{}); errors.As(err, &failure) {
		return nil, fmt.Errorf("cannot write %s: %w; check that its folder exists and can be written", target, failure.Err)
	}
	return file, err
}
