package theorycmd

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/internal/io/blocking"
	"github.com/crush-rng/crush/theory/discrepancy"
	"github.com/crush-rng/crush/theory/points"
)

// startBytes is how much of a file may come before its format shows.
const startBytes = 64 << 10

// open returns a named set, or that of a file of parameters or points.
func (s *pointSetFlags) open(cmd *cobra.Command, name string) (points.Set, error) {
	if name == "-" {
		if cli.IsTerminal(cmd.InOrStdin()) {
			return nil, errors.New("standard input is a terminal: pipe the points in, or name a file")
		}
		return s.read(cmd.Context(), "standard input", cmd.InOrStdin())
	}
	set, lookupErr := s.lookup(name)
	switch stat, err := os.Stat(name); {
	case lookupErr == nil && err == nil && !stat.IsDir() && s.preferName:
		return set, nil
	case lookupErr == nil && err == nil && !stat.IsDir():
		return nil, fmt.Errorf("%s is both a point set and a file: write %s%[1]s for the set, or ./%[1]s for the file", name, cli.GeneratorPrefix)
	case !errors.Is(lookupErr, points.ErrUnknown) && (err != nil || stat.IsDir()):
		return set, lookupErr
	case err == nil && stat.IsDir():
		return nil, fmt.Errorf("cannot read %s: it is a directory", name)
	case err != nil && (strings.Contains(name, "=") || !strings.ContainsAny(name, `./\`)):
		return nil, fmt.Errorf("%w (no file has that name either)", lookupErr)
	}
	file, err := blocking.Open(name)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, errors.Unwrap(err))
	}
	defer file.Close()
	return s.read(cmd.Context(), name, file)
}

func (s *pointSetFlags) read(ctx context.Context, name string, r io.Reader) (points.Set, error) {
	// The pipe lets an interrupt through even when the writer has stalled.
	text, writer := io.Pipe()
	defer text.Close()
	go func() {
		writer.CloseWithError(cli.Interruptibly(ctx, writer, func(w io.Writer) error {
			_, err := io.Copy(w, r)
			return err
		}))
	}()
	buffered := bufio.NewReaderSize(text, startBytes)
	start, _ := buffered.Peek(startBytes) // the pipe gives its error again
	var set points.Set
	var err error
	if points.IsParameters(start) {
		set, err = points.Read(buffered, s.dims)
	} else {
		set, err = discrepancy.Read(buffered)
	}
	switch {
	case err != nil && errors.Is(ctx.Err(), context.Canceled):
		return nil, &blocking.Interrupted{Path: name}
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, cmp.Or(ctx.Err(), err))
	case s.dims != 0 && s.dims != set.Dimensions():
		return nil, fmt.Errorf("%s has %d dimensions, not %d: --coordinates chooses among them", name, set.Dimensions(), s.dims)
	}
	return set, nil
}

// isParameterFile reports whether a name is that of a file with a set's parameters. It
// leaves a pipe unread.
func isParameterFile(name string) bool { return points.IsParameters(cli.Peek(name, startBytes)) }

// isFile reports whether a set that is open came from a file.
func isFile(name string) bool {
	_, err := os.Stat(name)
	return name == "-" || err == nil && !isConstruction(name)
}

// EmbeddedRule returns the lattice rule of count points within that of a file, if there is
// one, and otherwise the set as it is. Published rules are built to be used so.
func EmbeddedRule(cmd *cobra.Command, name string, set points.Set, count uint64) points.Set {
	if !points.Describe(set).Rule || count >= set.Len() || !isFile(name) {
		return set
	}
	rule, err := points.Embedded(set, count)
	if err != nil {
		return set
	}
	cmd.PrintErrf("crush: taking the rule of %d points that is embedded in the %d of the file\n", count, set.Len())
	return rule
}

// WarnOfPart says that the first count points of a finite set are uneven. It is silent
// for points in a file, and for a smaller net within that of a file.
func WarnOfPart(cmd *cobra.Command, name string, set points.Set, count uint64) {
	info := points.Describe(set)
	if info.Sequence || info.Foreign || count == 0 || count >= set.Len() {
		return
	}
	if _, err := points.Embedded(set, count); err != nil || !isFile(name) {
		cmd.PrintErrf("crush: only all %d points of the %s fill the cube evenly, not the first %d\n", set.Len(), info.Name, count)
	}
}

// LookupPoints returns the set of a name that [IsPointSet] accepts.
func LookupPoints(name string, dims int) (points.Set, error) {
	if isConstruction(name) || !isParameterFile(name) {
		return points.Lookup(strings.TrimPrefix(name, cli.GeneratorPrefix), dims)
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	set, err := points.Read(file, dims)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return set, nil
}
