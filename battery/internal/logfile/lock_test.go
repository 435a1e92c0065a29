//go:build unix || windows

package logfile

import (
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestLockKeepsOutASecondWriter(t *testing.T) {
	path := filepath.Join(os.TempDir(), "crush-"+rand.Text()) // Wine 8 cannot remove a t.TempDir
	defer os.Remove(path)
	open := func() (*File, error) { return Open(path, []byte("heading"), func(Line, []byte) error { return nil }) }
	first, err := open()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := open(); !errors.Is(err, errInUse) {
		t.Errorf("while it is open, a second Open gives %v", err)
	}
	if text, err := os.ReadFile(path); string(text) != "heading\n" {
		t.Errorf("a reader gets %q, and %v", text, err)
	}
	first.Close()
	if next, err := open(); err != nil {
		t.Errorf("once it is closed, Open gives %v", err)
	} else {
		next.Close()
	}
}
