// Package blocking opens a path that the user named, which may be a named pipe or a
// device. Such a file can keep Open, Read or Write waiting for ever, and Go resumes
// those calls after a signal. The ones made through this package end at [Interrupt].
//
// The interrupt is not a context, as many files are opened by functions that take
// none, such as those that parse a flag.
package blocking

import (
	"cmp"
	"context"
	"io"
	"io/fs"
	"os"
	"slices"
	"time"
)

const (
	// outputGrace is how long a reader has, after an interrupt, to take each piece of
	// output. An interrupted run still has a result to give.
	outputGrace = 250 * time.Millisecond
	pieceBytes  = 32 << 10
)

var interrupted, interrupt = context.WithCancel(context.Background())

// Interrupt ends every wait, now and later. It is for a main function that got a signal.
func Interrupt() { interrupt() }

// An Interrupted is the error of a wait that was cut short. It wraps [context.Canceled].
type Interrupted struct {
	Path    string
	Writing bool
}

func (e *Interrupted) Error() string {
	if e.Writing {
		return "interrupted while waiting for a reader of " + e.Path
	}
	return "interrupted while waiting for data from " + e.Path
}

func (*Interrupted) Unwrap() error { return context.Canceled }

// Open is like [os.Open].
func Open(path string) (io.ReadCloser, error) {
	if !mayBlock(path) {
		return os.Open(path)
	}
	file, err := await(Interrupted{Path: path}, "open", func() (*os.File, error) { return os.Open(path) })
	if err != nil {
		return nil, err
	}
	return reader{file}, nil
}

// Create is like [os.Create], for writing only. A writer that could also read would
// neither wait for the reader of a named pipe nor notice when it goes.
func Create(path string) (*os.File, error) {
	create := func() (*os.File, error) { return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666) }
	if !mayBlock(path) {
		return create()
	}
	return await(Interrupted{Path: path, Writing: true}, "open", create)
}

// WriteFile is like [os.WriteFile].
func WriteFile(path string, data []byte) error {
	file, err := Create(path)
	if err != nil {
		return err
	}
	for piece := range slices.Chunk(data, pieceBytes) {
		_, err = await(Interrupted{Path: path, Writing: true}, "write", func() (int, error) { return file.Write(piece) })
		if err != nil {
			break
		}
	}
	return cmp.Or(err, file.Close())
}

func mayBlock(path string) bool {
	stat, err := os.Stat(path)
	return err == nil && !stat.Mode().IsRegular()
}

type reader struct{ file *os.File }

func (r reader) Close() error { return r.file.Close() }

func (r reader) Read(p []byte) (int, error) {
	// A read that is left behind must not fill the caller's buffer later.
	own := make([]byte, min(len(p), pieceBytes))
	n, err := await(Interrupted{Path: r.file.Name()}, "read", func() (int, error) { return r.file.Read(own) })
	return copy(p, own[:n]), err
}

// await makes a call on another goroutine, which an interrupt leaves behind.
func await[T any](cause Interrupted, operation string, call func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-interrupted.Done():
	}
	if cause.Writing {
		select {
		case err := <-done:
			return result, err
		case <-time.After(outputGrace):
		}
	}
	return none, &fs.PathError{Op: operation, Path: cause.Path, Err: &cause}
}
