package cli

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/internal/io/blocking"
	"github.com/crush-rng/crush/report"
)

// A Destination is where a command sends values that may be too many to hold.
type Destination struct {
	// Path is the file, or "" for standard output.
	Path string
	// Inputs are the files that it must not be.
	Inputs []string
	// IfBinary is set for values that a terminal cannot show. It is the error.
	IfBinary string
}

// Send gives write the open destination. A write may block for ever, so it runs on
// a goroutine that an interrupt leaves behind. A reader that has had enough is no error.
func (d Destination) Send(cmd *cobra.Command, write func(io.Writer) error) (err error) {
	out := cmd.OutOrStdout()
	if d.Path != "" {
		if err := CheckOutput(d.Path, d.Inputs...); err != nil {
			return err
		}
		file, createErr := blocking.Create(d.Path)
		if createErr != nil {
			return createErr
		}
		defer func() {
			if closeErr := file.Close(); closeErr != nil {
				err = closeErr
			}
		}()
		out = file
	}
	if d.IfBinary != "" && IsTerminal(out) {
		return errors.New(d.IfBinary)
	}
	return IgnoreBrokenPipe(Interruptibly(cmd.Context(), out, write))
}

// Interruptibly returns when write does, or when ctx ends. Its writer then fails.
func Interruptibly(ctx context.Context, out io.Writer, write func(io.Writer) error) error {
	done := make(chan error, 1)
	go func() { done <- write(contextWriter{ctx, out}) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

type contextWriter struct {
	ctx context.Context
	w   io.Writer
}

func (c contextWriter) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}

// PointFormat returns the format of points or draws: the one that --format gave, or
// else that of the file's extension.
func PointFormat(cmd *cobra.Command, given report.PointFormat, path string) report.PointFormat {
	if format, known := report.PointFormatOf(path); known && !cmd.Flags().Changed("format") {
		return format
	}
	return given
}
