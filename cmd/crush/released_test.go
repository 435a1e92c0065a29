package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var recordRelease = flag.String("record", "", "write the interface to this folder of a new release")

// promised returns the lines of a file in each release. If a release is being
// recorded, it first writes that file from what describe returns.
func promised(t *testing.T, name string, describe func() []string) []string {
	t.Helper()
	if *recordRelease != "" {
		write(t, filepath.Join(*recordRelease, name), strings.Join(describe(), "\n")+"\n")
	}
	paths, err := filepath.Glob("../../testdata/released/*/" + name)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no release has %s: %v", name, err)
	}
	var all []string
	for _, path := range paths {
		all = append(all, linesOf(t, path)...)
	}
	return all
}

func linesOf(t *testing.T, path string) []string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.FieldsFunc(string(data), func(c rune) bool { return c == '\r' || c == '\n' })
}

// flagsOf lists each spelling of a command, of its flags, and of those below it.
func flagsOf(cmd *cobra.Command) []string {
	lines := []string{cmd.CommandPath()}
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		value := " VALUE"
		if f.NoOptDefVal != "" {
			value = ""
		}
		lines = append(lines, cmd.CommandPath()+" --"+f.Name+value)
		if f.Shorthand != "" {
			lines = append(lines, cmd.CommandPath()+" -"+f.Shorthand+" is --"+f.Name)
		}
	})
	for _, sub := range cmd.Commands() {
		lines = append(lines, flagsOf(sub)...)
	}
	return lines
}

func TestReleasedCommandsAndFlagsRemain(t *testing.T) {
	now := flagsOf(rootCommand())
	for _, line := range promised(t, "flags.txt", func() []string { return now }) {
		if !slices.Contains(now, line) {
			t.Errorf("%q is gone", line)
		}
	}
}

var (
	arrayIndex = regexp.MustCompile(`\[\d+\]`)
	jsonTypes  = map[byte]string{'"': "string", 't': "bool", 'f': "bool"}
)

// behaviour runs a command line, and lists its exit code and its JSON fields with their types.
func behaviour(t *testing.T, line string) []string {
	t.Helper()
	var stdout, stderr strings.Builder
	code := crush(t.Context(), strings.Fields(line), strings.NewReader(""), &stdout, &stderr)
	facts := map[string]bool{fmt.Sprint("exits ", code): true}
	if data := json.RawMessage(stdout.String()); json.Valid(data) {
		for path, value := range leaves(map[string]string{}, "", data) {
			kind, known := jsonTypes[value[0]]
			if !known {
				kind = "number"
			}
			facts[arrayIndex.ReplaceAllString(path, "[]")+" "+kind] = true
		}
	}
	return slices.Sorted(maps.Keys(facts))
}

func TestReleasedExitCodesAndFieldsRemain(t *testing.T) {
	const prompt = "$ crush "
	var command string
	now := map[string][]string{} // releases have commands in common
	for _, line := range promised(t, "outputs.txt", func() (all []string) {
		for _, command := range linesOf(t, "../../testdata/released/commands.txt") {
			all = slices.Concat(all, []string{prompt + command}, behaviour(t, command))
		}
		return all
	}) {
		if next, ok := strings.CutPrefix(line, prompt); ok {
			command = next
			if now[command] == nil {
				now[command] = behaviour(t, command)
			}
		} else if !slices.Contains(now[command], line) {
			t.Errorf("crush %s: %q no longer holds", command, line)
		}
	}
}
