package text

import (
	"bytes"
	"errors"
	"io"
)

// ErrSampleEnd ends a sample of a longer text. Unlike io.EOF, it does not complete the
// last token or line.
var ErrSampleEnd = errors.New("the sample has ended")

// SampleReader returns a reader of the start of a text. It ends with io.EOF if that is
// the whole text, and otherwise with [ErrSampleEnd].
func SampleReader(sample []byte, whole bool) io.Reader {
	if whole {
		return bytes.NewReader(sample)
	}
	return io.MultiReader(bytes.NewReader(sample), sampleEnd{})
}

type sampleEnd struct{}

func (sampleEnd) Read([]byte) (int, error) { return 0, ErrSampleEnd }
