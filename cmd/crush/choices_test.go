package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// completions returns the words that a shell is offered at the end of a line, and then the
// directive. That is :0 to complete files, :4 not to, and :6 to add no space either.
func completions(t *testing.T, line string) []string {
	t.Helper()
	return strings.Fields(output(t, append([]string{cobra.ShellCompNoDescRequestCmd}, strings.Split(line, " ")...)...))
}

func TestCompletions(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "randu.bin", "")
	write(t, "mygen.c", "")
	for line, want := range map[string]string{
		"run randu":                      "randu randu.bin :4",
		"run mrg:":                       "mrg: :6",
		"run c:my":                       "c:mygen.c :4",
		"run ./":                         ":0",
		"run randu ":                     ":4",
		"compare randu mrg32":            "mrg32k3a :4",
		"report ":                        ":0",
		"points sob":                     "sobol :4",
		"theory spectral randu":          "randu :4",
		"run - --battery small":          "smallcrush :4",
		"compare --battery fips,small":   "fips,smallcrush :4",
		"run - --streams ":               "independent sequential shared :4",
		"run - --view h":                 "high high-reversed :4",
		"run - --input d":                "decimal dieharder dump :4",
		"run - --dist permu":             "permutation :4",
		"run - --format j":               "json junit :4",
		"theory period randu --format j": "json :4",
		"certify - --level ":             "quick standard full :4",
		"run - --output ":                ":0",
		"run - --workers ":               ":4",
	} {
		if got := strings.Join(completions(t, line), " "); got != want {
			t.Errorf("%q is offered %q, want %q", line, got, want)
		}
	}
}

func TestFlagsTakeWhatIsOfferedForThem(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, cmd := range allCommands(rootCommand()) {
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			complete, found := cmd.GetFlagCompletionFunc(f.Name)
			if placeholder, _ := pflag.UnquoteUsage(f); !found && slices.Contains([]string{"FILE", "RESULT", "DIR", "NAME", "DIST", "F"}, placeholder) {
				t.Errorf("%s --%s has no completion", cmd.CommandPath(), f.Name)
			}
			// Most distributions need their parameters too.
			if !found || f.Name == "dist" {
				return
			}
			words, _ := complete(cmd, nil, "")
			for _, word := range words {
				name, _, _ := strings.Cut(word, "\t")
				if err := f.Value.Set(name); err != nil {
					t.Errorf("%s --%s: %v", cmd.CommandPath(), f.Name, err)
				}
			}
		})
	}
}
