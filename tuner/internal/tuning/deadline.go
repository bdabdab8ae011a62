package tuning

import (
	"context"
	"errors"
	"time"
)

// errTimeUp is the cause with which a deadline ends a run.
var errTimeUp = errors.New("the time is up")

// Until returns a context that ends at a deadline, unless that is zero.
func Until(ctx context.Context, deadline time.Time) (context.Context, context.CancelFunc) {
	if deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadlineCause(ctx, deadline, errTimeUp)
}

// IsTimeUp reports whether err is what the deadline of such a context did.
func IsTimeUp(timed context.Context, err error) bool {
	return isInterruption(err) && errors.Is(context.Cause(timed), errTimeUp)
}

func isInterruption(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}
