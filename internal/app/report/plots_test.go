package report

import (
	"math"
	"regexp"
	"strconv"
	"testing"

	"github.com/pdlp/pdlp"
)

// Restarts crowd the start of a long solve. Only the grid may cross the plot there.
func TestRestartsAreNotGridLines(t *testing.T) {
	tall := func(restarts bool) (lines int) {
		var samples []pdlp.Progress
		for n := 20; n < 100_000; n *= 2 {
			samples = append(samples, pdlp.Progress{Phase: pdlp.Iterating, Iterations: n, PrimalWeight: 1, Restarted: restarts})
		}
		svg, err := weightPlot(samples)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range regexp.MustCompile(`d="M[\d.]+,([\d.]+)L[\d.]+,([\d.]+)"`).FindAllStringSubmatch(string(svg), -1) {
			from, _ := strconv.ParseFloat(line[1], 64)
			if to, _ := strconv.ParseFloat(line[2], 64); math.Abs(to-from) > 50 {
				lines++
			}
		}
		return lines
	}
	if with, without := tall(true), tall(false); with != without || without == 0 {
		t.Errorf("%d lines cross the plot with restarts, and %d without", with, without)
	}
}
