package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
)

// briefly is the variable that has the test's crush interrupt itself. An example
// that takes minutes then shows in a moment that its usage is right.
const briefly = "CRUSH_TEST_BRIEFLY"

func crushBriefly() int {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	// What feeds an example must not end before it.
	if !slices.Contains(os.Args[1:2], "gen") {
		time.AfterFunc(150*time.Millisecond, cancel)
	}
	return crush(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
}

var (
	callsUs   = regexp.MustCompile(`(^|\| )crush `)
	promises  = map[string]int{"# passes": 0, "# fails": 1}
	shortcuts = strings.NewReplacer("\\\n", " ", "go run ./cmd/crush", "crush")
)

// TestExamplesInTheManual runs every command in the README and the docs, page by
// page in one directory. None may end in wrong usage. One marked "# passes" or
// "# fails" runs to its end, and must do that.
func TestExamplesInTheManual(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("it takes seconds, and a POSIX shell")
	}
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range append(pages, "../../README.md") {
		if filepath.Base(page) == "tutorial.md" {
			continue // TestTutorial runs it.
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			dir := ""
			for _, block := range fence.FindAllStringSubmatch(string(text), -1) {
				if dir == "" {
					dir = readersDirectory(t)
				}
				if block[1] == "toml" {
					write(t, filepath.Join(dir, "mine.toml"), block[2])
					runExample(t, dir, "crush list tests --battery mine.toml # passes")
				}
				for line := range strings.Lines(shortcuts.Replace(block[2])) {
					if (block[1] == "sh" || block[1] == "") && callsUs.MatchString(line) {
						runExample(t, dir, line)
					}
				}
			}
		})
	}
}

// readersDirectory has the files and programs that the examples take for granted.
func readersDirectory(t *testing.T) string {
	dir := t.TempDir()
	archive, err := txtar.ParseFile("testdata/examples.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range archive.Files {
		write(t, filepath.Join(dir, f.Name), string(f.Data))
	}
	runExample(t, dir, "mkdir docs && crush gen pcg64 --bytes 256KiB --output data.bin # passes")
	runExample(t, dir, "crush run pcg32 --tests 8 -o old.json && crush run pcg64 --tests 8 -o new.json # passes")
	runExample(t, dir, "crush gen pcg64 --dist integers:min=1,max=6 -n 100 -o rolls.txt && crush gen pcg64 --dist permutation:n=9 -n 50 -o decks.txt # passes")
	runExample(t, dir, "mkdir captures && cp data.bin captures # passes")
	runExample(t, dir, "od -An -tx1 -v -N4096 data.bin | tr -d ' ' > tokens.txt # passes")
	return dir
}

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o700); err != nil {
		t.Fatal(err)
	}
}

func runExample(t *testing.T, dir, line string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
	// The directory comes first on the path, so that its sbatch hides a real one.
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "PATH="+dir+":"+os.Getenv("PATH"), briefly+"=1")
	allowed := []int{0, int(cli.ExitFailed), int(cli.ExitIncomplete)}
	for mark, code := range promises {
		if strings.Contains(line, mark) {
			allowed, cmd.Env = []int{code}, append(cmd.Env, briefly+"=")
		}
	}
	var stderr strings.Builder
	cmd.Stderr = &stderr
	err := cmd.Run()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited || !slices.Contains(allowed, cmd.ProcessState.ExitCode()) {
		t.Errorf("%s\nended with %v: %s", strings.TrimSpace(line), err, stderr.String())
	}
}
