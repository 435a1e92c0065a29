// Package bom undoes the encodings that Windows tools give to text.
package bom

import (
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Decode returns the text of r without its byte-order mark, and in UTF-8 if the
// mark says UTF-16. Text without a mark is left as it is.
func Decode(r io.Reader) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop))
}
