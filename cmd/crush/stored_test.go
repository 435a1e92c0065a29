package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/report"
)

const (
	storedFormat1 = "../../testdata/stored/1"
	storedFormat2 = "../../testdata/stored/2"
)

func output(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if code := crush(t.Context(), args, nil, &stdout, &stderr); code == int(cli.ExitUsage) || stdout.Len() == 0 {
		t.Fatalf("crush %v: exit code %d: %s", args, code, stderr.String())
	}
	return stdout.String()
}

// leaves adds each plain value of some JSON to found, under its path.
func leaves(found map[string]string, path string, data json.RawMessage) map[string]string {
	var object map[string]json.RawMessage
	var array []json.RawMessage
	switch {
	case json.Unmarshal(data, &object) == nil:
		for key, value := range object {
			leaves(found, path+"."+key, value)
		}
	case json.Unmarshal(data, &array) == nil:
		for i, value := range array {
			leaves(found, fmt.Sprintf("%s[%d]", path, i), value)
		}
	default:
		found[path] = string(data)
	}
	return found
}

// roundsDifferently reports whether two figures are p-values that differ in their last
// bits alone. A p-value is worked out again from the stored logarithms of the tails.
// The files were written on amd64, and math.Exp rounds differently elsewhere.
func roundsDifferently(field, got, want string) bool {
	var x, y float64
	if runtime.GOARCH == "amd64" || !strings.HasSuffix(field, ".p") {
		return false
	}
	if json.Unmarshal([]byte(got), &x) != nil || json.Unmarshal([]byte(want), &y) != nil {
		return false
	}
	return scalar.EqualWithinULP(x, y, 2)
}

func TestStoredResultsOpenWhole(t *testing.T) {
	paths, err := filepath.Glob("../../testdata/stored/*/*.json")
	if err != nil || len(paths) == 0 {
		t.Fatal("no stored files", err)
	}
	for _, path := range paths {
		stored, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var read storedResult
		if err := read.UnmarshalJSON(stored); err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		var again strings.Builder
		if err := read.draw(report.Printer{Format: report.JSON}, &again); err != nil {
			t.Fatal(err)
		}
		got := leaves(map[string]string{}, "", json.RawMessage(again.String()))
		for field, want := range leaves(map[string]string{}, "", stored) {
			if got[field] != want && !roundsDifferently(field, got[field], want) {
				t.Errorf("%s: %s was %s, and is now %s", path, field, want, got[field])
			}
		}
		for _, format := range []string{"text", "markdown", "csv", "junit", "html"} {
			output(t, "report", path, "--format", format)
		}
	}
}

func TestStoredShardsAndBaselinesStillServe(t *testing.T) {
	if got := output(t, "report", storedFormat1+"/shard-2.json", storedFormat1+"/shard-1.json"); !strings.Contains(got, "PASS: no failure in 6 statistics") {
		t.Errorf("merged shards:\n%s", got)
	}
	if got := output(t, "run", "xorshift32", "--tests", "3,8,10", "--baseline", storedFormat1+"/run.json", "--same-output"); !strings.Contains(got, "PASS against the baseline") {
		t.Errorf("against the baseline:\n%s", got)
	}

	if got := output(t, "run", "lfib55", "--battery", "stream", "--baseline", storedFormat1+"/stream.json", "--same-output"); !strings.Contains(got, "PASS against the baseline") {
		t.Errorf("against the baseline of stream:\n%s", got)
	}
	if got := output(t, "run", "pcg64", "--battery", "fips", "--dist", "normal", "--values", "20000", "--baseline", storedFormat1+"/sampler.json", "--same-output"); !strings.Contains(got, "PASS against the baseline") {
		t.Errorf("against the baseline of a sampler:\n%s", got)
	}
}

// fromStored copies a directory of stored files, and works in the copy.
func fromStored(t *testing.T, stored string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(stored)); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

func TestStoredCheckpointsStillServe(t *testing.T) {
	for _, stored := range []string{storedFormat1, storedFormat2} {
		t.Run(filepath.Base(stored), func(t *testing.T) {
			fromStored(t, stored)
			write(t, "data.txt", output(t, "gen", "pcg64", "--bytes", "4KiB", "--output-format", "decimal"))
			resume(t, "run.checkpoint", "PASS: no failure in 6 statistics", "run", "pcg64", "--tests", "8,10")
			resume(t, "file.checkpoint", "PASS: no failure", "run", "data.txt", "--battery", "alphabit", "--tests", "1,2")
		})
	}
}

// resume runs a command from a checkpoint that has all of its tests. If one ran again,
// the checkpoint would grow.
func resume(t *testing.T, checkpoint, want string, args ...string) {
	t.Helper()
	stored, err := os.ReadFile(checkpoint)
	if err != nil {
		t.Fatal(err)
	}
	got := output(t, append(args, "--checkpoint", checkpoint)...)
	if after, _ := os.ReadFile(checkpoint); string(after) != string(stored) || !strings.Contains(got, want) {
		t.Errorf("resumed from %s:\n%s", checkpoint, got)
	}
}

// The checkpoint is of a pipe that was interrupted after 512 KiB. Only the build that
// saved its state may use that, so this one starts again.
func TestStoredStreamCheckpointStillServes(t *testing.T) {
	fromStored(t, storedFormat2)
	data := output(t, "gen", "pcg64", "--bytes", "1MiB")
	run := func(more ...string) string {
		args := append([]string{"run", "-", "--tests", "1,2", "--bytes", "1MiB", "--format", "csv"}, more...)
		var stdout, stderr strings.Builder
		if code := crush(t.Context(), args, strings.NewReader(data), &stdout, &stderr); code != 0 {
			t.Fatalf("crush %v: exit code %d: %s", args, code, &stderr)
		}
		return stdout.String()
	}
	if got, want := run("--checkpoint", "stream.checkpoint"), run(); got != want {
		t.Errorf("resumed:\n%s\nunbroken:\n%s", got, want)
	}
	if _, err := os.Stat("stream.checkpoint.1.state"); err == nil {
		t.Error("the state outlived its run")
	}
}

// TestFilesOfEachStoredCommandStillServe runs again the commands that wrote the files of the
// second release. Each resumes from its checkpoint, or is held to its result as a baseline.
func TestFilesOfEachStoredCommandStillServe(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	fromStored(t, storedFormat2)
	_, noCompiler := exec.LookPath("cc")
	for _, line := range linesOf(t, "commands.txt") {
		args := strings.Fields(line)
		// Certificates and comparisons are no baselines. TestStoredResultsOpenWhole has them.
		if args[0] != "run" && args[0] != "entropy" && !slices.Contains(args, "--checkpoint") {
			continue
		}
		args, flag, file := args[:len(args)-2], args[len(args)-2], args[len(args)-1]
		t.Run(file, func(t *testing.T) {
			switch {
			case strings.HasPrefix(args[1], "c:") && noCompiler != nil:
				t.Skip(noCompiler)
			case flag == "--checkpoint":
				resume(t, file, "Replay", args...)
			case slices.Contains(args, "--shard"):
				if got := output(t, "report", "entropy-shard-2.json", "entropy-shard-1.json"); strings.Contains(got, "INCOMPLETE") {
					t.Errorf("merged shards:\n%s", got)
				}
			case args[0] == "run":
				holdsTo(t, file, append(args, "--same-output"))
			default:
				holdsTo(t, file, append(args, "--tolerance", "0.001%"))
			}
		})
	}
}

func holdsTo(t *testing.T, baseline string, args []string) {
	t.Helper()
	var printed strings.Builder
	code := crush(t.Context(), append(args, "--baseline", baseline), nil, &printed, &printed)
	if code != 0 || !strings.Contains(printed.String(), "baseline") {
		t.Errorf("against %s, the exit code is %d:\n%s", baseline, code, &printed)
	}
}
