// Package guard turns a panic into an error. A test or a source may be the user's,
// and its fault must not cost the rest of the work.
package guard

import "fmt"

// Call returns the error of work, or one that says who panicked.
func Call(who string, work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s panicked: %v", who, cause)
		}
	}()
	return work()
}
