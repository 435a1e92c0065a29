package report

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/io/npy"
	"github.com/crush-rng/crush/internal/text/suggest"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/theory/points"
)

// A PointFormat is a way to write points. Text has the fewest digits that give
// each float back.
type PointFormat int

// The formats of points.
const (
	TextPoints PointFormat = iota // a line for each, with spaces
	CSVPoints                     // a line for each, with commas and no heading
	JSONPoints                    // an array of arrays
	RawPoints                     // little-endian doubles
	NPYPoints                     // a NumPy array of doubles, with a row for each
)

// A pointLayout is the text round the numbers in one format.
type pointLayout struct {
	name, extension                     string
	start, inPoint, betweenPoints, stop string
}

var pointLayouts = []pointLayout{
	{"text", ".txt", "", " ", "\n", "\n"},
	{"csv", ".csv", "", ",", "\n", "\n"},
	{"json", ".json", "[[", ", ", "],\n [", "]]\n"},
	{name: "raw", extension: ".bin"},
	{name: "npy", extension: ".npy"},
}

// String returns the name that the command line uses.
func (f PointFormat) String() string {
	if f < 0 || int(f) >= len(pointLayouts) {
		return fmt.Sprintf("PointFormat(%d)", int(f))
	}
	return pointLayouts[f].name
}

// UnmarshalText sets the format from its name.
func (f *PointFormat) UnmarshalText(name []byte) error {
	var names []string
	for _, layout := range pointLayouts {
		names = append(names, layout.name)
	}
	i := slices.Index(names, string(name))
	if i < 0 {
		return suggest.Unknown("format", string(name), names)
	}
	*f = PointFormat(i)
	return nil
}

// PointFormatOf returns the format that a file's extension stands for, if any.
func PointFormatOf(path string) (PointFormat, bool) {
	i := slices.IndexFunc(pointLayouts, func(l pointLayout) bool { return strings.EqualFold(l.extension, filepath.Ext(path)) })
	return PointFormat(max(i, 0)), i >= 0
}

// Write writes count points of a set, from the one numbered first.
func (f PointFormat) Write(w io.Writer, s points.Set, first, count uint64) error {
	if s == nil {
		return errors.New("there is no point set")
	}
	dims := s.Dimensions()
	if f < 0 || int(f) >= len(pointLayouts) || count == 0 || dims < 1 {
		return fmt.Errorf("cannot write %d points in %d dimensions in format %d", count, dims, int(f))
	}
	layout, batch := pointLayouts[f], uint64(max(32, 1<<15/dims))
	buffer, out := make([]float64, int(min(batch, count))*dims), []byte(layout.start)
	if f == NPYPoints {
		f, out = RawPoints, npy.AppendHeader(nil, npy.Float, 8, int64(count), int64(dims))
	}
	for count > 0 {
		batch = min(batch, count)
		values := buffer[:int(batch)*dims]
		if err := s.Fill(values, first); err != nil {
			return err
		}
		first += batch
		for point := range slices.Chunk(values, dims) {
			out = f.appendPoint(out, point)
			if count--; count > 0 {
				out = append(out, layout.betweenPoints...)
			} else {
				out = append(out, layout.stop...)
			}
		}
		if _, err := w.Write(out); err != nil {
			return err
		}
		out = out[:0]
	}
	return nil
}

func (f PointFormat) appendPoint(out []byte, point []float64) []byte {
	for j, x := range point {
		if f == RawPoints {
			out = binary.LittleEndian.AppendUint64(out, math.Float64bits(x))
			continue
		}
		if j > 0 {
			out = append(out, pointLayouts[f].inPoint...)
		}
		out = strconv.AppendFloat(out, x, 'f', -1, 64)
	}
	return out
}

// PointSets draws the constructions of point sets.
func (p Printer) PointSets(w io.Writer, kinds []points.Kind) error {
	var data []familyJSON
	var items []string
	for _, k := range kinds {
		data = append(data, familyJSON{k.Name, k.Example, k.Summary})
		items = append(items, k.Name+": "+k.Summary+".")
		if k.Example != k.Name {
			items[len(items)-1] += " For example, " + k.Example
		}
	}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Section("Point sets")
		pg.List(items)
		pg.Sheet(func() [][]string { return familySheet(data) })
		pg.Paragraph("A linear generator with at most 2^53 states is a point set too: the successive outputs from each state.")
	})
}
