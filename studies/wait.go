package studies

import (
	"context"
	"sync"
	"time"
)

// noticeAfter is how long a wait may last in silence.
const noticeAfter = time.Second

type noticeKey struct{}

// WithWaitNotice returns a context under which any wait of over a second is explained, in a sentence passed to tell:
// one for a busy database, a change of its journal or format, or a running study that is to be merged into. A database
// keeps the function of the context that it was opened with, and may call it from any goroutine, one call at a time.
func WithWaitNotice(ctx context.Context, tell func(notice string)) context.Context {
	return context.WithValue(ctx, noticeKey{}, tell)
}

// notices tells of a database's long waits, once for all goroutines that share one.
type notices struct {
	tell func(string)
	mu   sync.Mutex
	// told counts the waits that have outlasted noticeAfter and go on, by their notice.
	told map[string]int
}

func noticesOf(ctx context.Context) *notices {
	tell, _ := ctx.Value(noticeKey{}).(func(string))
	return &notices{tell: tell, told: map[string]int{}}
}

// begin starts a wait. The notice is given unless end is called within noticeAfter, and never after end.
func (n *notices) begin(notice string) (end func()) {
	if n.tell == nil {
		return func() {}
	}
	given := make(chan struct{})
	timer := time.AfterFunc(noticeAfter, func() {
		defer close(given)
		n.mu.Lock()
		defer n.mu.Unlock()
		n.told[notice]++
		if n.told[notice] == 1 {
			n.tell(notice)
		}
	})
	return func() {
		if timer.Stop() {
			return
		}
		<-given
		n.mu.Lock()
		defer n.mu.Unlock()
		n.told[notice]--
	}
}
