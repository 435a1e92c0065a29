package main

import (
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"testing"
)

// statedExit matches the words in which the tutorial gives the exit code of a block.
var statedExit = regexp.MustCompile(`exits\s+with\s+code\s+(\d)`)

// TestTutorial follows the tutorial word for word, in an empty directory. Each
// block of commands must end with the exit code that the text after it states, or
// else with 0, and must print the lines that the page shows.
//
// If CRUSH_TEST_INSTALLED names a directory, that is the whole PATH, and the rest
// of the environment is dropped. That tests an installed crush.
func TestTutorial(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" || os.Getenv("CRUSH_TEST_EXEC") != "" {
		t.Skip("it takes seconds, a POSIX shell and a C compiler for this processor")
	}
	env := os.Environ()
	if path := os.Getenv("CRUSH_TEST_INSTALLED"); path != "" {
		env = []string{"PATH=" + path}
	} else if _, err := exec.LookPath("cc"); err != nil {
		t.Skip(err)
	}
	// A new reader has no compiled generators in the cache.
	home := t.TempDir()
	env = append(env, "HOME="+home, "XDG_CACHE_HOME="+home)

	dir, ran := t.TempDir(), 0
	for _, b := range blocksOf(t, "../../docs/tutorial.md") {
		if b.language != "sh" {
			t.Fatalf("this block is neither commands nor their output:\n%s", b.text)
		}
		want := 0
		if stated := statedExit.FindStringSubmatch(b.after); stated != nil {
			want, _ = strconv.Atoi(stated[1])
		}
		output, code := runShell(t, dir, env, b.text)
		if code != want {
			t.Fatalf("%s\nended with exit code %d, want %d:\n%s", b.text, code, want, output)
		}
		checkShown(t, b, output)
		ran++
	}
	if ran == 0 {
		t.Error("the tutorial has no commands")
	}
}
