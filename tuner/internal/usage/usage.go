// Package usage tells a wrong call, which the command answers with exit code 2, from a failure.
package usage

import (
	"errors"
	"fmt"
)

type wrongCall struct{ error }

func (w wrongCall) Unwrap() error { return w.error }

// Errorf is [fmt.Errorf] for a wrong call.
func Errorf(format string, args ...any) error { return wrongCall{fmt.Errorf(format, args...)} }

// Mark marks err, if any, as a wrong call.
func Mark(err error) error {
	if err == nil {
		return nil
	}
	return wrongCall{err}
}

// Is reports whether err is a wrong call.
func Is(err error) bool { return errors.As(err, &wrongCall{}) }
