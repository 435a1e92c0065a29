package tally

import (
	"errors"
	"fmt"
	"io"
	"math/bits"
	"unsafe"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

// A Stateful tally can be saved and restored. Its State method passes each variable to a
// codec, which either writes it or reads it, so that one list serves both ways. The list
// leaves out what Start sets, scratch buffers and cached statistics.
type Stateful interface {
	tests.Tally
	State(c *Codec)
}

// Resumable makes a [tests.Resumable] of a stateful tally.
type Resumable struct{ Stateful }

// New returns a tally as a monitor starts it.
func New(s Stateful) tests.Tally { return Resumable{s} }

// Save implements [tests.Resumable].
func (t Resumable) Save(w io.Writer) error {
	c := Codec{transfer: w.Write}
	t.State(&c)
	return c.err
}

// Restore implements [tests.Resumable].
func (t Resumable) Restore(r io.Reader) error {
	c := Codec{Restoring: true, transfer: func(b []byte) (int, error) { return io.ReadFull(r, b) }}
	t.State(&c)
	if errors.Is(c.err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return c.err
}

// A Codec copies variables to a checkpoint, or from one, straight from their
// memory, which is little-endian on every supported machine. It does nothing after
// its first error.
type Codec struct {
	Restoring bool
	transfer  func([]byte) (int, error)
	err       error
}

// Array copies the elements of a slice whose length is known.
func Array[T word.Plain](c *Codec, s []T) {
	if c.err == nil && len(s) > 0 {
		_, c.err = c.transfer(word.Cast[byte](s))
	}
}

// Numbers copies single variables.
func Numbers[T word.Plain](c *Codec, variables ...*T) {
	for _, v := range variables {
		Array(c, unsafe.Slice(v, 1))
	}
}

// Bounded copies a length or an index. It is an error if that is not from 0 to
// most, and the variable then keeps its value.
func (c *Codec) Bounded(v *int, most int) {
	n := int64(*v)
	Numbers(c, &n)
	if c.err == nil && (n < 0 || n > int64(most)) {
		c.err = fmt.Errorf("the state of a monitor is damaged: it has a size of %d, where the range is 0 to %d", n, most)
	}
	if c.err == nil {
		*v = int(n)
	}
}

// Slice copies a slice of up to most elements, with its length.
func Slice[T word.Plain](c *Codec, s *[]T, most int) {
	n := len(*s)
	c.Bounded(&n, most)
	if c.Restoring && n > 0 {
		// A buffer that doubles from a power of two stays within its declared memory.
		*s = Sized(*s, 1<<bits.Len(uint(n-1)))[:n]
	}
	Array(c, *s)
}
