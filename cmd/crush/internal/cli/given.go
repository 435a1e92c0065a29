package cli

import (
	"slices"

	"github.com/spf13/cobra"
)

// FirstGiven returns the first of some flags that was given, or "".
func FirstGiven(cmd *cobra.Command, names ...string) string {
	if i := slices.IndexFunc(names, cmd.Flags().Changed); i >= 0 {
		return names[i]
	}
	return ""
}
