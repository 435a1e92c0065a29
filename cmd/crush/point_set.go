package main

import (
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/cmd/crush/internal/theorycmd"
)

// What gen and run share with the commands for point sets.

const generatorPrefix = cli.GeneratorPrefix

var (
	lookupGenerator = cli.LookupGenerator
	plainList       = cli.List
	positiveCount   = cli.PositiveCount
	randomisations  = theorycmd.ParseRandomisations
	directionFile   = theorycmd.DirectionFile
)
