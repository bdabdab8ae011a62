package instances

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"

	"github.com/lambdatune/lambdatune/instances/plaintext"
)

// maxStreamSize applies before and after decompression. It is room for thrice the DIMACS USA graph.
const maxStreamSize = 4 << 30

// stream is describe.Source's Stream.
func (d *documents) stream(path string, read func(text io.Reader) error) error {
	if err := d.beforeRead.allows(path); err != nil {
		return err
	}
	return streamUpTo(maxStreamSize, path, read)
}

func streamUpTo(limit int64, path string, read func(text io.Reader) error) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("there is no file %q; correct its name", path)
	} else if err != nil {
		return err
	}
	defer file.Close()
	source, err := gunzipped(path, file, limit)
	if err != nil {
		return err
	}
	next, stop := iter.Pull2(plaintext.Blocks(source, limit))
	defer stop()
	text := &blockReader{next: next}
	err = read(text)
	// A file that breaks off may end in half a line, which is not what is wrong with it.
	if errors.Is(text.err, plaintext.ErrTooLarge) {
		return fmt.Errorf("%s is larger than the limit of %g GiB of text; leave out its comments and the columns "+
			"that are not needed, or use a part of it", path, float64(limit)/(1<<30))
	} else if text.err != nil {
		return fmt.Errorf("reading %s: %w", path, text.err)
	}
	return err
}

type blockReader struct {
	next  func() (string, error, bool)
	block string
	err   error
}

func (b *blockReader) Read(buffer []byte) (int, error) {
	if b.err != nil {
		return 0, b.err
	}
	if b.block == "" {
		var more bool
		if b.block, b.err, more = b.next(); !more {
			return 0, io.EOF
		}
		if strings.Contains(b.block, "\x00") {
			b.err = errors.New("it is not a text file; save it as plain text or CSV")
		}
		if b.err != nil {
			return 0, b.err
		}
	}
	n := copy(buffer, b.block)
	b.block = b.block[n:]
	return n, nil
}
