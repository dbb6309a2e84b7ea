package typical

import (
	"math"
	"testing"
)

func TestValueIgnoresZerosDustAndOutliers(t *testing.T) {
	for want, values := range map[float64][]float64{
		0:       {0, 1e-17},
		2:       {0, 0, 0, 1e-17, 1e-30, -3, 2.5, 1e15, 1e15, 1e15},
		0x1p-25: {3e-8, 4e-8, 1},
		4:       {5, 1e9, 1e9, 1e9, 1e9, 1e9, math.Inf(1)},
		8:       {1e-9, 9, 9, 9, 9, 9},
	} {
		var s Sizes
		s.Add(values...)
		// Two ranks with the same numbers have the same quartile.
		if one, two := s.Value(nil), s.Value(func(n float64) float64 { return 2 * n }); one != want || two != want {
			t.Errorf("%v: got %v and %v, want %v", values, one, two, want)
		}
	}
}

func TestFinestPrefersSmallNumbers(t *testing.T) {
	for want, values := range map[float64][]float64{
		0:       {0, math.Inf(-1)},
		2:       {1e-17, 3, 1e3, 1e15, 1e15, 1e15, 1e15, 1e15, 1e15, 1e15},
		0x1p-30: {1e-9, 9, 9, 9, 9, 9},
		0x1p-57: {1e-17},
	} {
		var s Sizes
		if s.Add(values...); s.Finest() != want {
			t.Errorf("%v: got %v, want %v", values, s.Finest(), want)
		}
	}
}
