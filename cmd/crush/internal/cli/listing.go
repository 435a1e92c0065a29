package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/report"
)

// List returns a command under "crush list" that takes no argument and draws a list.
func List(use, short, long string, draw func(report.Printer, io.Writer) error) *cobra.Command {
	var output Output
	cmd := &cobra.Command{
		Use: use, Short: short, Long: long, Example: "  crush list " + use, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return output.Write(cmd, draw) },
	}
	output.Add(cmd)
	return cmd
}
