// Package theorycmd has the commands theory, points and integrate, and what other
// commands need to take a point set.
package theorycmd

import (
	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
)

// Theory returns the command theory, with those under it.
func Theory() *cobra.Command {
	search := cli.Group("search", "Search for good generators and lattice rules",
		searchLCGCommand(),
		searchMRGCommand(),
		searchXorshiftCommand(),
		searchKorobovCommand(),
		searchCBCCommand(),
	)
	search.Long = `Search for constants with good figures of merit: multipliers of an LCG or MRG,
shifts of an xorshift generator, or the vector of a lattice rule. If time runs
out, a search lists the best that it has found, and exits 3.`
	search.Example = `  crush theory search lcg --modulus 2^64
  crush theory search cbc --count 2^20 --dims 100`
	theory := cli.Group("theory", "Compute figures of merit from structure, not from samples",
		spectralCommand(),
		equidistributionCommand(),
		periodCommand(),
		tvalueCommand(),
		discrepancyCommand(),
		search,
	)
	theory.Long = `Compute figures of merit from the constants of a generator or a point set. They
describe the whole period or set, where a statistical test sees only a sample.`
	theory.Example = `  crush theory spectral randu
  crush theory equidistribution mt19937
  crush theory tvalue sobol --m 12 --dims 5`
	return theory
}
