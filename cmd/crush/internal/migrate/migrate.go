// Package migrate recognises a command line that was meant for Dieharder or PractRand,
// and answers it with crush's command for the same work.
package migrate

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/crush-rng/crush/cmd/crush/internal/shell"
	"github.com/crush-rng/crush/internal/text/pattern"
)

// Check returns an error that gives crush's command, if the arguments have another tool's
// flags. They are those of "crush run", whose own flags are ours.
func Check(args []string, ours *pflag.FlagSet) error {
	if slices.Contains(args, "--") {
		return nil
	}
	for _, t := range []tool{practRand, dieharder} {
		if line, ok := t.parse(args, ours); ok && t.recognises(line) {
			return t.answer(line)
		}
	}
	for i := 0; i < len(args); i += max(ourWords(args[i:], ours), 1) {
		if isOursWithOneDash(args[i], ours) {
			return fmt.Errorf("%s needs two dashes: -%[1]s", args[i])
		}
	}
	return nil
}

// A tool is another program that tests generators.
type tool struct {
	name string
	// switches are its flags that take no value, and valued those that take one.
	switches, valued []string
	recognises       func(commandLine) bool
	translate        func(commandLine) advice
	// notes say what became of the flags that have no counterpart.
	notes map[string]string
}

// A commandLine is some arguments, sorted by whose they are.
type commandLine struct {
	source string
	// flags are the other tool's, in their order, and values has the last value of each.
	flags  []string
	values map[string]string
	// ours are the flags of crush among them, with their values.
	ours []string
}

func (c commandLine) has(flag string) bool { return slices.Contains(c.flags, flag) }

// An advice is the arguments of crush that do the same, and what they leave out.
type advice struct{ words, notes []string }

func (a *advice) add(words ...string) { a.words = append(a.words, words...) }

func (a *advice) note(format, value string) { a.notes = append(a.notes, fmt.Sprintf(format, value)) }

// joinedNumber matches a flag of one letter that is written as in -g13.
var joinedNumber = pattern.Lazy(`^(-[a-zA-Z])(-?[\d.]+)$`)

// parse sorts the arguments. It fails at a flag that is neither ours nor the tool's.
func (t tool) parse(args []string, ours *pflag.FlagSet) (_ commandLine, ok bool) {
	line := commandLine{values: map[string]string{}}
	for len(args) > 0 {
		arg, used := args[0], 1
		joined := joinedNumber().FindStringSubmatch(arg)
		switch n := ourWords(args, ours); {
		case n > 0 && !t.takesAsSwitch(args):
			line.ours, used = append(line.ours, args[:n]...), n
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			line.source = arg
		case slices.Contains(t.switches, arg):
			line.flags = append(line.flags, arg)
		case slices.Contains(t.valued, arg) && len(args) > 1:
			line.flags, line.values[arg], used = append(line.flags, arg), args[1], 2
		case joined != nil && slices.Contains(t.valued, joined[1]):
			line.flags, line.values[joined[1]] = append(line.flags, joined[1]), joined[2]
		default:
			return line, false
		}
		args = args[used:]
	}
	return line, true
}

// takesAsSwitch reports whether the arguments start with a switch of the tool and then
// another of its flags. In "-o -f FILE", -o is not crush's with a file named -f.
func (t tool) takesAsSwitch(args []string) bool {
	return len(args) > 1 && slices.Contains(t.switches, args[0]) && slices.Contains(slices.Concat(t.switches, t.valued), args[1])
}

// ourWords returns how many of the arguments, from the first, are one flag of crush.
func ourWords(args []string, ours *pflag.FlagSet) int {
	var flag *pflag.Flag
	arg, hasValue := args[0], false
	switch {
	case strings.HasPrefix(arg, "--"):
		var name string
		name, _, hasValue = strings.Cut(arg[2:], "=")
		flag = ours.Lookup(name)
	case len(arg) > 1 && arg[0] == '-' && !isOursWithOneDash(arg, ours):
		flag, hasValue = ours.ShorthandLookup(arg[1:2]), len(arg) > 2
	}
	switch {
	case flag == nil:
		return 0
	case hasValue || flag.NoOptDefVal != "":
		return 1
	case len(args) == 1:
		return 0
	}
	return 2
}

func isOursWithOneDash(arg string, ours *pflag.FlagSet) bool {
	name, dashed := strings.CutPrefix(arg, "-")
	return dashed && ours.Lookup(name) != nil
}

// answer words the tool's command line as one of crush.
func (t tool) answer(line commandLine) error {
	a := t.translate(line)
	for _, flag := range line.flags {
		if note, found := t.notes[flag]; found {
			a.notes = append(a.notes, flag+": "+note)
		}
	}
	command := "  crush " + shell.Line(slices.Concat(a.words, line.ours)...)
	return errors.New(strings.Join(append([]string{"that is how " + t.name + " is called. In crush it is", command}, a.notes...), "\n"))
}
