package picture

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/compare"
	"github.com/crush-rng/crush/internal/text/plain"
)

// The most that one heat map holds, so that it fits a phone and a sheet of paper.
const (
	mostRows    = 36
	mostColumns = 4
)

type namedRow struct {
	compare.Row
	name string
}

// heatMaps colours each battery of each source. A large comparison takes several.
func heatMaps(rows []namedRow, batteries []string, label func(compare.Cell) string) []Chart {
	var charts []Chart
	for _, columns := range evenly(batteries, mostColumns) {
		for _, part := range evenly(rows, mostRows) {
			charts = append(charts, heatMap(part, columns, label))
		}
	}
	for i := range charts {
		if len(charts) > 1 {
			charts[i].Title += fmt.Sprintf(", %d of %d", i+1, len(charts))
		}
	}
	return charts
}

// evenly cuts a list into the fewest parts of at most a size, all about as long.
func evenly[T any](list []T, most int) [][]T {
	if len(list) == 0 {
		return nil
	}
	parts := (len(list) + most - 1) / most
	return slices.Collect(slices.Chunk(list, (len(list)+parts-1)/parts))
}

func heatMap(rows []namedRow, batteries []string, label func(compare.Cell) string) Chart {
	const rowHeight, nameWidth, batteryWidth = 20, 120, 80
	c := Chart{
		Title: "Failures by battery",
		Caption: "A cell has the statistics that failed, or the length at which a growing battery failed. " +
			"The darker the red, the more or the sooner. Blue passed, and amber did not finish.",
		x:      axis{max: float64(len(batteries)), bare: true},
		y:      axis{max: float64(len(rows)), bare: true},
		height: vg.Length(rowHeight*len(rows) + 36),
	}
	for j, name := range batteries {
		title := fitted(name, batteryWidth)
		c.x.ticks = append(c.x.ticks, plot.Tick{Value: float64(j) + 0.5, Label: title})
		c.x.slanted = c.x.slanted || textWidth(title) > (width-nameWidth-30)/vg.Length(len(batteries))
	}
	if c.x.slanted {
		c.height += batteryWidth / 2
	}
	for i, row := range rows {
		y := float64(len(rows) - 1 - i)
		c.y.ticks = append(c.y.ticks, plot.Tick{Value: y + 0.5, Label: fitted(row.name, nameWidth)})
		for j, name := range batteries {
			c.layers = append(c.layers, tile(point{float64(j), y}, row.Cell(name), label(row.Cell(name))))
		}
	}
	return c
}

func textWidth(s string) vg.Length { return textStyle(ink, text.XLeft, text.YCenter).Width(s) }

// fitted cuts the middle out of a name that is too wide. Sources often differ only
// at their ends.
func fitted(name string, room vg.Length) string {
	const longest = 40
	runes := []rune(plain.Line(name))
	label := string(runes)
	for keep := min(len(runes)-1, longest); textWidth(label) > room; keep-- {
		label = string(runes[:keep/2]) + "…" + string(runes[len(runes)-(keep+1)/2:])
	}
	return label
}

// tile fills the unit square above and right of a point with a cell.
func tile(corner point, cell compare.Cell, label string) layer {
	var fill, letters color.Color = faint, ink
	switch cell.Verdict {
	case battery.Pass:
		fill = color.RGBA{0xd6, 0xe6, 0xf7, 0xff}
	case battery.Incomplete:
		fill = color.RGBA{0xfb, 0xe6, 0xb0, 0xff}
	case battery.Fail:
		heat := math.Sqrt(float64(cell.Failed) / float64(max(cell.Statistics, 1)))
		if cell.Length > 0 {
			// From 1 KiB, the first length, to 1 TiB.
			heat = (40 - math.Log2(float64(cell.Length))) / 30
		}
		heat = max(0, min(heat, 1))
		mix := func(light, dark float64) uint8 { return uint8(math.Round(light + (dark-light)*heat)) }
		fill, letters = color.RGBA{mix(0xfb, 0x8f), mix(0xb4, 0x0d), mix(0xa6, 0x1a), 0xff}, color.Black
		if heat > 0.55 {
			letters = color.White
		}
	}
	return func(f frame) {
		gap := vg.Point{X: 0.75, Y: 0.75}
		f.fill(fill, f.at(corner).Add(gap), f.at(point{corner.x + 1, corner.y + 1}).Sub(gap))
		f.FillText(textStyle(letters, text.XCenter, text.YCenter), f.at(point{corner.x + 0.5, corner.y + 0.5}).Add(vg.Point{Y: 1.5}), label)
	}
}
