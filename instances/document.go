package instances

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/lambdatune/lambdatune/domains/describe"
	"github.com/lambdatune/lambdatune/instances/plaintext"
)

const (
	// maxFileSize applies before and after decompression.
	maxFileSize = 128 << 20
	maxLines    = 2 * describe.MaxInstances
	// smallFile is how much of a file may be kept before it is known to be within the limits.
	smallFile = 1 << 20
)

// documents is the one place that reads users' files. It undoes gzip, UTF-16,
// byte-order marks and foreign line ends.
type documents struct {
	// piped has the blocks of the files that can be read only once.
	piped      map[string][]string
	beforeRead readCheck
}

// readCheck is a Loader's BeforeRead.
type readCheck func(path string) error

func (check readCheck) allows(path string) error {
	if check == nil {
		return nil
	}
	return check(path)
}

func (d *documents) read(path string) (describe.Document, error) {
	// A first pass keeps a file that is over a limit out of memory. A small file needs no second.
	var kept []string
	keptSize := int64(0)
	size, err := d.blocks(path, func(block string) error {
		if keptSize < smallFile {
			kept, keptSize = append(kept, block), keptSize+int64(len(block))
		}
		return nil
	})
	if err != nil {
		return describe.Document{}, err
	}
	if keptSize == size {
		return describe.Document{Name: path, Text: strings.Join(kept, "")}, nil
	}
	var text strings.Builder
	text.Grow(int(size))
	_, err = d.blocks(path, func(block string) error {
		text.WriteString(block)
		return nil
	})
	return describe.Document{Name: path, Text: text.String()}, err
}

// scan is describe.Source's Scan.
func (d *documents) scan(path string, each func(describe.Line) error) (int64, error) {
	number, begun, cut := 1, "", false
	give := func(text string) error {
		if text = strings.TrimSpace(text); text == "" || cut {
			return nil
		}
		return each(describe.Line{File: path, Number: number, Text: text})
	}
	size, err := d.blocks(path, func(block string) error {
		for text := range strings.Lines(block) {
			ends := text[len(text)-1] == '\n'
			if !cut {
				begun += text
			}
			if ends || len(begun) > 2*describe.MaxLineLength {
				if err := give(begun); err != nil {
					return err
				}
				begun, cut = "", !ends
			}
			if ends {
				number++
			}
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	return size, give(begun)
}

// blocks hands over a file's text piece by piece, and returns its size.
func (d *documents) blocks(path string, each func(block string) error) (size int64, err error) {
	if blocks, ok := d.piped[path]; ok {
		for _, block := range blocks {
			if err := each(block); err != nil {
				return 0, err
			}
			size += int64(len(block))
		}
		return size, nil
	}
	if err := d.beforeRead.allows(path); err != nil {
		return 0, err
	}
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return 0, err
	case info.Size() > maxFileSize:
		return 0, tooLarge(path)
	case info.Mode().IsRegular():
		return decode(path, file, each)
	}
	if d.piped == nil {
		d.piped = map[string][]string{}
	}
	d.piped[path] = nil
	return decode(path, file, func(block string) error {
		d.piped[path] = append(d.piped[path], block)
		return each(block)
	})
}

func tooLarge(path string) error {
	return fmt.Errorf("%s is larger than the limit of %d MiB; divide it into several files", path, maxFileSize>>20)
}

// gunzipped returns the content of source, and reads and unpacks at most limit bytes.
func gunzipped(name string, source io.Reader, limit int64) (*bufio.Reader, error) {
	buffered := bufio.NewReader(plaintext.Limit(source, limit)) // a gzip stream can go on without giving text
	if magic, _ := buffered.Peek(2); string(magic) != "\x1f\x8b" {
		return buffered, nil
	}
	unzipped, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, fmt.Errorf("%s is a damaged gzip file: %w", name, err)
	}
	return bufio.NewReader(plaintext.Limit(unzipped, limit)), nil
}

// decode stops at the first block that is over a limit.
func decode(name string, source io.Reader, each func(block string) error) (size int64, err error) {
	buffered, err := gunzipped(name, source, maxFileSize)
	if err != nil {
		return 0, err
	}
	lines := 0
	for block, err := range plaintext.Blocks(buffered, maxFileSize) {
		switch lines += strings.Count(block, "\n"); {
		case errors.Is(err, plaintext.ErrTooLarge):
			return 0, tooLarge(name)
		case err != nil:
			return 0, fmt.Errorf("reading %s: %w", name, err)
		case strings.Contains(block, "\x00"):
			return 0, fmt.Errorf("%s is not a text file; save the instances as plain text or CSV", name)
		case lines > maxLines || lines == maxLines && block[len(block)-1] != '\n':
			return 0, fmt.Errorf("%s is over the limit of %d lines; use a part of it", name, maxLines)
		}
		if err := each(block); err != nil {
			return 0, err
		}
		size += int64(len(block))
	}
	return size, nil
}
