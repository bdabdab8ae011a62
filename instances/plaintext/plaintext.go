// Package plaintext reads text as editors and spreadsheets save it. It imports
// nothing of lambdatune's, so that every reader of users' files can share it.
package plaintext

import (
	"bufio"
	"errors"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// ErrTooLarge marks a text that is over its limit.
var ErrTooLarge = errors.New("the text is too large")

const byteOrderMark = "\ufeff"

// Read returns source with UTF-16, byte-order marks and foreign line ends undone.
// Other encodings pass as they are. It fails once it has decoded over limit bytes.
func Read(source io.Reader, limit int64) (string, error) {
	var text strings.Builder
	for block, err := range Blocks(source, limit) {
		if err != nil {
			return "", err
		}
		text.WriteString(block)
	}
	return text.String(), nil
}

// Blocks yields the text that Read returns, in pieces of 1 byte to 64 KiB. An error comes last.
func Blocks(source io.Reader, limit int64) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		decoded := Limit(toUTF8(source), limit)
		buffer, waiting := make([]byte, 1<<10), 0
		for ended := false; !ended; {
			filled := waiting
			for filled < len(buffer) && !ended {
				n, err := decoded.Read(buffer[filled:])
				if filled, ended = filled+n, errors.Is(err, io.EOF); err != nil && !ended {
					yield("", err)
					return
				}
			}
			block := string(buffer[:filled])
			if waiting = 0; !ended {
				// A folder may have a million small files, so the buffer grows only for a large one.
				if waiting = unfinished(block); len(buffer) < 1<<16 {
					buffer = make([]byte, 1<<16)
				}
				copy(buffer, block[filled-waiting:])
			}
			if block = plainLines(block[:filled-waiting]); block != "" && !yield(block, nil) {
				return
			}
		}
	}
}

// unfinished returns how many bytes at the end may begin a line end or a mark.
func unfinished(block string) int {
	for _, start := range []string{"\r\r", "\r", byteOrderMark[:2], byteOrderMark[:1]} {
		if strings.HasSuffix(block, start) {
			return len(start)
		}
	}
	return 0
}

func plainLines(block string) string {
	changes := [][2]string{{"\r\r\n", "\r\n"}, {"\r\n", "\n"}, {"\r", "\n"}, {byteOrderMark, ""}, {"\x1a", ""}}
	for _, change := range changes {
		block = strings.ReplaceAll(block, change[0], change[1])
	}
	return block
}

// Limit returns a reader that fails with ErrTooLarge once source has given over limit bytes.
func Limit(source io.Reader, limit int64) io.Reader { return &limited{source, limit} }

type limited struct {
	source io.Reader
	left   int64
}

func (l *limited) Read(buffer []byte) (int, error) {
	n, err := l.source.Read(buffer)
	if l.left -= int64(n); l.left < 0 {
		return 0, ErrTooLarge
	}
	return n, err
}

func toUTF8(source io.Reader) io.Reader {
	buffered := bufio.NewReader(source)
	// UTF-16 without a mark shows in the zero half of its first character.
	fallback := encoding.Nop
	switch first, _ := buffered.Peek(2); {
	case len(first) < 2:
	case first[0] != 0 && first[1] == 0:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case first[0] == 0 && first[1] != 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case first[0] < utf8.RuneSelf:
		return buffered // no mark starts so, and a decoder would read in small pieces
	}
	return transform.NewReader(buffered, unicode.BOMOverride(fallback.NewDecoder()))
}
