package termination

import (
	"math"
	"testing"
)

func TestStalled(t *testing.T) {
	const never = 0
	flat := func(score float64) func(float64) float64 { return func(float64) float64 { return score } }
	for _, c := range []struct {
		name       string
		rules      Rules
		size       int
		score, ray func(iteration float64) float64
		want       int
	}{
		{"a small model on a plateau", Rules{}, 100, flat(0.1), flat(0), mostPlateau},
		{"a large one", Rules{}, 1e7, flat(0.1), flat(0), leastPlateau},
		{"rounding error", Rules{}, 100, flat(1e-15), flat(0), roundingPlateau},
		{"a time limit", Rules{TimeLimited: true}, 100, flat(0.1), flat(0), never},
		{"a limit on passes", Rules{PassLimit: math.MaxInt}, 100, flat(1e-15), flat(0), never},
		{"slow convergence", Rules{}, 1e7, func(k float64) float64 { return 1 / math.Sqrt(1+k) }, flat(0), never},
		{"a ray that improves slowly", Rules{}, 1e7, flat(0.1), math.Sqrt, never},
		{"progress until 2 million", Rules{}, 100, func(k float64) float64 { return math.Exp2(-2 * min(math.Floor(k/1e6), 2)) }, flat(0), 20e6},
	} {
		var m Milestone
		got := never
		for k := 0; k < 100e6 && got == never; k += 1000 {
			if m.Note(k, c.score(float64(k)), c.ray(float64(k))); c.rules.Stalled(m, k, c.size) {
				got = k
			}
		}
		if got != c.want {
			t.Errorf("%s: stalled at %d, want %d", c.name, got, c.want)
		}
	}
}
