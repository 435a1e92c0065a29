package native

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestTrimRemovesOnlyOurOldFiles(t *testing.T) {
	cache, longAgo := t.TempDir(), time.Now().AddDate(0, -2, 0)
	files := []struct {
		name  string
		used  time.Time
		stays bool
	}{
		{"0123456789abcdef0123456789abcdef.exe", longAgo, false},
		{"work-123", longAgo, false},
		{"fedcba9876543210fedcba9876543210.exe", time.Now(), true},
		{"settings.json", longAgo, true},
	}
	for _, f := range files {
		path := filepath.Join(cache, f.name)
		if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Chtimes(path, f.used, f.used)); err != nil {
			t.Fatal(err)
		}
	}
	trim(cache)
	for _, f := range files {
		if _, err := os.Stat(filepath.Join(cache, f.name)); (err == nil) != f.stays {
			t.Errorf("%s should stay: %t, and Stat gives %v", f.name, f.stays, err)
		}
	}
}
