package main

import (
	"context"
	"os"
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
	callsUs = regexp.MustCompile(`(^|\| )crush `)
	// inLastCell matches a command that is the whole last cell of a table's row.
	inLastCell = regexp.MustCompile("(?m)\\| `([^`]*crush [^`]*)` \\|$")
	promises   = map[string]int{"# passes": 0, "# fails": 1}
	shortcuts  = strings.NewReplacer("\\\n", " ", "go run ./cmd/crush", "crush")
)

// TestExamplesInTheManual runs every command in the README and the docs that calls
// crush, page by page in one directory. None may end in wrong usage. One marked
// "# passes" or "# fails" runs to its end, and must do that. Output that a page
// shows must be printed.
func TestExamplesInTheManual(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("it takes seconds, and a POSIX shell")
	}
	for _, page := range pagesOfTheManual(t) {
		if filepath.Base(page) == "tutorial.md" {
			continue // TestTutorial runs it.
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			blocks := blocksOf(t, page)
			for _, cell := range inLastCell.FindAllStringSubmatch(readPage(t, page), -1) {
				blocks = append(blocks, codeBlock{language: "sh", text: strings.ReplaceAll(cell[1], `\|`, "|")})
			}
			if len(blocks) == 0 {
				return
			}
			dir := readersDirectory(t)
			for _, b := range blocks {
				runBlock(t, dir, b)
			}
		})
	}
}

func runBlock(t *testing.T, dir string, b codeBlock) {
	t.Helper()
	switch b.language {
	case "toml":
		write(t, filepath.Join(dir, "mine.toml"), b.text)
		runExample(t, dir, "crush list tests --battery mine.toml # passes")
	case "sh", "":
		var output strings.Builder
		for line := range strings.Lines(shortcuts.Replace(b.text)) {
			if callsUs.MatchString(line) {
				output.WriteString(runExample(t, dir, line))
			}
		}
		checkShown(t, b, output.String())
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
	runExample(t, dir, "crush gen pcg64 --dist permutation:n=9 -n 50 -o decks.txt # passes")
	runExample(t, dir, "crush gen pcg64 --bytes 1000000 -o noise.bin && cp noise.bin restarts.bin # passes")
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

// runExample runs a command line, checks its exit code and returns its output.
func runExample(t *testing.T, dir, line string) string {
	t.Helper()
	// The directory comes first on the path, so that its sbatch hides a real one.
	env := append(os.Environ(), "PATH="+dir+":"+os.Getenv("PATH"), briefly+"=1")
	allowed := []int{0, int(cli.ExitFailed), int(cli.ExitIncomplete)}
	for mark, code := range promises {
		if strings.Contains(line, mark) {
			allowed, env = []int{code}, append(env, briefly+"=")
		}
	}
	output, code := runShell(t, dir, env, line)
	if !slices.Contains(allowed, code) {
		t.Errorf("%s\nended with exit code %d: %s", strings.TrimSpace(line), code, output)
	}
	return output
}
