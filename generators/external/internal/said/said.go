// Package said keeps the end of what a child process has written to its standard error.
package said

import (
	"bytes"
	"fmt"
)

const keptBytes = 400

// Last keeps the end of what is written to it.
type Last []byte

func (w *Last) Write(p []byte) (int, error) {
	*w = append(*w, p...)
	*w = (*w)[max(0, len(*w)-keptBytes):]
	return len(p), nil
}

// Quote returns it as the end of a message, or "" if there is nothing.
func (w *Last) Quote() string {
	text := bytes.TrimSpace(*w)
	if len(text) == 0 {
		return ""
	}
	return fmt.Sprintf("; it said %q", text)
}
