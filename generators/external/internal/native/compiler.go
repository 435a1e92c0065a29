package native

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/crush-rng/crush/internal/text/pattern"
)

//go:embed host
var hostFiles embed.FS

func hostFile(name string) string {
	text, _ := hostFiles.ReadFile("host/" + name) // each is embedded
	return string(text)
}

// A compiler is that of one language, with its flags and a folder to work in.
type compiler struct {
	command []string
	// own are our flags, and given the user's, which come last and so prevail.
	own, given []string
	cPlusPlus  bool
	dir        string
}

func findCompiler(cPlusPlus bool, dir string) (*compiler, error) {
	variable, language, usual := "CC", "C", []string{"cc", "gcc", "clang"}
	// Published generators let signed integers wrap and pun their types. Without fused
	// multiplications, their doubles are the same on every machine.
	c := &compiler{cPlusPlus: cPlusPlus, dir: dir, given: strings.Fields(os.Getenv("CPPFLAGS") + " " + os.Getenv("CFLAGS")), own: []string{
		"-O3", "-march=native", "-fwrapv", "-fno-strict-aliasing", "-ffp-contract=off", "-ffunction-sections", "-fdata-sections", "-idirafter", dir,
	}}
	if cPlusPlus {
		variable, language, usual = "CXX", "C++", []string{"c++", "g++", "clang++"}
		c.given = slices.DeleteFunc(c.given, func(flag string) bool { return strings.HasPrefix(flag, "-std=") && !strings.Contains(flag, "++") })
		c.given = append(c.given, strings.Fields(os.Getenv("CXXFLAGS"))...)
	} else {
		c.own = append(c.own, "-fgnu89-inline", "-Wno-error=implicit-function-declaration", "-Wno-error=implicit-int", "-Wno-error=incompatible-pointer-types")
	}
	if c.command = strings.Fields(os.Getenv(variable)); len(c.command) > 0 {
		if _, err := exec.LookPath(c.command[0]); err != nil {
			return nil, fmt.Errorf("%s names the compiler %s, which cannot be run: %w", variable, c.command[0], cmp.Or(errors.Unwrap(err), err))
		}
		return c, nil
	}
	for _, command := range usual {
		if _, err := exec.LookPath(command); err == nil {
			c.command = []string{command}
			return c, nil
		}
	}
	return nil, fmt.Errorf("it needs a %s compiler, and none of %s is on the PATH: install GCC or Clang, or name one in %s", language, strings.Join(usual, ", "), variable)
}

// writeHeaders puts the stand-ins for TestU01's where the compiler looks last.
func (c *compiler) writeHeaders() error {
	for _, header := range []string{"unif01.h", "bbattery.h", "TestU01.h", "swrite.h", "gdef.h", "util.h", "addstr.h"} {
		if err := os.WriteFile(filepath.Join(c.dir, header), []byte(hostFile("testu01.h")), 0o600); err != nil {
			return err
		}
	}
	return nil
}

// refusesNative matches what GCC and Clang say where they cannot tune for this processor.
var refusesNative = pattern.Lazy(`-m(arch|cpu).*native|native.*-m(arch|cpu)|(CPU|architecture) .native`)

// run has the compiler read a unit, and returns its output. Its error has the compiler's words.
func (c *compiler) run(ctx context.Context, unit string, before, after []string) ([]byte, error) {
	language := "c"
	if c.cPlusPlus {
		language = "c++"
	}
	cmd := exec.CommandContext(ctx, c.command[0], slices.Concat(c.command[1:], c.own, []string{"-x", language, "-"}, before, []string{"-x", "none"}, c.given, after)...)
	var words bytes.Buffer
	cmd.Stdin, cmd.Stderr, cmd.WaitDelay = strings.NewReader(unit), &words, time.Second
	out, err := cmd.Output()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err == nil:
		return out, nil
	case refusesNative().Match(words.Bytes()) && slices.Contains(c.own, "-march=native"):
		c.own = slices.DeleteFunc(c.own, func(flag string) bool { return flag == "-march=native" })
		return c.run(ctx, unit, before, after)
	}
	const mostLines = 30
	lines := slices.DeleteFunc(strings.Split(strings.TrimSpace(words.String()), "\n"), func(line string) bool { return strings.Contains(line, "from <stdin>") })
	if len(lines) > mostLines {
		lines = append(lines[:mostLines], "…")
	}
	return nil, fmt.Errorf("%s cannot compile it:\n%s", c.command[0], cmp.Or(strings.Join(lines, "\n"), err.Error()))
}

func (c *compiler) check(ctx context.Context, unit string) error {
	_, err := c.run(ctx, unit, []string{"-fsyntax-only"}, nil)
	return err
}

// link makes a program of a unit and the host. What the generator does not use is
// dropped, and with it all that the file's own main needs.
func (c *compiler) link(ctx context.Context, unit, program string) error {
	host := filepath.Join(c.dir, "host.c")
	if err := os.WriteFile(host, []byte(hostFile("host.c")), 0o600); err != nil {
		return err
	}
	libraries := map[string][]string{
		"darwin":  {"-Wl,-dead_strip"},
		"windows": {"-Wl,--gc-sections"},
		"linux":   {"-Wl,--gc-sections", "-pthread", "-lm", "-ldl"},
	}[runtime.GOOS]
	_, err := c.run(ctx, unit, []string{host, "-w", "-o", program}, append(strings.Fields(os.Getenv("LDFLAGS")), libraries...))
	return err
}
