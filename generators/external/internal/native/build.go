package native

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/crush-rng/crush/internal/text/pattern"
)

// A Program is a generator that has been compiled with its host.
type Program struct{ path string }

// formsVersion is raised when the same file should be called in another way.
const formsVersion = 3

// Build returns the program of a generator, from the cache if it is there.
func Build(ctx context.Context, s Spec) (*Program, error) {
	cache, err := cacheDir()
	if err != nil {
		return nil, fmt.Errorf("there is nowhere to build it: %w", err)
	}
	dir, err := os.MkdirTemp(cache, "work-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	c, err := findCompiler(s.isCPlusPlus(), dir)
	if err != nil {
		return nil, err
	}
	if err := c.writeHeaders(); err != nil {
		return nil, err
	}
	// With its macros, the expanded file shows every header, the compiler's version and the processor.
	expanded, err := c.run(ctx, s.opening(), []string{"-E", "-P", "-dD"}, nil)
	if err != nil {
		return nil, err
	}
	var f form
	if s.Library {
		if f, err = s.libraryForm(); err != nil {
			return nil, err
		}
	}
	p := &Program{filepath.Join(cache, c.key(s, f, strings.ReplaceAll(string(expanded), dir, ""))+".exe")}
	if now := time.Now(); os.Chtimes(p.path, now, now) == nil {
		return p, nil
	}
	if !s.Library {
		f, err = (&finder{Spec: s, compiler: c, expanded: string(expanded)}).find(ctx)
	}
	built := filepath.Join(dir, "host.exe")
	if err = cmp.Or(ctx.Err(), err); err == nil {
		err = c.link(ctx, s.unit(f), built)
	}
	if err != nil {
		return nil, err
	}
	trim(cache)
	// Another process may have built the same meanwhile, and be running it.
	if err := os.Rename(built, p.path); err != nil {
		if _, missing := os.Stat(p.path); missing != nil {
			return nil, err
		}
	}
	return p, nil
}

// key returns a digest of all that a program is made of.
func (c *compiler) key(s Spec, f form, expanded string) string {
	h := sha256.New()
	linked := strings.Fields(os.Getenv("LDFLAGS"))
	fmt.Fprintf(h, "%d %#v %q %q %q %q %q", formsVersion, s, c.command, c.given, linked, s.unit(f), hostFile("host.c"))
	fmt.Fprint(h, expanded)
	for _, flag := range append(linked, c.given...) {
		if info, err := os.Stat(flag); err == nil && info.Mode().IsRegular() {
			content, _ := os.ReadFile(flag) // the compiler will say what is wrong with it
			h.Write(content)
		}
	}
	return hex.EncodeToString(h.Sum(nil)[:16])
}

// cacheDir returns the user's own, or a new folder where there is none.
func cacheDir() (string, error) {
	if dir, err := os.UserCacheDir(); err == nil {
		dir = filepath.Join(dir, "crush")
		if now := time.Now(); os.MkdirAll(dir, 0o700) == nil && os.Chtimes(dir, now, now) == nil {
			return dir, nil
		}
	}
	return os.MkdirTemp("", "crush-")
}

// ours matches the names that [Build] gives. Another program may use a folder of the same name.
var ours = pattern.Lazy(`^(work-\d+|[0-9a-f]{32}\.exe)$`)

// trim removes what has not been used for a long time.
func trim(cache string) {
	const kept = 30 * 24 * time.Hour
	entries, _ := os.ReadDir(cache) // what cannot be listed or removed only takes room
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > kept && ours().MatchString(entry.Name()) {
			_ = os.RemoveAll(filepath.Join(cache, entry.Name()))
		}
	}
}
