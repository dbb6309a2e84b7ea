package report

import (
	"cmp"
	"html/template"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/app/chart"
)

const (
	plotWidth, legendWidth = 690, 110
	// The logarithmic axes end here, so that a zero or an overflow leaves room
	// for the rest.
	leastShown, mostShown = 1e-20, 1e20
)

// series is a curve of a plot. Its value is NaN where it has none.
type series struct {
	name  string
	value func(*pdlp.Progress) float64
}

func errorsPlot(samples []pdlp.Progress, tolerance float64) (template.HTML, error) {
	return drawCourse(samples, "Relative error", 280, tolerance,
		series{"primal residual", func(p *pdlp.Progress) float64 { return p.PrimalResidual }},
		series{"dual residual", func(p *pdlp.Progress) float64 { return p.DualResidual }},
		series{"gap", func(p *pdlp.Progress) float64 { return p.Gap }},
	)
}

func weightPlot(samples []pdlp.Progress) (template.HTML, error) {
	return drawCourse(samples, "Primal weight", 170, 0,
		series{"primal weight", func(p *pdlp.Progress) float64 { return p.PrimalWeight }})
}

// drawCourse plots series against iterations, with a line at tolerance unless it
// is 0. The SVG holds no text of the user's.
func drawCourse(samples []pdlp.Progress, label string, height vg.Length, tolerance float64, all ...series) (template.HTML, error) {
	p, legend := chart.New("", "Iterations", label), chart.NewLegend()
	least, most := extent(samples, tolerance, all)
	chart.Logarithmic(&p.Y, least, most)
	chart.Counting(&p.X, samples[len(samples)-1].Iterations)
	p.Add(phaseBands(samples), restartMarks(samples))

	for k, s := range all {
		for _, run := range runs(samples, s, p.Y.Min, p.Y.Max) {
			if len(run) == 1 {
				dot := draw.GlyphStyle{Color: chart.Style(k).Color, Radius: 1.5, Shape: draw.CircleGlyph{}}
				p.Add(&plotter.Scatter{XYs: run, GlyphStyle: dot})
			} else {
				p.Add(&plotter.Line{XYs: run, LineStyle: chart.Style(k)})
			}
		}
		legend.Add(s.name, &plotter.Line{LineStyle: chart.Style(k)})
	}
	if tolerance > 0 {
		y := max(tolerance, p.Y.Min)
		line := &plotter.Line{
			XYs:       plotter.XYs{{X: 0, Y: y}, {X: p.X.Max, Y: y}},
			LineStyle: draw.LineStyle{Color: color.Black, Width: 0.8, Dashes: []vg.Length{4, 3}},
		}
		p.Add(line)
		legend.Add("tolerance", line)
	}
	if slices.ContainsFunc(samples, func(p pdlp.Progress) bool { return p.Restarted }) {
		legend.Add("restart", restartMarks(nil))
	}
	for _, phase := range []pdlp.Phase{pdlp.Polishing, pdlp.SeekingFeasible} {
		if slices.ContainsFunc(samples, func(p pdlp.Progress) bool { return p.Phase == phase }) {
			legend.Add(string(phase), &plotter.Polygon{Color: bandColors[phase]})
		}
	}

	canvas := vgsvg.New(plotWidth, height)
	page := draw.New(canvas)
	p.Draw(draw.Crop(page, 4, -legendWidth, 2, -6))
	legend.Draw(draw.Crop(page, plotWidth-legendWidth+12, 0, 0, -20))
	var svg strings.Builder
	_, err := canvas.WriteTo(&svg)
	_, element, _ := strings.Cut(svg.String(), "<svg")
	return template.HTML("<svg" + element), err
}

// extent returns the range of the positive values, within what is shown.
func extent(samples []pdlp.Progress, tolerance float64, all []series) (least, most float64) {
	least, most = cmp.Or(tolerance/2, math.Inf(1)), tolerance // The line stays off the edge.
	for _, s := range all {
		for k := range samples {
			if v := s.value(&samples[k]); v > 0 {
				least, most = min(least, v), max(most, v)
			}
		}
	}
	if least > most {
		return 1, 1
	}
	return clamp(least, leastShown, mostShown), clamp(most, leastShown, mostShown)
}

func clamp(v, least, most float64) float64 { return min(max(v, least), most) }

// runs splits a series where it has no value, and where the phase changes.
func runs(samples []pdlp.Progress, s series, least, most float64) (all []plotter.XYs) {
	broken := true
	for k := range samples {
		v := s.value(&samples[k])
		if math.IsNaN(v) {
			broken = true
			continue
		}
		if broken || samples[k].Phase != samples[k-1].Phase {
			all, broken = append(all, nil), false
		}
		last := &all[len(all)-1]
		*last = append(*last, plotter.XY{X: float64(samples[k].Iterations), Y: clamp(v, least, most)})
	}
	return all
}

// restartMarks draws a tick at the top of the plot for each restart. Longer
// marks would pass for grid lines, and crowd the left, where most restarts are.
type restartMarks []pdlp.Progress

var restartStyle = draw.LineStyle{Color: color.Gray{Y: 90}, Width: 0.8}

func (marks restartMarks) Plot(c draw.Canvas, p *plot.Plot) {
	toX, _ := p.Transforms(&c)
	for _, sample := range marks {
		if x := toX(float64(sample.Iterations)); sample.Restarted {
			c.StrokeLine2(restartStyle, x, c.Max.Y-6, x, c.Max.Y)
		}
	}
}

func (restartMarks) Thumbnail(c *draw.Canvas) {
	c.StrokeLine2(restartStyle, c.Center().X, c.Min.Y+1, c.Center().X, c.Max.Y-1)
}

// phaseBands shades the iterations that were spent on a feasibility problem.
type phaseBands []pdlp.Progress

var bandColors = map[pdlp.Phase]color.Color{
	pdlp.Polishing:       color.NRGBA{R: 240, G: 228, B: 66, A: 70},
	pdlp.SeekingFeasible: color.NRGBA{R: 86, G: 180, B: 233, A: 60},
}

func (samples phaseBands) Plot(c draw.Canvas, p *plot.Plot) {
	toX, _ := p.Transforms(&c)
	from := toX(float64(samples[0].Iterations))
	for k, sample := range samples {
		if k+1 < len(samples) && samples[k+1].Phase == sample.Phase {
			continue
		}
		to := toX(float64(sample.Iterations))
		if shade := bandColors[sample.Phase]; shade != nil {
			c.FillPolygon(shade, []vg.Point{{X: from, Y: c.Min.Y}, {X: to, Y: c.Min.Y}, {X: to, Y: c.Max.Y}, {X: from, Y: c.Max.Y}})
		}
		from = to
	}
}
