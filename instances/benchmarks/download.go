package benchmarks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

const attempts = 5

// firstPause is the wait before the first retry; it doubles each time.
var firstPause = 500 * time.Millisecond

// Download fetches the missing files from below the URL base, such as Source, and
// calls stored, possibly concurrently, after each. It retries, and continues a
// file that an earlier attempt or call left unfinished. If the server asks for a
// wait with Retry-After, no request is made until it is over; one of over an hour
// is an error.
func (f Folder) Download(ctx context.Context, base string, stored func()) error {
	return f.DownloadAndTell(ctx, base, stored, func(time.Duration) {})
}

// DownloadAndTell is Download, and calls waiting when a wait that the server has
// asked for begins or grows.
func (f Folder) DownloadAndTell(ctx context.Context, base string, stored func(), waiting func(time.Duration)) error {
	shared := &pause{tell: waiting}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(4)
	for _, name := range f.Missing() {
		group.Go(func() error {
			url := strings.TrimSuffix(base, "/") + "/" + name
			if err := f.fetchPatiently(ctx, shared, url, name); err != nil {
				return fmt.Errorf("downloading %s: %w; run again later to continue, or import a copy with --from",
					url, err)
			}
			stored()
			return nil
		})
	}
	return group.Wait()
}

// refusal is an answer that asking again will not change.
type refusal struct{ error }

func (f Folder) fetchPatiently(ctx context.Context, shared *pause, url, name string) error {
	var backOff time.Duration
	for attempt := 1; ; attempt++ {
		if err := shared.await(ctx, backOff); err != nil {
			return err
		}
		err := f.fetch(ctx, url, name)
		var refused refusal
		var local *fs.PathError
		if err == nil || attempt == attempts || errors.As(err, &refused) || errors.As(err, &local) {
			return err
		}
		if asked := (busy{}); errors.As(err, &asked) {
			shared.extend(asked.wait)
		}
		backOff = firstPause << (attempt - 1)
	}
}

func (f Folder) fetch(ctx context.Context, url, name string) error {
	part := f.path(name) + ".part"
	if err := os.MkdirAll(filepath.Dir(part), 0o777); err != nil {
		return err
	}
	content, _ := os.ReadFile(part) // without a part, start at the beginning
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return refusal{err}
	}
	if len(content) > 0 {
		request.Header.Set("Range", fmt.Sprintf("bytes=%d-", len(content)))
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()

	switch code := response.StatusCode; {
	case code == http.StatusOK:
		content = nil
	case code == http.StatusPartialContent:
	case code == http.StatusRequestedRangeNotSatisfiable:
		_ = os.Remove(part)
		return errors.New(response.Status)
	case code >= 500 || code == http.StatusTooManyRequests || code == http.StatusRequestTimeout:
		return cmp.Or(askedToWait(response), errors.New(response.Status))
	default:
		return refusal{errors.New(response.Status)}
	}
	rest, err := io.ReadAll(io.LimitReader(response.Body, maxFileSize))
	content = append(content, rest...)
	if err != nil {
		return errors.Join(err, os.WriteFile(part, content, 0o666))
	}
	_ = os.Remove(part)
	return f.store(name, content)
}
