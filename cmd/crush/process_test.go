//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A job is a script that runs in a directory with a named pipe, called pipe.
type job struct {
	*exec.Cmd
	output bytes.Buffer
}

func startJob(t *testing.T, script string) *job {
	t.Helper()
	// A signal that we catch has its default action in a child, even if we began by
	// ignoring it.
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, os.Interrupt, syscall.SIGHUP)
	defer signal.Stop(caught)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	j := &job{Cmd: exec.CommandContext(ctx, "sh", "-c", script)}
	j.Dir, j.Stdout, j.Stderr, j.WaitDelay = t.TempDir(), &j.output, &j.output, time.Second
	if err := syscall.Mkfifo(filepath.Join(j.Dir, "pipe"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := j.Start(); err != nil {
		t.Fatal(err)
	}
	return j
}

func (j *job) expect(t *testing.T, code int, text string) {
	t.Helper()
	err := j.Wait()
	if j.ProcessState.ExitCode() != code || !strings.Contains(j.output.String(), text) {
		t.Errorf("it ended with %v, want exit code %d and %q in:\n%s", err, code, text, &j.output)
	}
}

func TestIgnoredSignalsStayIgnored(t *testing.T) {
	for name, start := range map[string]string{"HUP": "nohup", "INT": "", "QUIT": ""} {
		t.Run(name, func(t *testing.T) {
			// The command signals crush and itself before it writes anything.
			targets := "$PPID $$"
			if os.Getenv("CRUSH_TEST_EXEC") != "" {
				// An emulator catches the signals that its guest ignores, so no child inherits that.
				targets = "$PPID"
			}
			source := fmt.Sprintf("exec:kill -%s %s; sleep 0.1; crush gen chacha20", name, targets)
			startJob(t, start+" crush run '"+source+"' -b ent --bytes 64KiB & wait $!").expect(t, 0, "PASS")
		})
	}
}

func TestSignalsInterrupt(t *testing.T) {
	for _, name := range []string{"HUP", "INT", "TERM"} {
		startJob(t, "exec crush run 'exec:kill -"+name+" $PPID; sleep 100'").expect(t, 3, "interrupted")
	}
}

func TestInterruptEndsTheWaitForAPipe(t *testing.T) {
	const data, reader = "waiting for data from pipe", "waiting for a reader of pipe"
	for line, cause := range map[string]string{
		"run pipe":                                   data,
		"run pcg64 --battery pipe":                   data,
		"run pcg64 --baseline pipe":                  data,
		"run pcg64 --dist pipe":                      data,
		"report pipe":                                data,
		"gen pcg64 --dist weights:file=pipe -n 1":    data,
		"points sobol:file=pipe -n 4":                data,
		"theory discrepancy pipe":                    data,
		"gen pcg64 --bytes 8 --output pipe":          reader,
		"run pcg64 -b ent --bytes 1KB --output pipe": reader,
	} {
		// With the other end held open, the wait is in a read and not in the opening.
		for _, held := range []string{"", " 3<>pipe"} {
			if held != "" && cause == reader {
				continue
			}
			if testing.Short() && line != "run pipe" && !strings.HasPrefix(line, "gen pcg64 --bytes") {
				continue
			}
			t.Run(line+held, func(t *testing.T) {
				t.Parallel()
				// Nothing shows that crush has come to the wait, so one that is caught
				// too early gets another try, with more time.
				for delay := 100 * time.Millisecond; ; delay *= 3 {
					j := startJob(t, "exec crush "+line+held)
					time.Sleep(delay)
					if err := j.Process.Signal(os.Interrupt); err != nil {
						t.Fatal(err, &j.output)
					}
					err := j.Wait()
					if j.ProcessState.ExitCode() == 3 && strings.Contains(j.output.String(), cause) {
						return
					}
					if delay > 5*time.Second || j.ProcessState.Sys().(syscall.WaitStatus).Signal() == syscall.SIGKILL {
						t.Fatalf("it ended with %v, want exit code 3 and %q in:\n%s", err, cause, &j.output)
					}
				}
			})
		}
	}
}

func TestKilledStreamResumes(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits until a state is saved")
	}
	t.Parallel()
	startJob(t, `set -e
		crush gen sfc64 --bytes 12MiB --output data
		run="crush run pipe --workers 1 --format json"
		$run --checkpoint kept &
		exec 3>pipe
		dd if=data bs=1048576 count=4 >&3
		sleep 1.1
		dd if=data bs=1048576 skip=4 count=4 >&3
		until [ -f kept.1.state ]; do sleep 0.1; done
		kill -9 $!
		wait
		exec 3>&-
		cat data >pipe & $run --checkpoint kept | grep -v seconds >resumed
		wait
		cat data >pipe & $run | grep -v seconds >unbroken
		cmp resumed unbroken
		cat resumed`).expect(t, 0, `"bytes": 12582912`)
}

func TestOutputToAPipeEndsWithItsReader(t *testing.T) {
	startJob(t, "head -c 5 pipe | wc -c & exec crush gen pcg64 --bytes 1GB --output pipe").expect(t, 0, "5")
}

func TestReplayOfAnAwkwardCommand(t *testing.T) {
	source := "exec:# it's 100% \"odd\" \\n \x1b <b> &amp; !\nif true; then\n\tcrush gen pcg64  --seed {seed} \\\n" +
		"\t--bytes 4KiB # " + strings.Repeat("a --long line ", 9) + "\nfi\n"
	t.Setenv("SOURCE", source)
	j := startJob(t, `crush run "$SOURCE" -b ent --bytes 4KiB -o r.txt -o r.md -o r.html -o r.json`)
	j.expect(t, 0, "PASS")
	for file, pattern := range map[string]string{
		"r.txt":  `(?s)Replay:\n(.*?[^\\])\n`,
		"r.md":   `Replay:\n\n(.*)`,
		"r.html": `<pre><code>(.*)</code>`,
		"r.json": `"command": (".*")`,
	} {
		content, err := os.ReadFile(filepath.Join(j.Dir, file))
		match := regexp.MustCompile(pattern).FindSubmatch(content)
		if match == nil {
			t.Fatalf("%s has no replay line: %v", file, err)
		}
		line := string(match[1])
		switch file {
		case "r.html":
			line = html.UnescapeString(line)
		case "r.json":
			err = json.Unmarshal(match[1], &line)
		}
		output, runErr := exec.Command("sh", "-c", line+" --format json").Output()
		var again struct{ Source string }
		if err != nil || runErr != nil || json.Unmarshal(output, &again) != nil || again.Source != source {
			t.Errorf("%s: %s\nran %q, with %v and %v", file, line, again.Source, err, runErr)
		}
	}
}

func TestNoHostOutlivesAKill(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the compiler")
	}
	t.Parallel()
	if _, err := exec.LookPath("cc"); err != nil || os.Getenv("CRUSH_TEST_EXEC") != "" {
		t.Skip("it needs a compiler for this processor")
	}
	// The generator holds the pipe open, kills crush, and never returns. Cat ends when it does.
	j := startJob(t, `cat > g.c <<END
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>
unsigned next(void) { open("pipe", O_WRONLY); kill(getppid(), SIGKILL); for (;;) pause(); }
END
XDG_CACHE_HOME=$PWD crush run c:g.c & cat pipe && echo gone`)
	j.expect(t, 0, "gone")
}

func TestFullDiskIsNamedAndTheSpoolGoes(t *testing.T) {
	const run = `mkdir spool; crush gen pcg64 | (trap '' XFSZ; ulimit -f 1000; TMPDIR=$PWD/spool crush run - -b smallcrush --tests 3 --streams shared --memory 8MiB)`
	startJob(t, run+`; code=$?; rmdir spool && exit $code`).expect(t, 2, "set TMPDIR to a folder with more room")
}

func TestCommandsStartAsSeldomAsTheyCan(t *testing.T) {
	if testing.Short() {
		t.Skip("it pipes hundreds of megabytes")
	}
	t.Parallel()
	for flags, starts := range map[string]int{"--streams shared": 1, "--streams sequential": 1, "--input raw": 2, "": 3} {
		script := `crush run 'exec:echo >> starts; crush gen pcg64 --seed {seed}' --tests 8,9 --no-retest ` + flags + ` && echo starts $(wc -l < starts).`
		startJob(t, script).expect(t, 0, fmt.Sprintf("starts %d.", starts))
	}
}
