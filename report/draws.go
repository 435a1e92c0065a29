package report

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/internal/io/npy"
)

// WriteDraws writes a sampler's draws, a line for each. A matrix, whose rows have
// so many columns, takes a line for each row; in text a blank line follows, and in
// JSON it is an array of rows. A NumPy array has an axis for the draws, and those of
// a vector or matrix.
func (f PointFormat) WriteDraws(w io.Writer, draws iter.Seq[[]float64], columns int) error {
	if f < 0 || int(f) >= len(pointLayouts) {
		return fmt.Errorf("unknown format %d", int(f))
	}
	if f == NPYPoints {
		return writeArray(w, draws, columns)
	}
	out, layout := bufio.NewWriterSize(w, 64<<10), f.drawLayout(columns > 0)
	text, count := []byte(layout.start), 0
	for draw := range draws {
		count++
		if count > 1 {
			text = append(text, layout.between...)
		}
		text = append(text, layout.open...)
		for i, x := range draw {
			switch {
			case columns > 0 && i > 0 && i%columns == 0:
				text = append(text, layout.betweenRows...)
			case i > 0:
				text = append(text, pointLayouts[f].inPoint...)
			}
			text = f.appendVariate(text, x)
		}
		if _, err := out.Write(append(text, layout.close...)); err != nil {
			return err
		}
		text = slices.Grow(text, len(layout.close))[:0]
	}
	if _, err := out.Write(append(text, layout.stop...)); err != nil {
		return err
	}
	return out.Flush()
}

// writeArray writes a .npy file. That starts with the number of draws, which a source may
// cut short, so they wait in a temporary file.
func writeArray(w io.Writer, draws iter.Seq[[]float64], columns int) error {
	held, err := os.CreateTemp("", "crush-draws-")
	if err != nil {
		return err
	}
	// Where an open file can be removed, not even a kill leaves it behind.
	if os.Remove(held.Name()) != nil {
		defer os.Remove(held.Name())
	}
	defer held.Close()
	count, size, ragged := int64(0), 1, false
	err = RawPoints.WriteDraws(held, func(yield func([]float64) bool) {
		for draw := range draws {
			ragged = count > 0 && len(draw) != size
			count, size = count+1, len(draw)
			if ragged || !yield(draw) {
				return
			}
		}
	}, columns)
	shape := []int64{count}
	switch {
	case err != nil:
		return err
	case ragged:
		return errors.New("the draws differ in length, so they make no array")
	case columns > 0:
		shape = append(shape, int64(size/columns), int64(columns))
	case size != 1:
		shape = append(shape, int64(size))
	}
	header := bytes.NewReader(npy.AppendHeader(nil, npy.Float, 8, shape...))
	_, err = io.Copy(w, io.MultiReader(header, io.NewSectionReader(held, 0, 8*count*int64(size))))
	return err
}

// A drawLayout is the text round the draws, and round each.
type drawLayout struct{ start, open, betweenRows, close, between, stop string }

func (f PointFormat) drawLayout(matrix bool) drawLayout {
	switch {
	case f == RawPoints:
		return drawLayout{}
	case f == JSONPoints && matrix:
		return drawLayout{"[", "[[", "], [", "]]", ",\n ", "]\n"}
	case f == JSONPoints:
		return drawLayout{"[", "[", "", "]", ",\n ", "]\n"}
	case f == TextPoints && matrix:
		return drawLayout{betweenRows: "\n", close: "\n", between: "\n"}
	}
	return drawLayout{betweenRows: "\n", close: "\n"}
}

// appendVariate writes the fewest digits that give x back, with an exponent only
// where it is very large or very small.
func (f PointFormat) appendVariate(text []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case f == RawPoints:
		return binary.LittleEndian.AppendUint64(text, math.Float64bits(x))
	case size <= 1<<53 && x == math.Trunc(x):
		return strconv.AppendInt(text, int64(x), 10)
	case size >= 1e-4 && size <= 1<<53:
		return strconv.AppendFloat(text, x, 'f', -1, 64)
	case (math.IsInf(x, 0) || math.IsNaN(x)) && f == JSONPoints:
		return append(text, "null"...)
	}
	return strconv.AppendFloat(text, x, 'e', -1, 64)
}
