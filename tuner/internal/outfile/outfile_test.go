package outfile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestLinksDoNotHideAnInputOrADatabase(t *testing.T) {
	folder := t.TempDir()
	db := filepath.Join(folder, "db")
	if err := os.WriteFile(db, []byte("SQLite format 3\x00"), 0o600); err != nil {
		t.Fatal(err)
	}
	for name, link := range map[string]func(string, string) error{"hard": os.Link, "symbolic": os.Symlink} {
		path := filepath.Join(folder, name)
		if err := link(db, path); err != nil {
			t.Fatal(err)
		}
		if Guard(path)(db) == nil || Guard(db)(path) == nil {
			t.Errorf("a %s link hides an input", name)
		}
		if Write(path, nil) == nil {
			t.Errorf("a database is overwritten through a %s link", name)
		}
	}
}
