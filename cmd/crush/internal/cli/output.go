package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/internal/io/outfile"
	"github.com/crush-rng/crush/report"
)

// Output is the flags that say where a command's result goes, and in which formats.
type Output struct {
	Format report.Format
	Files  []string
	// Live is set once the lengths of a growing battery are on standard output.
	Live bool
}

// Add gives the flags to a command that draws figures or lists.
func (o *Output) Add(cmd *cobra.Command) { o.addFlags(cmd, false) }

// AddWithJUnit gives them to a command whose result is of tests that pass or fail.
func (o *Output) AddWithJUnit(cmd *cobra.Command) { o.addFlags(cmd, true) }

// addFlags has the formats and files checked before the command runs, so that no
// work is lost to one that cannot be written.
func (o *Output) addFlags(cmd *cobra.Command, junit bool) {
	formats := "text, json, markdown, csv or html"
	if junit {
		formats = "text, json, markdown, csv, junit or html"
	}
	cmd.Flags().Var(Named(&o.Format, "F"), "format", formats+"\n(default text)")
	cmd.Flags().StringArrayVarP(&o.Files, "output", "o", nil, "also write to `FILE`; its extension sets the format")
	Complete(cmd, "format", Choices(func() []string {
		return slices.DeleteFunc(NamesFrom(report.Text)(), func(name string) bool { return !junit && name == report.JUnit.String() })
	}).One)
	Complete(cmd, "output", Files)
	cmd.PreRunE = func(_ *cobra.Command, args []string) error {
		if !junit && (o.Format == report.JUnit || slices.ContainsFunc(o.Files, func(path string) bool { return o.formatOf(path) == report.JUnit })) {
			return fmt.Errorf("%s runs no tests, so it has no junit (.xml) format; it has %s", cmd.CommandPath(), formats)
		}
		for _, path := range o.Files {
			if err := CheckOutput(path, args...); err != nil {
				return err
			}
		}
		return nil
	}
}

// formatOf returns the format of a file: that of its extension, or else of --format.
func (o *Output) formatOf(path string) report.Format {
	if format, known := report.FormatOf(path); known {
		return format
	}
	return o.Format
}

// CheckOutput refuses a file that cannot be written, or that is an input.
func CheckOutput(path string, inputs ...string) error {
	if out, err := os.Stat(path); err == nil && out.Mode().IsRegular() {
		for _, input := range inputs {
			if in, err := os.Stat(input); err == nil && os.SameFile(in, out) {
				return fmt.Errorf("cannot write %s: it is the input", path)
			}
		}
	}
	return outfile.Check(path)
}

// Write draws a result on standard output and in each file. One that fails does
// not stop the others.
func (o *Output) Write(cmd *cobra.Command, draw func(report.Printer, io.Writer) error) error {
	var errs []error
	for _, path := range o.Files {
		errs = append(errs, outfile.Write(path, func(w io.Writer) error { return draw(report.Printer{Format: o.formatOf(path)}, w) }))
	}
	return errors.Join(append(errs, IgnoreBrokenPipe(draw(o.Printer(cmd), cmd.OutOrStdout())))...)
}

// Printer returns the printer for standard output.
func (o *Output) Printer(cmd *cobra.Command) report.Printer {
	color := os.Getenv("NO_COLOR") == "" && takesEscapes(cmd.OutOrStdout())
	return report.Printer{Format: o.Format, Color: color, Live: o.Live}
}

// IgnoreBrokenPipe drops the error of writing to a reader that has had enough.
func IgnoreBrokenPipe(err error) error {
	// Windows has two codes of its own for a closed pipe.
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232)
	if errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData)) {
		return nil
	}
	return err
}
