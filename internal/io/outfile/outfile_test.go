package outfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestWriteIsAllOrNothing(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "result")
	write := func(text string, err error) error {
		return Write(path, func(w io.Writer) error {
			_, writeErr := io.WriteString(w, text)
			return errors.Join(writeErr, err)
		})
	}
	if err := errors.Join(Check(path), write("first", nil), Check(path)); err != nil {
		t.Fatal(err)
	}
	if write("half", io.ErrShortWrite) == nil {
		t.Error("the error was lost")
	}
	content, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(dir); string(content) != "first" || len(files) != 1 {
		t.Errorf("the file holds %q, among %v", content, files)
	}
	for _, bad := range []string{"", dir, filepath.Join(dir, "missing", "result"), filepath.Join(path, "below")} {
		if Check(bad) == nil {
			t.Errorf("%q passed the check", bad)
		}
	}
}
