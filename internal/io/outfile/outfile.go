// Package outfile writes a result to a file so that the file is never left half
// written, and checks before a long run that it will be able to.
package outfile

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/crush-rng/crush/internal/io/blocking"
)

// Check says why the file could not be written, or returns nil. It changes nothing.
func Check(path string) error {
	stat, err := os.Stat(path)
	switch {
	case path == "":
		return errors.New("the name of the output file is empty")
	case err == nil && stat.IsDir():
		return fmt.Errorf("cannot write %s: it is a directory", path)
	case err == nil && stat.Mode()&fs.ModeNamedPipe != 0:
		return nil // opening it would wait for a reader, and closing it end the stream
	case err == nil:
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return explain(path, err)
		}
		if err := f.Close(); err != nil || !stat.Mode().IsRegular() {
			return explain(path, err)
		}
	case !errors.Is(err, fs.ErrNotExist):
		return explain(path, err)
	}
	temp, err := beside(target(path))
	if err != nil {
		return explain(path, err)
	}
	return explain(path, cmp.Or(temp.Close(), os.Remove(temp.Name())))
}

// Write replaces the file with what draw writes. A device or a pipe is written
// in place.
func Write(path string, draw func(io.Writer) error) error {
	var content bytes.Buffer
	if err := draw(&content); err != nil {
		return err
	}
	stat, statErr := os.Stat(path)
	if statErr == nil && !stat.Mode().IsRegular() {
		return explain(path, blocking.WriteFile(path, content.Bytes()))
	}
	temp, err := beside(target(path))
	if err != nil {
		return explain(path, err)
	}
	defer os.Remove(temp.Name())
	if statErr == nil {
		_ = temp.Chmod(stat.Mode().Perm()) // not every file system has modes
	}
	_, err = content.WriteTo(temp)
	if err = cmp.Or(err, temp.Sync(), temp.Close()); err == nil {
		err = os.Rename(temp.Name(), target(path))
	}
	return explain(path, err)
}

// target follows symbolic links, so that a link is written through and not replaced.
func target(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// beside makes a new file in the directory of path, with the usual permissions.
func beside(path string) (*os.File, error) {
	return os.OpenFile(filepath.Join(filepath.Dir(path), ".crush-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// explain names the user's file in an error, in place of the temporary one.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
