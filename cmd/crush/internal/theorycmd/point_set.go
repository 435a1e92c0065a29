package theorycmd

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/theory/points"
)

const (
	pointSetArgument = "a point set, such as sobol or korobov:n=1021,a=76, or a file"
	pointSetHelp     = `SET is one of these; "crush list point-sets" has their parameters:
  sobol, faure, niederreiter, halton      a sequence
  sobol:file=numbers.txt                  with your own direction numbers
  lattice:n=1021,z=1/76/671/967           a rank-1 lattice rule
  korobov:n=1021,a=76                     a Korobov lattice rule
  polynomial:p=1033,q=1/800/839           a polynomial lattice rule
  lcg:m=1021,a=65,c=0                     all the points of a small generator`
	pointFileHelp = `

FILE, or - for standard input, is recognised as one of these:
  parameters   LDData's lattice, plattice, dnet, sobol or soboljk; Joe and
               Kuo's direction numbers; LatNet Builder's output.txt
  points       text or CSV with a point on each line, or a NumPy array`
	weightsHelp = "weights of the coordinates: 0.1, a list, 1/j^2\nor 0.9^j"
)

// RandomiseHelp describes --randomise where a set is randomised by default.
const RandomiseHelp = "how to randomise a point set, as in crush points\n(default: owen where it applies, else shift)"

// pointSetFlags choose the coordinates of a point set.
type pointSetFlags struct {
	dims        int
	coordinates []int
	// preferName lets a set's name stand even if a file has it too.
	preferName bool
}

func (s *pointSetFlags) add(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	cmd.Flags().VarP(cli.Parsed(&s.dims, "D", cli.Positive), "dims", "d", "dimensions (default: as many as the set or\n--coordinates has, or else 2)")
	cmd.Flags().Var(cli.Parsed(&s.coordinates, "LIST", number.List), "coordinates", "use only these coordinates, counted from 1,\nsuch as 1,3-5")
}

// lookup returns a set in enough dimensions for the chosen coordinates.
func (s *pointSetFlags) lookup(name string) (points.Set, error) {
	dims := s.dims
	if dims == 0 && s.coordinates != nil {
		dims = max(1, s.coordinates[len(s.coordinates)-1])
	}
	return points.Lookup(strings.TrimPrefix(name, cli.GeneratorPrefix), dims)
}

// project returns the chosen coordinates of a set.
func (s *pointSetFlags) project(set points.Set) (points.Set, error) {
	if s.coordinates == nil {
		return set, nil
	}
	return points.Project(set, s.coordinates)
}

// pointRangeFlags choose some of a set's points, and randomise them.
type pointRangeFlags struct {
	pointSetFlags
	count, skip uint64
	m           int
	scrambles   []points.Randomisation
	seed        uint64
}

func (r *pointRangeFlags) add(cmd *cobra.Command) {
	r.pointSetFlags.add(cmd)
	f := cmd.Flags()
	f.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		if name == "randomize" || name == "scramble" {
			return "randomise"
		}
		return pflag.NormalizedName(name)
	})
	f.VarP(cli.Parsed(&r.count, "N", cli.PositiveCount), "count", "n", "take N points (default: all of a finite set)")
	f.Var(cli.Parsed(&r.m, "M", cli.Positive), "m", "take b^M points, where b is a net's base, or 2")
	f.Var(cli.Parsed(&r.skip, "K", number.Uint64), "skip", "leave out the first K points")
	f.Var(cli.Parsed(&r.scrambles, "R", ParseRandomisations), "randomise", "shift, digital-shift, linear, faure-tezuka or\nowen; or several in turn, separated by commas")
	cli.Complete(cmd, "randomise", RandomisationNames.List)
	r.seed = 1
	f.Var(cli.Parsed(&r.seed, "N", cli.NumberOrRandom), "seed", "seed of the randomisation: a number, or\n\"random\" (default 1)")
}

// shape returns the set as the flags make it, and how many points are wanted
// after those that are skipped.
func (r *pointRangeFlags) shape(cmd *cobra.Command, set points.Set) (points.Set, uint64, error) {
	count, err := r.size(cmd, set)
	if err != nil {
		return nil, 0, err
	}
	switch seed := cmd.Flags().Lookup("seed"); {
	case seed.Changed && r.scrambles == nil:
		return nil, 0, errors.New("--seed needs --randomise: without it the points are not random")
	case seed.Value.String() == "random":
		cmd.PrintErrf("crush: seed %d\n", r.seed)
	}
	for _, scramble := range r.scrambles {
		if set, err = points.Randomise(set, scramble, r.seed); err != nil {
			return nil, 0, err
		}
	}
	set, err = r.project(set)
	return set, count, err
}

func (r *pointRangeFlags) size(cmd *cobra.Command, set points.Set) (uint64, error) {
	if err := cli.AtMostOne(cmd, "count", "m"); err != nil {
		return 0, err
	}
	info, count := points.Describe(set), r.count
	if r.skip >= set.Len() {
		return 0, fmt.Errorf("the %s has %d points, so --skip %d leaves none", info.Name, set.Len(), r.skip)
	}
	left := set.Len() - r.skip
	switch {
	case r.m > 0:
		base := uint64(max(2, info.Base))
		count = 1
		for range r.m {
			if count > left/base {
				return 0, fmt.Errorf("%d^%d points are too many: the %s has only %d to give", base, r.m, info.Name, left)
			}
			count *= base
		}
	case count > left:
		return 0, fmt.Errorf("%d points are too many: the %s has only %d to give", count, info.Name, left)
	case count == 0 && info.Sequence:
		return 0, fmt.Errorf("the %s is infinite: say how many points, with --count or --m", info.Name)
	case count == 0:
		count = left
	}
	return count, nil
}

// ParseRandomisations reads their names, between commas.
func ParseRandomisations(text string) (list []points.Randomisation, err error) {
	for name := range strings.SplitSeq(text, ",") {
		var one points.Randomisation
		if err := one.UnmarshalText([]byte(name)); err != nil {
			return nil, err
		}
		list = append(list, one)
	}
	return list, nil
}

// wanted returns the number of points that the flags ask of a lattice rule, or 0.
func (r *pointRangeFlags) wanted() uint64 {
	if r.m > 0 {
		return 1 << r.m
	}
	return r.count
}

// IsPointSet reports whether a name is that of a construction of points, or of a file with
// the parameters of a set.
func IsPointSet(name string) bool { return isConstruction(name) || isParameterFile(name) }

func isConstruction(name string) bool {
	kind, _, _ := strings.Cut(name, ":")
	return slices.ContainsFunc(points.Kinds(), func(k points.Kind) bool { return strings.EqualFold(k.Name, kind) })
}
