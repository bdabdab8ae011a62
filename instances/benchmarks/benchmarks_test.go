package benchmarks

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

var content = map[string]string{"maps/a.map": strings.Repeat("a", 1000), "maps/b.map": "bb"}

func publishSmallFiles(t *testing.T) Folder {
	t.Helper()
	realSums, realPause := sums, firstPause
	t.Cleanup(func() { sums, firstPause = realSums, realPause })
	sums, firstPause = map[string]string{}, time.Millisecond
	for name, text := range content {
		sums[name] = fmt.Sprintf("%x", sha256.Sum256([]byte(text)))
	}
	return Folder(t.TempDir())
}

func TestAllFilesAreListed(t *testing.T) {
	if got := len(Files("")); got != 434 {
		t.Errorf("%d files, want 434", got)
	}
}

func TestDownloadRetriesAndResumes(t *testing.T) {
	folder := publishSmallFiles(t)
	var mu sync.Mutex
	ranges := map[string][]string{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		name := r.URL.Path[1:]
		ranges[name] = append(ranges[name], r.Header.Get("Range"))
		switch attempt := len(ranges[name]); {
		case attempt == 1:
			w.WriteHeader(http.StatusServiceUnavailable)
		case attempt == 2 && name == "maps/a.map":
			w.Header().Set("Content-Length", "1000")
			_, _ = w.Write([]byte(content[name][:400]))
		default:
			http.ServeContent(w, r, name, time.Time{}, strings.NewReader(content[name]))
		}
	}))
	defer server.Close()
	for range 2 { // the second run has nothing to ask for
		if err := folder.Download(t.Context(), server.URL, func() {}); err != nil || len(folder.Missing()) > 0 {
			t.Fatalf("error %v, missing %v", err, folder.Missing())
		}
	}
	if got, want := ranges["maps/a.map"], []string{"", "", "bytes=400-"}; !slices.Equal(got, want) {
		t.Errorf("requests had ranges %q, want %q", got, want)
	}
}

func TestDownloadKeepsNothingWrong(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"SHA-256": func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte("a login page")) },
		"404":     http.NotFound,
	} {
		folder, server := publishSmallFiles(t), httptest.NewServer(handler)
		err := folder.Download(t.Context(), server.URL, func() {})
		server.Close()
		if left, _ := filepath.Glob(folder.path("maps/*")); err == nil || !strings.Contains(err.Error(), want) || len(left) > 0 {
			t.Errorf("error %v, want %q; files left: %v", err, want, left)
		}
	}
}

func TestImportTakesOnlyGenuineFiles(t *testing.T) {
	folder := publishSmallFiles(t)
	archive := func(files map[string]string) string {
		var packed bytes.Buffer
		zipped := gzip.NewWriter(&packed)
		writer := tar.NewWriter(zipped)
		for name, text := range files {
			_ = writer.WriteHeader(&tar.Header{Name: name, Size: int64(len(text)), Mode: 0o644}) // Close reports errors
			_, _ = writer.Write([]byte(text))
		}
		path := filepath.Join(t.TempDir(), "files.tar.gz")
		if err := errors.Join(writer.Close(), zipped.Close(), os.WriteFile(path, packed.Bytes(), 0o666)); err != nil {
			t.Fatal(err)
		}
		return path
	}
	err := folder.Import(t.Context(), archive(map[string]string{"hog2/maps/a.map": content["maps/a.map"], "maps/b.map": "wrong", "other": "x"}), func() {})
	if _, statErr := os.Stat(folder.path("other")); !errors.Is(err, errWrongSum) || statErr == nil || !slices.Equal(folder.Missing(), []string{"maps/b.map"}) {
		t.Fatalf("error %v, missing %v", err, folder.Missing())
	}
	second := Folder(t.TempDir())
	if err := errors.Join(folder.Import(t.Context(), archive(content), func() {}), second.Import(t.Context(), string(folder), func() {})); err != nil || len(second.Missing()) > 0 {
		t.Errorf("error %v, missing %v", err, second.Missing())
	}
}
