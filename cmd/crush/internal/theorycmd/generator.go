package theorycmd

import (
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/probe"
)

const generatorArgument = "a generator, such as minstd or lcg:m=2^31,a=65539,c=0"

// theoryGenerator returns the generator whose figures are asked for.
func theoryGenerator(name string) (*generators.Entry, error) {
	e, err := cli.LookupGenerator(name)
	if errors.Is(err, catalogue.ErrUnknown) {
		if _, statErr := os.Stat(name); statErr == nil || name == "-" || slices.Contains([]string{"exec", "c", "lib"}, strings.Split(name, ":")[0]) {
			return nil, fmt.Errorf(`theory needs a generator's constants, and %s gives only output: name a generator or a member of a family, or test the output with "crush run"`, name)
		}
	}
	return e, err
}

// A linearSource is a generator of the catalogue, or code that is probed for its step.
type linearSource struct {
	width int
	// step is set once code has been probed.
	step *probe.Step
}

func (l *linearSource) add(cmd *cobra.Command) {
	cmd.Flags().Var(cli.Parsed(&l.width, "W", cli.Positive), "width", "bits in a value of a lib: source (default 32)")
}

func (l *linearSource) open(cmd *cobra.Command, name string) (*generators.Entry, error) {
	if !strings.HasPrefix(name, "c:") && !strings.HasPrefix(name, "lib:") {
		if l.width != 0 {
			return nil, errors.New("--width is for a c: or lib: source")
		}
		return theoryGenerator(name)
	}
	src, err := external.Compiled(cmd.Context(), name, external.Format{Width: l.width})
	if err != nil {
		return nil, err
	}
	for _, warning := range src.Info().Warnings {
		cmd.PrintErrln("crush: warning:", plain.Line(warning))
	}
	r, err := probe.Of(cmd.Context(), src)
	if err != nil {
		return nil, err
	}
	l.step = &r.Step
	return r.Entry()
}

// outputIndices reads a list of outputs, in any order.
func outputIndices(text string) (theory.Indices, error) {
	list, err := cli.WholeNumbers(text)
	slices.SortFunc(list, (*big.Int).Cmp)
	return list, err
}

// addProjections gives a command the flag for a family of projections.
func addProjections(cmd *cobra.Command, family *theory.Family) {
	cmd.Flags().Var(cli.Parsed(family, "LIST", func(text string) (theory.Family, error) {
		list, err := cli.SmallNumbers(text)
		if err != nil {
			return nil, err
		}
		return list, theory.Family(list).Validate()
	}), "projections", "find the worst of many projections: 8,32,16\nis 2 to 8 successive outputs, the pairs within\n32 outputs, and the triples within 16")
}
