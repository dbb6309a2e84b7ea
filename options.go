package pdlp

import (
	"time"

	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// Backend is the hardware that a solve runs on. Packages cpu and gpu make one;
// its methods are not for callers.
type Backend = backend.Device

// Method names an algorithm.
type Method string

// The methods.
const (
	// Halpern is restarted, reflected Halpern iteration: the fastest.
	Halpern Method = "halpern"
	// PDLP is the method of Applegate et al. (2021).
	PDLP Method = "pdlp"
	// PDHG is that paper's baseline: constant steps, and no scaling, restarts
	// or primal weight.
	PDHG Method = "pdhg"
	// Extragradient is that paper's enhanced extragradient method.
	Extragradient Method = "extragradient"
)

// DefaultTolerance is the tolerance of the zero Options.
const DefaultTolerance = 1e-6

// Options configures a solve. The zero value presolves, then runs Halpern on
// every core of the CPU to DefaultTolerance, with no limits.
type Options struct {
	// Backend is where to solve. Nil means the CPU.
	Backend Backend
	// Method is the algorithm. Empty means Halpern.
	Method Method
	// Tolerance bounds the relative errors of lp.Check on the original model. Zero
	// means DefaultTolerance.
	Tolerance float64
	// GapTolerance takes its place for the gap and the objective's error. Zero means Tolerance.
	GapTolerance float64
	// Criterion says which errors count. Empty means lp.Strict.
	Criterion lp.Criterion

	// Limits on one solve, or on each member of a batch. Zero means none.
	// Iterations and passes include those before a checkpoint; time does not. With
	// no limit, a solve that has long stopped improving ends with lp.NumericalError.
	TimeLimit      time.Duration
	IterationLimit int
	KKTPassLimit   int

	// Crossover says when to finish at a vertex. Empty means CrossoverAuto for
	// Halpern under lp.Strict or from a basis alone, and else CrossoverOff.
	Crossover Crossover
	// Ranging asks for Result.Ranging, and implies CrossoverOn.
	Ranging bool

	// NoPresolve solves the model as it is given.
	NoPresolve bool
	// Varying tells the presolve of SolveBatch and Solver what may change. Without
	// it they guess. Solve ignores it.
	Varying *Varying
	// Polish tries for a point that is feasible to a far tighter tolerance.
	Polish bool
	// WarmStart is the point to start from. Its X or Y may be nil, and an entry
	// that is NaN is unknown. A start that is huge and far from feasible is left
	// out, with a warning. If it has a Basis, the simplex method tries that first.
	WarmStart *lp.Solution

	// Checkpoint is a file in which Solve saves its state, and from which it
	// resumes if the file exists. Empty means none.
	Checkpoint string
	// CheckpointEvery is the time between saves. Zero means a minute.
	CheckpointEvery time.Duration

	// Progress, if not nil, is called as each phase begins and at each check.
	// Calls never overlap, and the solve waits for each.
	Progress func(Progress)

	// Ablation changes parts of the paper's methods.
	Ablation Ablation
}

// StepRule names a way to choose step sizes.
type StepRule string

// The step rules.
const (
	AdaptiveSteps     StepRule = "adaptive"
	ConstantSteps     StepRule = "constant"
	MalitskyPockSteps StepRule = "malitsky-pock"
)

// RestartRule names a way to decide on restarts.
type RestartRule string

// The restart rules.
const (
	AdaptiveRestarts RestartRule = "adaptive"
	TheoryRestarts   RestartRule = "theory"
	NoRestarts       RestartRule = "none"
)

// Ablation holds the choices that the paper's ablations vary. An empty or nil
// field keeps the method's own choice, given below for PDLP. Halpern needs
// constant steps and restarts; Extragradient has no Malitsky–Pock steps.
type Ablation struct {
	// Steps is the step size rule (AdaptiveSteps).
	Steps StepRule
	// The Malitsky–Pock line search's downscaling factor (0.5), breaking
	// factor (1) and interpolation coefficient (0.4).
	Downscaling, Breaking, Interpolation *float64

	// Restarts is the restart rule (AdaptiveRestarts).
	Restarts RestartRule
	// The restart constants β (0.1, 0.9 and 0.5).
	Sufficient, Necessary, Artificial *float64

	// WeightSmoothing is θ in the primal weight update (0.5); 0 fixes the weight.
	WeightSmoothing *float64
	// WeightBias starts the primal weight at this multiple of ‖c‖/‖b‖ (1).
	// 0 starts it at 1, as PDHG does.
	WeightBias *float64

	// RuizIterations is the number of passes of Ruiz scaling (10).
	RuizIterations *int
	// PockChambolle is the exponent α of that scaling, from 0 to 2 (1). A
	// negative value leaves the scaling out.
	PockChambolle *float64
	// MetricSmoothing, for Halpern alone, is the weight of the latest moves when
	// each coordinate's step is adapted at a restart (0.4). 0 fixes the scaling,
	// as does any PockChambolle but 1.
	MetricSmoothing *float64
}
