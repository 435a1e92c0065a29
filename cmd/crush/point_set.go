package main

import (
	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/cmd/crush/internal/theorycmd"
)

// What gen, run and compare share with the commands for point sets.

const generatorPrefix = cli.GeneratorPrefix

var (
	lookupGenerator = cli.LookupGenerator
	plainList       = cli.List
	positiveCount   = cli.PositiveCount
	randomisations  = theorycmd.ParseRandomisations
	directionFile   = theorycmd.DirectionFile
)

func addConvergence(cmd *cobra.Command, c *compareFlags) {
	theorycmd.AddConvergence(cmd, &c.source.seed, &c.work.Workers, &c.output)
}
