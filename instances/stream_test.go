package instances

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAStreamEndsAtItsLimit(t *testing.T) {
	zipped := func(text string) string {
		var file bytes.Buffer
		writer := gzip.NewWriter(&file)
		if _, err := io.WriteString(writer, text); err != nil || writer.Close() != nil {
			t.Fatal(err)
		}
		return file.String()
	}
	const limit = 1 << 16
	full := strings.Repeat("\n", limit)
	for name, c := range map[string]struct {
		content string
		refused bool
	}{
		"at the limit":      {full, false},
		"zipped at it":      {zipped(full), false},
		"over it":           {full + "\n", true},
		"zipped over it":    {zipped(full + "\n"), true},
		"only marks":        {zipped(strings.Repeat("\ufeff", limit)), true},
		"only gzip headers": {strings.Repeat(zipped(""), limit), true},
	} {
		path := filepath.Join(t.TempDir(), "file")
		if err := os.WriteFile(path, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		err := streamUpTo(limit, path, func(text io.Reader) error {
			_, _ = io.Copy(io.Discard, text) // the limit must hold even if a reader drops the error
			return nil
		})
		if (err != nil) != c.refused || c.refused && !strings.Contains(err.Error(), "is larger than the limit") {
			t.Errorf("%s: error %v", name, err)
		}
	}
}
