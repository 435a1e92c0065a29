// Package theorycmd has the commands theory, points and integrate, and what other
// commands need to take a point set.
package theorycmd

import (
	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
)

// Theory returns the command theory, with those under it.
func Theory() *cobra.Command {
	search := cli.Group("search", "Search for generators and lattice rules with good figures",
		searchLCGCommand(),
		searchMRGCommand(),
		searchXorshiftCommand(),
		searchKorobovCommand(),
		searchCBCCommand(),
	)
	return cli.Group("theory", "Compute figures of merit from structure, not from samples",
		spectralCommand(),
		equidistributionCommand(),
		periodCommand(),
		tvalueCommand(),
		discrepancyCommand(),
		search,
	)
}
