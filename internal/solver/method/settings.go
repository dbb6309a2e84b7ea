// Package method holds the first-order methods: their steps, restarts, weights
// and scaling. It sees the handles of a backend and scalars, never a vector's
// entries, and it advances all of a backend's members together.
package method

// Kind is a family of iterations.
type Kind int

// The kinds.
const (
	Halpern Kind = iota
	PDHG
	Extragradient
)

// StepRule is a way to choose step sizes.
type StepRule int

// The step rules.
const (
	ConstantSteps StepRule = iota
	AdaptiveSteps
	MalitskyPockSteps
)

// Settings selects a method and its constants. Options in package pdlp says
// what each means.
type Settings struct {
	Kind Kind

	Steps                                StepRule
	Downscaling, Breaking, Interpolation float64

	// NoRestarts leaves the iterate alone. The average and the primal weight are
	// still renewed when an artificial restart is due.
	NoRestarts                        bool
	Sufficient, Necessary, Artificial float64
	// AlwaysAverage never restarts from the current point.
	AlwaysAverage bool

	WeightSmoothing, WeightBias float64
	// ClipOutliers keeps a few huge costs or bounds from setting the first weight.
	ClipOutliers bool

	GeometricPasses, RuizPasses int
	PockChambolle               float64
	MetricSmoothing             float64
}

// Fastest returns restarted, reflected Halpern iteration (Lu and Yang, 2024) in a
// metric that adapts.
func Fastest() Settings {
	return Settings{
		Kind:       Halpern,
		Sufficient: 0.3, Necessary: 0.6, Artificial: 0.12,
		WeightSmoothing: 0.5, WeightBias: 1,
		GeometricPasses: 5, PockChambolle: 1, MetricSmoothing: 0.4,
	}
}

// Paper returns PDLP as in Applegate et al. (2021).
func Paper() Settings {
	return Settings{
		Kind:  PDHG,
		Steps: AdaptiveSteps, Downscaling: 0.5, Breaking: 1, Interpolation: 0.4,
		Sufficient: 0.1, Necessary: 0.9, Artificial: 0.5,
		WeightSmoothing: 0.5, WeightBias: 1,
		RuizPasses: 10, PockChambolle: 1,
	}
}

// Baseline returns the same paper's plain PDHG.
func Baseline() Settings {
	s := Paper()
	s.Steps, s.NoRestarts = ConstantSteps, true
	s.WeightSmoothing, s.WeightBias = 0, 0
	s.RuizPasses, s.PockChambolle = 0, -1
	return s
}

// TheoryReduction is the paper's β, sufficient and necessary, for "theory"
// restarts: about 1/e.
const TheoryReduction = 0.37
