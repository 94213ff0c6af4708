// Package usererr marks the errors that the user mends by calling emend differently. They end in exit status 2.
package usererr

import (
	"errors"
	"fmt"
)

// ErrOption marks an error that the user mends by changing an option.
var ErrOption = errors.New("wrong option")

type wrongCall struct{ error }

func (w wrongCall) Unwrap() error { return w.error }

// Errorf formats the error for a wrong call, as fmt.Errorf does.
func Errorf(format string, args ...any) error { return wrongCall{fmt.Errorf(format, args...)} }

// Is tells whether err comes from a wrong call.
func Is(err error) bool {
	return errors.As(err, new(wrongCall)) || errors.Is(err, ErrOption)
}
