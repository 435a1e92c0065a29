package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/internal/text/suggest"
)

const (
	sourceArgument = "a source: a generator, c:FILE, a file, - or exec:COMMAND"
	sourceHelp     = `SOURCE is one of:
  c:mygen.c                 your own generator in C or C++, which defines next()
                            and seed(). After a comma, next=, seed=, state= and
                            mix= give other names, and define=NAME=VALUE a macro
  lib:./libmygen.so         the same in a shared library; give its --width
  mt19937                   a built-in generator: see "crush list generators"
  lcg:m=2^31,a=65539,c=0    a member of a family: see "crush list families"
  data.bin, -               a file or standard input: raw, text, .npy, base64
                            or a dump, compressed or not; or a folder of files
  'exec:./mygen {seed}'     a command's output, started once for each stream`
)

// wordWidth is the width of raw values where no battery chooses one.
const wordWidth = 32

// sourceFlags say how a source is seeded and read.
type sourceFlags struct {
	seed       uint64
	randomSeed bool
	// ownSeed is set if the command has a use of its own for the seed.
	ownSeed    bool
	view       generators.View
	interleave int
	split      generators.Split
	format     external.Format
}

func (s *sourceFlags) add(cmd *cobra.Command) {
	f := cmd.Flags()
	s.seed = 1
	f.Var(cli.Parsed(&s.seed, "N", func(text string) (uint64, error) {
		s.randomSeed = text == "random"
		return cli.NumberOrRandom(text)
	}), "seed", `a number, or "random" (default 1)`)
	f.Var(cli.Named(&s.view, "V"), "view", "which bits to use: all (default); the high or\nlow half of 64; or in reverse order: reversed,\nhigh-reversed or low-reversed")
	f.Var(cli.Parsed(&s.interleave, "K", cli.Positive), "interleave", "interleave K streams or substreams of the source")
	f.Var(cli.Named(&s.split, "HOW"), "split", "how --interleave gets them: seeds (default), jump\nor leapfrog; or streams, the default for exec:\nwith {stream}")
	f.Var(cli.Named(&s.format.Input, "F"), "input", "the format of the input: auto (default), raw,\nbits, decimal, hex, float, dieharder, npy,\nbase64, dump, signed or unsigned")
	f.StringVar(&s.format.Column, "column", "", "read column `C` of a table: its name, its number\nfrom 1, or all; for rolls, decks and draws, also\nseveral, as 2-7 or a,b")
	f.Var(cli.Named(&s.format.Range, "A..B"), "range", "input values are the integers from A to B")
	f.Var(cli.Parsed(&s.format.Width, "W", cli.Positive), "width", "bits in an input value: 8, 16, 32 or 64")
	f.Var(cli.Parsed(&s.format.Bits, "N", cli.Positive), "bits", "use only the low N bits of each input value")
	f.Var(cli.Parsed(&s.format.Shift, "A-B", s.parseField), "field", "use only bits A to B, where the lowest is 0")
	cmd.MarkFlagsMutuallyExclusive("bits", "field")
	f.Var(cli.Parsed(&s.format.Skip, "SIZE", sizeOrZero), "skip", "skip a header of SIZE bytes")
	f.Var(cli.Parsed(&s.format.BigEndian, "E", func(text string) (bool, error) {
		if text != "big" && text != "little" {
			return false, suggest.Unknown("byte order", text, []string{"little", "big"})
		}
		return text == "big", nil
	}), "endian", "byte order of raw input: little (default) or big")
	cli.Complete(cmd, "seed", cli.Words("random").One)
	cli.Complete(cmd, "view", cli.NamesFrom(generators.All).One)
	cli.Complete(cmd, "split", cli.NamesFrom(generators.SplitSeeds).One)
	cli.Complete(cmd, "input", cli.NamesFrom(external.Auto).One)
	cli.Complete(cmd, "width", cli.Words("8", "16", "32", "64").One)
	cli.Complete(cmd, "endian", cli.Words("little", "big").One)
}

// mayHaveSymbols reports whether no flag says that the source is made of bits.
func (s *sourceFlags) mayHaveSymbols() bool {
	f := s.format
	return s.view == generators.All && s.interleave == 0 && f.Bits == 0 && !f.BigEndian &&
		(f.Range != external.Range{} || f.Width == 0 && f.Input == external.Auto)
}

// open returns the named source as the flags shape it, and settles the seed.
// Width is that of raw values if the flags give none.
func (s *sourceFlags) open(cmd *cobra.Command, name string, width int) (generators.Source, error) {
	src, err := s.find(cmd, name, width)
	if err != nil {
		return nil, err
	}
	for _, warning := range src.Info().Warnings {
		cmd.PrintErrln("crush: warning:", plain.Line(warning))
	}
	switch {
	case s.interleave > 0:
		if !cmd.Flags().Changed("split") && generators.AsStreamed(src) != nil {
			s.split = generators.SplitStreams
		}
		if src, err = generators.Interleave(src, s.interleave, s.split); err != nil {
			return nil, err
		}
	case cmd.Flags().Changed("split"):
		return nil, errors.New("--split needs --interleave")
	}
	if src, err = s.view.Of(src); err != nil {
		return nil, err
	}
	switch info := src.Info(); {
	case info.Access != generators.Seeded && !s.ownSeed && cmd.Flags().Changed("seed"):
		cmd.PrintErrf("crush: %s takes no seed, so --seed is ignored\n", plain.Line(name))
	case s.randomSeed:
		s.seed = info.DrawSeed(s.seed)
		cmd.PrintErrf("crush: seed %d\n", s.seed)
	}
	return src, nil
}

func (s *sourceFlags) find(cmd *cobra.Command, name string, width int) (generators.Source, error) {
	format := s.format
	format.DefaultWidth = width
	if line, ok := strings.CutPrefix(name, "exec:"); ok {
		return external.Command(cmd.Context(), line, format)
	}
	if external.IsCompiled(name) {
		return external.Compiled(cmd.Context(), name, format)
	}
	if name == "-" {
		if cli.IsTerminal(cmd.InOrStdin()) {
			return nil, errors.New("standard input is a terminal: pipe the values in, or name a file")
		}
		return external.Reader(cmd.Context(), name, cmd.InOrStdin(), format)
	}
	entry, lookupErr := cli.LookupGenerator(name)
	stat, statErr := os.Stat(name)
	switch {
	case lookupErr == nil && statErr == nil && !stat.IsDir():
		return nil, fmt.Errorf("%s is both a generator and a file: write %s%[1]s for the generator, or ./%[1]s for the file", name, cli.GeneratorPrefix)
	case lookupErr == nil:
		return entry, s.checkFormat(entry)
	case statErr == nil:
		return external.File(cmd.Context(), name, format)
	case !errors.Is(lookupErr, catalogue.ErrUnknown) || strings.Contains(name, "="):
		return nil, lookupErr
	case !errors.Is(statErr, fs.ErrNotExist) || strings.ContainsAny(name, `./\`):
		return nil, fmt.Errorf("cannot read %s: %w", name, errors.Unwrap(statErr))
	}
	return nil, fmt.Errorf("%w (no file has that name either)", lookupErr)
}

func sizeOrZero(text string) (int64, error) {
	if text == "0" {
		return 0, nil
	}
	return number.Size(text)
}

// parseField reads the bits of a value that count, as in 4-11, 11:4 or 3.
func (s *sourceFlags) parseField(text string) (shift int, _ error) {
	from, to, isRange := strings.Cut(strings.NewReplacer("..", "-", ":", "-").Replace(text), "-")
	if !isRange {
		to = from
	}
	a, errFrom := strconv.ParseUint(from, 10, 6)
	b, errTo := strconv.ParseUint(to, 10, 6)
	if errFrom != nil || errTo != nil {
		return 0, fmt.Errorf("%q is not a field such as 4-11: bits count from 0, the lowest, to 63", text)
	}
	s.format.Bits = int(max(a, b)-min(a, b)) + 1
	return int(min(a, b)), nil
}

// checkFormat refuses flags for input values that contradict a generator.
func (s *sourceFlags) checkFormat(e *generators.Entry) error {
	if f := s.format; f.BigEndian || cmp.Or(f.Width, e.Width) != e.Width || cmp.Or(f.Bits, e.Bits) != e.Bits {
		return fmt.Errorf("--width, --bits and --endian describe files, pipes and commands; %s gives %d bits in a width of %d, and --view chooses among them",
			e.Name, e.Bits, e.Width)
	}
	if dist := s.format.Dist; dist != "" {
		return fmt.Errorf("--dist %s describes files, pipes and commands: to test what a generator draws, pipe it in from crush gen", dist)
	}
	if f := s.format; f.Input > external.Raw || f.Column != "" || f.Skip != 0 || f.Shift != 0 || f.Range != (external.Range{}) {
		return fmt.Errorf("--input, --column, --range, --field and --skip describe files, pipes and commands, and %s is a generator", e.Name)
	}
	return nil
}
