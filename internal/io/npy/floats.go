package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// ReadFloats reads all the elements of an array of floats, and returns them row after
// row. The caller bounds h.Count.
func (h Header) ReadFloats(r io.Reader) ([]float64, error) {
	values, element := make([]float64, h.Count), make([]byte, h.Size)
	for i := range h.Count {
		if _, err := io.ReadFull(r, element); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, fmt.Errorf("the array ends after %d of its %d elements", i, h.Count)
		} else if err != nil {
			return nil, err
		}
		if h.BigEndian {
			slices.Reverse(element)
		}
		place := i
		if h.ByColumn {
			rows := h.Count / h.Columns
			place = i%rows*h.Columns + i/rows
		}
		switch h.Size {
		case 2:
			values[place] = Float16(binary.LittleEndian.Uint16(element))
		case 4:
			values[place] = float64(math.Float32frombits(binary.LittleEndian.Uint32(element)))
		default:
			values[place] = math.Float64frombits(binary.LittleEndian.Uint64(element))
		}
	}
	return values, nil
}
