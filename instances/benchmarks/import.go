package benchmarks

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/lambdatune/lambdatune/instances/plaintext"
)

// maxArchiveSize is far above all of HOG2, unpacked.
const maxArchiveSize = 16 << 30

// Import copies the missing files from a folder, or a tar, tar.gz or zip archive,
// and calls stored after each. The files may lie below a common folder, as in an
// archive of all of HOG2; nothing else is unpacked.
func (f Folder) Import(ctx context.Context, source string, stored func()) error {
	wanted := map[string]bool{}
	for _, name := range f.Missing() {
		wanted[name] = true
	}
	var damaged error
	err := walk(source, func(path string, open func() (io.ReadCloser, error)) error {
		name := path
		for found := true; found && !wanted[name]; {
			_, name, found = strings.Cut(name, "/")
		}
		if !wanted[name] {
			return ctx.Err()
		}
		file, err := open()
		if err != nil {
			return err
		}
		defer file.Close()
		content, err := io.ReadAll(io.LimitReader(file, maxFileSize))
		if err != nil {
			return err
		}
		if err := f.store(name, content); errors.Is(err, errWrongSum) {
			damaged = fmt.Errorf("%s in %s is damaged: %w; get a fresh copy", path, source, err)
			return nil
		} else if err != nil {
			return err
		}
		delete(wanted, name)
		stored()
		return ctx.Err()
	})
	switch {
	case err != nil:
		return fmt.Errorf("importing %s: %w; give a folder or a tar, tar.gz or zip archive", source, err)
	case len(wanted) == 0:
		return nil
	case damaged != nil:
		return damaged
	}
	return fmt.Errorf("%s lacks %d of the %d files, such as %s; import the rest from another copy",
		source, len(wanted), len(sums), f.Missing()[0])
}

type visitor func(path string, open func() (io.ReadCloser, error)) error

// walk visits the files of a folder or an archive.
func walk(source string, visit visitor) error {
	if info, err := os.Stat(source); err != nil {
		return err
	} else if info.IsDir() {
		return walkTree(os.DirFS(source), visit)
	}
	if archive, err := zip.OpenReader(source); err == nil {
		defer archive.Close()
		return walkTree(archive, visit)
	}
	file, err := os.Open(source)
	if err != nil {
		return err
	}
	defer file.Close()
	buffered := bufio.NewReader(file)
	var stream io.Reader = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		if stream, err = gzip.NewReader(buffered); err != nil {
			return err
		}
	}
	for archive := tar.NewReader(plaintext.Limit(stream, maxArchiveSize)); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil && header.Typeflag == tar.TypeReg {
			err = visit(header.Name, func() (io.ReadCloser, error) { return io.NopCloser(archive), nil })
		}
		if errors.Is(err, plaintext.ErrTooLarge) {
			return fmt.Errorf("it unpacks to over %d GiB; unpack its benchmarks, and name that folder",
				maxArchiveSize>>30)
		} else if err != nil {
			return err
		}
	}
}

func walkTree(tree fs.FS, visit visitor) error {
	return fs.WalkDir(tree, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		return visit(path, func() (io.ReadCloser, error) { return tree.Open(path) })
	})
}
