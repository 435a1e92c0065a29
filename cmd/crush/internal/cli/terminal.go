package cli

import (
	"io"
	"os"

	"golang.org/x/term"
)

// IsTerminal reports whether a reader or writer is a terminal.
func IsTerminal[S any](stream S) bool {
	f, ok := any(stream).(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// takesEscapes reports whether w is a terminal that obeys the codes for colours and the cursor.
func takesEscapes(w io.Writer) bool {
	f, isFile := w.(*os.File)
	return isFile && IsTerminal(f) && os.Getenv("TERM") != "dumb" && enableEscapes(f)
}
