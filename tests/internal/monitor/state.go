package monitor

import (
	"errors"
	"fmt"
	"io"
	"math/bits"
	"unsafe"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

// A stateful tally lists its state to a codec, once for both saving and restoring.
// It leaves out what Start sets, scratch buffers and cached statistics.
type stateful interface {
	tests.Tally
	state(c *codec)
}

// resumable makes a [tests.Resumable] of a stateful tally.
type resumable struct{ stateful }

func (t resumable) Save(w io.Writer) error {
	c := codec{transfer: w.Write}
	t.state(&c)
	return c.err
}

func (t resumable) Restore(r io.Reader) error {
	c := codec{restoring: true, transfer: func(b []byte) (int, error) { return io.ReadFull(r, b) }}
	t.state(&c)
	if errors.Is(c.err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return c.err
}

// A codec copies variables to a checkpoint, or from one, straight from their
// memory, which is little-endian on every supported machine. It does nothing after
// its first error.
type codec struct {
	restoring bool
	transfer  func([]byte) (int, error)
	err       error
}

// array copies the elements of a slice whose length is known.
func array[T word.Plain](c *codec, s []T) {
	if c.err == nil && len(s) > 0 {
		_, c.err = c.transfer(word.Cast[byte](s))
	}
}

// numbers copies single variables.
func numbers[T word.Plain](c *codec, variables ...*T) {
	for _, v := range variables {
		array(c, unsafe.Slice(v, 1))
	}
}

// bounded copies a length or an index. It is an error if that is not from 0 to
// most, and the variable then keeps its value.
func (c *codec) bounded(v *int, most int) {
	n := int64(*v)
	numbers(c, &n)
	if c.err == nil && (n < 0 || n > int64(most)) {
		c.err = fmt.Errorf("the state of a monitor is damaged: it has a size of %d, where the range is 0 to %d", n, most)
	}
	if c.err == nil {
		*v = int(n)
	}
}

// slice copies a slice of up to most elements, with its length.
func slice[T word.Plain](c *codec, s *[]T, most int) {
	n := len(*s)
	c.bounded(&n, most)
	if c.restoring && n > 0 {
		// A buffer that doubles from a power of two stays within its declared memory.
		*s = sized(*s, 1<<bits.Len(uint(n-1)))[:n]
	}
	array(c, *s)
}
