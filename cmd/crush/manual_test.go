package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// pagesOfTheManual returns the paths of the README and of the pages in docs.
func pagesOfTheManual(t *testing.T) []string {
	t.Helper()
	pages, err := filepath.Glob("../../docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	return append(pages, "../../README.md")
}

func readPage(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// A codeBlock is a fenced block of a page.
type codeBlock struct {
	language, text string
	// shown is the output that the page gives for the block: a block of "text"
	// that follows it directly.
	shown string
	// after is the prose from there to the next block.
	after string
}

var fence = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")

func blocksOf(t *testing.T, path string) []codeBlock {
	t.Helper()
	page := readPage(t, path)
	prose := fence.Split(page, -1)
	var blocks []codeBlock
	for i, match := range fence.FindAllStringSubmatch(page, -1) {
		if i > 0 && match[1] == "text" && strings.TrimSpace(prose[i]) == "" {
			last := &blocks[len(blocks)-1]
			last.shown, last.after = match[2], prose[i+1]
			continue
		}
		blocks = append(blocks, codeBlock{language: match[1], text: match[2], after: prose[i+1]})
	}
	return blocks
}

// runShell runs a script up to its first command that fails. It returns standard
// output and standard error together, and the exit code.
func runShell(t *testing.T, dir string, env []string, script string) (string, int) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
	cmd.Dir, cmd.Env = dir, env
	output, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	return string(output), cmd.ProcessState.ExitCode()
}

// timeTaken matches the time and the processor's path in the verdict of a report.
var timeTaken = regexp.MustCompile(`(Read \S+ \S+) in [\d.]+ [^.]*\.`)

// checkShown checks that the lines which a page shows were printed, in that order.
// Spacing and the places of line breaks may differ.
func checkShown(t *testing.T, b codeBlock, output string) {
	t.Helper()
	plain := func(s string) string {
		return " " + timeTaken.ReplaceAllString(strings.Join(strings.Fields(s), " "), "$1.") + " "
	}
	rest := plain(output)
	for line := range strings.Lines(b.shown) {
		if strings.TrimSpace(line) == "" {
			continue
		}
		_, after, found := strings.Cut(rest, plain(line))
		if !found {
			t.Errorf("%s\ndid not print\n%s\nbut\n%s", b.text, line, output)
			return
		}
		rest = " " + after
	}
}
