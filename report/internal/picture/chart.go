// Package picture draws the pictures of HTML reports, as SVG.
//
// A picture is a function that returns a [Chart]: two axes and some layers. To
// add one, write that function, and give its chart to the page of the report.
package picture

import (
	"fmt"
	"html"
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/crush-rng/crush/internal/text/pattern"
)

// Every chart has one width, at which its text can be read on a phone.
const (
	width    = 340
	height   = 300
	fontSize = 12
)

// The colours of data are told apart without seeing red and green.
var (
	blue  = color.RGBA{0x1f, 0x62, 0xb0, 0xff}
	amber = color.RGBA{0xb8, 0x74, 0x00, 0xff}
	red   = color.RGBA{0xc0, 0x26, 0x2d, 0xff}
	ink   = color.RGBA{0x3b, 0x45, 0x52, 0xff}
	grey  = color.RGBA{0x98, 0xa2, 0xae, 0xff}
	faint = color.RGBA{0xe8, 0xeb, 0xef, 0xff}
)

// A Chart is one picture, with the words that go with it.
type Chart struct {
	Title, Caption string

	x, y axis
	// layers are drawn in order, so the last is on top.
	layers []layer
	// height is 0 for the usual one.
	height vg.Length
}

// An axis has a fixed range. Data outside it is drawn at its edge.
type axis struct {
	label    string
	min, max float64
	ticks    []plot.Tick
	// room is the part of the range, at its end, that holds no data.
	room float64
	// bare leaves out its line and grid, and slanted turns the labels of its ticks.
	bare, slanted bool
}

// unitAxis runs from 0 to 1.
func unitAxis(label string) axis {
	return axis{label: label, max: 1, ticks: ticksEvery(0.25, 0, 1)}
}

// countAxis runs between two whole numbers, with a margin past each.
func countAxis(label string, first, last, margin float64) axis {
	return axis{label: label, min: first - margin, max: last + margin, ticks: ticksEvery(roundStep(last-first), first, last)}
}

// roundStep returns the least of 1, 2, 5, 10, 20 and so on that cuts a span into
// few enough parts to label.
func roundStep(span float64) float64 {
	const parts = 8
	for power := 1.0; ; power *= 10 {
		for _, step := range []float64{power, 2 * power, 5 * power} {
			if span <= parts*step {
				return step
			}
		}
	}
}

// ticksEvery labels the multiples of a step in a range.
func ticksEvery(step, low, high float64) []plot.Tick {
	var ticks []plot.Tick
	first := math.Ceil(low / step)
	for i := range int(math.Floor(high/step)-first) + 1 {
		value := (first + float64(i)) * step
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 6, 64)})
	}
	return ticks
}

func textStyle(c color.Color, x text.XAlignment, y text.YAlignment) text.Style {
	face := font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize}
	return text.Style{Color: c, Font: face, XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler}
}

func (a axis) apply(to *plot.Axis) {
	to.Min, to.Max, to.Padding = a.min, a.max, 5
	to.Label.Text, to.Label.Padding = a.label, 6
	to.Label.TextStyle = textStyle(ink, to.Label.TextStyle.XAlign, to.Label.TextStyle.YAlign)
	to.Tick.Label = textStyle(ink, to.Tick.Label.XAlign, to.Tick.Label.YAlign)
	to.Tick.Marker, to.Tick.Length = plot.ConstantTicks(a.ticks), 4
	to.LineStyle = draw.LineStyle{Color: grey, Width: 0.8}
	if a.bare {
		to.Width = 0
	}
	to.Tick.LineStyle = to.LineStyle
	if a.slanted {
		to.Tick.Label.Rotation, to.Tick.Label.XAlign, to.Tick.Label.YAlign = math.Pi/4, text.XRight, text.YCenter
	}
}

// fontStyle matches the font that the library names in the style of a text.
var fontStyle = pattern.Lazy(`style="font-family:[^"]*font-size:`)

// SVG draws the chart as an element for a page of HTML.
func (c Chart) SVG() string {
	const margin = 6
	p := plot.New()
	c.x.apply(&p.X)
	c.y.apply(&p.Y)
	p.Add(grid(c.x, c.y))
	for _, l := range c.layers {
		p.Add(l)
	}
	if c.height == 0 {
		c.height = height
	}
	canvas := vgsvg.New(width, c.height)
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	p.BackgroundColor = nil
	p.Draw(draw.Crop(whole, margin, -margin, margin, -margin))
	var out strings.Builder
	_, _ = canvas.WriteTo(&out) // a Builder takes all that it is given

	// The library's root has a size in points and one font, which few readers
	// have. The others named here have the same widths.
	_, body, _ := strings.Cut(strings.ReplaceAll(out.String(), "\n\t", " "), "<g ")
	return fmt.Sprintf(`<svg width="%d" height="%.0f" viewBox="0 0 %[1]d %.0[2]f" role="img" aria-label="%[3]s" `+
		`font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linecap="round" stroke-linejoin="round">`+"\n<g %s",
		width, c.height, html.EscapeString(c.Title), fontStyle().ReplaceAllString(body, `style="font-size:`))
}
