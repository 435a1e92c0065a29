package main

import (
	"errors"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/testscript"
)

// programs are the commands that the test binary acts as, on the PATH of the tests.
var programs = map[string]func(){"crush": func() {
	if os.Getenv(briefly) != "" {
		os.Exit(crushBriefly())
	}
	main()
}}

func TestMain(m *testing.M) { testscript.Main(emulated{m}, programs) }

// TestScripts runs the command as a user would. Beside testscript's own
// commands, a script has:
//
//	exits CODE PROGRAM ARG...   run a program, and expect that exit code
//	fits                        no line of the last stdout is over 80 columns
//
// The condition [shell] holds where there is a POSIX shell. The condition [slurm]
// holds where CRUSH_TEST_SLURM names the slurm.conf of a cluster that tests may
// use, so that they never submit to a real one by surprise. Where [emulated] holds,
// a copy of the binary cannot start by itself.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "fits": fits},
		Condition: func(name string) (bool, error) {
			switch name {
			case "shell":
				return runtime.GOOS != "windows", nil
			case "cc":
				_, err := exec.LookPath("cc")
				return err == nil && os.Getenv("CRUSH_TEST_EXEC") == "", nil
			case "emulated":
				return os.Getenv("CRUSH_TEST_EXEC") != "", nil
			case "slurm":
				return os.Getenv("CRUSH_TEST_SLURM") != "", nil
			}
			return false, errors.New("unknown condition")
		},
		Setup: func(env *testscript.Env) error {
			env.Setenv("SLURM_CONF", os.Getenv("CRUSH_TEST_SLURM"))
			return nil
		},
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func fits(ts *testscript.TestScript, _ bool, _ []string) {
	for line := range strings.SplitSeq(ts.ReadFile("stdout"), "\n") {
		wholeCommand := runtime.GOOS == "windows" && strings.HasPrefix(line, "  crush ")
		if utf8.RuneCountInString(line) > 80 && !wholeCommand {
			ts.Fatalf("over 80 columns: %s", line)
		}
	}
}
