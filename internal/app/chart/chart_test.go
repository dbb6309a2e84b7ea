package chart

import (
	"strings"
	"testing"

	"gonum.org/v1/plot"
)

func TestAxes(t *testing.T) {
	for want, set := range map[string]func(*plot.Axis){
		"1 10":                       func(a *plot.Axis) { Logarithmic(a, 1, 1) },
		"1e-3 0.01 0.1 1":            func(a *plot.Axis) { Logarithmic(a, 0.002, 0.3) },
		"1e-12 1e-9 1e-6 1e-3 1 1e3": func(a *plot.Axis) { Logarithmic(a, 2e-14, 5000) },
		"0 1":                        func(a *plot.Axis) { Counting(a, 0) },
		"0 20 40 60 80 100":          func(a *plot.Axis) { Counting(a, 113) },
		"0 500 1000 1500":            func(a *plot.Axis) { Counting(a, 1999) },
	} {
		var axis plot.Axis
		set(&axis)
		var labels []string
		for _, tick := range axis.Tick.Marker.Ticks(axis.Min, axis.Max) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
