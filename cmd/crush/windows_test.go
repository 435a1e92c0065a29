//go:build windows

package main

import (
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/crush-rng/crush/cmd/crush/internal/shell"
)

func workInNewFolder(t *testing.T) {
	t.Helper()
	dir, err := os.MkdirTemp("", "crush") //nolint:usetesting // RemoveAll fails under Wine 8, and so would t.TempDir
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	t.Chdir(dir)
}

// copyProgram copies the test binary, which acts as the command that its name says.
func copyProgram(t *testing.T, to string) {
	t.Helper()
	from, err := exec.LookPath("crush")
	if err != nil {
		t.Fatal(err)
	}
	program, err := os.ReadFile(from)
	if err == nil {
		err = os.MkdirAll(filepath.Dir(to), 0o700)
	}
	if err != nil {
		t.Fatal(err)
	}
	write(t, to, string(program))
}

// typed runs a line as if it were typed into cmd.exe, and returns all that it prints.
func typed(t *testing.T, line string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "cmd")
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /D /S /C "` + line + `"`}
	printed, _ := cmd.CombinedOutput() // the caller judges by what was printed
	return string(printed)
}

func TestWindowsFindsTheProgramsOfCommands(t *testing.T) {
	workInNewFolder(t)
	const spaced = `My Tools (x86) & more`
	copyProgram(t, `bin\crush.exe`)
	copyProgram(t, spaced+`\crush.exe`)
	whole, err := filepath.Abs(spaced + `\crush.exe`)
	if err != nil {
		t.Fatal(err)
	}
	const generator = "lcg:m=2^32,a=69069,c=1"
	const gen = ` gen "` + generator + `" --seed {seed}`
	write(t, "wrapper.bat", "@crush gen \""+generator+"\" --seed %1\r\n")
	first := func(source string) string {
		return output(t, "gen", source, "--seed", "7", "--bytes", "4KiB", "--output-format", "hex")
	}
	want := first(generator)
	for _, line := range []string{
		`crush` + gen,
		`bin\crush.exe` + gen,
		`bin/crush` + gen,
		`./bin/crush` + gen,
		`"` + whole + `"` + gen,
		`"./` + spaced + `/crush"` + gen,
		`'` + whole + `'` + gen,
		`./wrapper {seed}`,
		`cd bin && ./crush` + gen + ` 2>nul`,
		`./bin/crush` + gen + ` --bytes 64KiB | './` + spaced + `/crush' gen - --bytes 64KiB`,
	} {
		if first("exec:"+line) != want {
			t.Errorf("exec:%s gives other values", line)
		}
	}
}

func TestWindowsReadsOurLinesBack(t *testing.T) {
	for _, word := range []string{
		"lcg:m=2^31,a=65539,c=0", `C:\My Data\`, `exec:"C:\a & b\gen.exe" {seed} | more`, `exec:'a b' "c\" d`, `"`, "", "5%", "d\u00e9",
	} {
		line := shell.Line("arguments", word, "end")
		if got, want := typed(t, line), word+"\nend\n"; got != want {
			t.Errorf("%s gave %q, want %q", line, got, want)
		}
	}
}

func TestWindowsExplainsSingleQuotes(t *testing.T) {
	if got := typed(t, `crush run 'exec:./mygen {seed}'`); !strings.Contains(got, "double quotes") {
		t.Error(got)
	}
}

// Windows has no SIGPIPE to end a program that ignores the errors of its writes.
func TestWindowsEndsACommandAfterItsUse(t *testing.T) {
	workInNewFolder(t)
	output(t, "gen", "exec:heedless", "--input", "raw", "--bytes", "1KiB")
	// A file cannot be removed while it is open.
	for wait := time.Millisecond; os.Remove("running") != nil; wait *= 2 {
		if wait > 10*time.Second {
			t.Fatal("the command is still running")
		}
		time.Sleep(wait)
	}
}

func init() {
	programs["arguments"] = func() { fmt.Println(strings.Join(os.Args[1:], "\n")) }
	programs["heedless"] = func() {
		running, _ := os.Create("running") // without it, the test fails
		defer running.Close()
		for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(time.Millisecond) {
			fmt.Print(strings.Repeat(rand.Text(), 100))
		}
	}
}
