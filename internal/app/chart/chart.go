// Package chart gives the program's plots one look, and axes that suit any data.
package chart

import (
	"fmt"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// New returns a plot with a grid.
func New(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Title.TextStyle.Font, p.Title.Padding = sans(12), 6
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(10), sans(9)
		axis.Padding, axis.Label.Padding, axis.Tick.Length = 0, 4, 4
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 215}, color.Gray{Y: 215}
	p.Add(grid)
	return p
}

// NewLegend returns a legend that starts at the top left of its canvas.
func NewLegend() plot.Legend {
	legend := plot.NewLegend()
	legend.TextStyle.Font, legend.Top, legend.Left, legend.Padding = sans(9), true, true, 3
	return legend
}

// Blank paints a canvas white.
func Blank(c draw.Canvas) {
	c.SetColor(color.White)
	c.Fill(c.Path())
}

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = []color.RGBA{
	{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
	{230, 159, 0, 255}, {0, 0, 0, 255}, {86, 180, 233, 255},
}

// Style returns the style of line k. Dashes begin when the colours run out.
func Style(k int) draw.LineStyle {
	style := draw.LineStyle{Color: palette[k%len(palette)], Width: 1.3}
	if round := k / len(palette); round > 0 {
		style.Dashes = []vg.Length{vg.Length(2 * round), 2}
	}
	return style
}

// maxTicks is the most labels that fit on an axis.
const maxTicks = 8

// Logarithmic makes an axis span the powers of ten around two positive values.
func Logarithmic(axis *plot.Axis, least, most float64) {
	first := int(math.Floor(math.Log10(least)))
	last := max(int(math.Ceil(math.Log10(most))), first+1)
	every := (last - first + maxTicks - 1) / maxTicks
	var ticks plot.ConstantTicks
	for power := first; power <= last; power++ {
		if power%every != 0 {
			continue
		}
		label := fmt.Sprintf("1e%d", power)
		if power >= -2 && power <= 2 {
			label = strconv.FormatFloat(math.Pow10(power), 'f', -1, 64)
		}
		ticks = append(ticks, plot.Tick{Value: math.Pow10(power), Label: label})
	}
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, ticks
	axis.Min, axis.Max = math.Pow10(first), math.Pow10(last)
}

// Counting makes an axis run from 0 to most, with whole numbers for labels.
func Counting(axis *plot.Axis, most int) {
	most = max(most, 1)
	every := 1
	for k := 0; most/every >= maxTicks; k++ {
		every = every * [...]int{4, 5, 4}[k%3] / 2 // 1, 2, 5, 10, 20, …
	}
	var ticks plot.ConstantTicks
	for n := 0; n <= most; n += every {
		ticks = append(ticks, plot.Tick{Value: float64(n), Label: strconv.Itoa(n)})
	}
	axis.Tick.Marker, axis.Min, axis.Max = ticks, 0, float64(most)
}
