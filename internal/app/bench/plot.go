package bench

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/pdlp/pdlp/internal/app/chart"
	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/internal/safetext"
)

// CheckPlotPath reports why WritePlot could not write to path.
func CheckPlotPath(path string) error {
	if !slices.Contains([]string{"svg", "png", "pdf"}, plotFormat(path)) {
		return fmt.Errorf("%s: a plot's name must end in .svg, .png or .pdf", path)
	}
	return atomicfile.Probe(path)
}

func plotFormat(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

const (
	panelWidth, panelHeight = 360, 240
	legendWidth             = 190
	// leastSeconds keeps an instant solve on the logarithmic axis.
	leastSeconds = 1e-4
)

// WritePlot draws the models solved against KKT passes and against time, with a
// pair of panels for each table.
func WritePlot(path string, tables []Table) error {
	canvas, err := draw.NewFormattedCanvas(2*panelWidth+legendWidth, vg.Length(panelHeight*len(tables)), plotFormat(path))
	if err != nil {
		return err
	}
	page := draw.New(canvas)
	chart.Blank(page)
	rows := draw.Tiles{Rows: len(tables), Cols: 1}
	for k := range tables {
		row := rows.At(page, 0, k)
		panels := draw.Tiles{Rows: 1, Cols: 2, PadX: 16, PadLeft: 8, PadRight: legendWidth, PadTop: 8, PadBottom: 8}
		byPasses, legend := tables[k].panel("KKT passes", passes, 1)
		byTime, _ := tables[k].panel("Seconds", seconds, leastSeconds)
		byPasses.Draw(panels.At(row, 0, 0))
		byTime.Draw(panels.At(row, 1, 0))
		legend.Draw(draw.Crop(row, 2*panelWidth+12, 0, 0, -24))
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := canvas.WriteTo(w)
		return err
	})
}

func (t *Table) panel(axis string, work func(*Run) float64, least float64) (*plot.Plot, plot.Legend) {
	p, legend := chart.New("Tolerance "+ToleranceText(t.Tolerance), axis, fmt.Sprintf("Models solved, of %d", t.Models)), chart.NewLegend()
	from, to := math.Inf(1), least
	for _, line := range t.Lines {
		for _, run := range line.Runs {
			from, to = min(from, max(work(&run), least)), max(to, work(&run))
		}
	}
	chart.Logarithmic(&p.X, min(from, to), to)
	drawn := 0
	for _, line := range t.Lines {
		if line.Searched {
			continue
		}
		curve := &plotter.Line{XYs: staircase(line.Runs, work, p.X.Min, p.X.Max), StepStyle: plotter.PostStep, LineStyle: chart.Style(drawn)}
		p.Add(curve)
		legend.Add(safetext.Line(line.Name), curve)
		drawn++
	}
	chart.Counting(&p.Y, t.Models)
	return p, legend
}

// staircase counts the solved runs whose work is at most x.
func staircase(runs []Run, work func(*Run) float64, from, to float64) plotter.XYs {
	var spent []float64
	for _, run := range runs {
		if run.Solved() {
			spent = append(spent, max(work(&run), from))
		}
	}
	slices.Sort(spent)
	steps := plotter.XYs{{X: from}}
	for k, x := range spent {
		steps = append(steps, plotter.XY{X: x, Y: float64(k + 1)})
	}
	return append(steps, plotter.XY{X: to, Y: float64(len(spent))})
}
