package main

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/manpage"
)

var manDir = flag.String("man", "", "write the manual pages into this folder")

// TestManPages holds each page to its command's help. With -man it also writes them, for
// .ci/release, so that the generator stays out of the binary. SOURCE_DATE_EPOCH dates them.
func TestManPages(t *testing.T) {
	root := rootCommand()
	root.InitDefaultCompletionCmd()
	seconds, _ := strconv.ParseInt(os.Getenv("SOURCE_DATE_EPOCH"), 10, 64) // without it, any date will do
	pages := manpage.All(root, time.Unix(seconds, 0).UTC())
	for _, cmd := range allCommands(root) {
		checkManPage(t, cmd, pages)
	}
	if *manDir != "" {
		for name, page := range pages {
			write(t, filepath.Join(*manDir, name), page)
		}
	}
	if _, err := exec.LookPath("groff"); err != nil || testing.Short() {
		return
	}
	for name, page := range pages {
		groff := exec.Command("groff", "-man", "-Tutf8", "-ww", "-z")
		groff.Stdin = strings.NewReader(page)
		if warnings, err := groff.CombinedOutput(); err != nil || len(warnings) > 0 {
			t.Errorf("%s: %v\n%s", name, err, warnings)
		}
	}
}

var flagInHelp = regexp.MustCompile(`(?m)^ {2}(?:-\w,| {3}) (--[\w-]+)`)

func checkManPage(t *testing.T, cmd *cobra.Command, pages map[string]string) {
	t.Helper()
	name := strings.ReplaceAll(cmd.CommandPath(), " ", "-") + ".1"
	page := strings.ReplaceAll(pages[name], `\-`, "-")
	if page == "" {
		t.Errorf("there is no %s", name)
	}
	for _, match := range flagInHelp.FindAllStringSubmatch(cmd.UsageString(), -1) {
		if !strings.Contains(page, `\fB`+match[1]+`\fR`) {
			t.Errorf("%s lacks %s", name, match[1])
		}
	}
}
