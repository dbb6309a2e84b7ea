// Package options is the table of what users can set. A line of it is a flag of
// the commands and, with _ for -, an AMPL option and a keyword in Python.
package options

import (
	"slices"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/gpu"
	"github.com/pdlp/pdlp/lp"
)

// Settings is what the options set. Its zero value holds the defaults.
type Settings struct {
	// Options gets its Backend from Resolve.
	Options  pdlp.Options
	Hardware Hardware
	Files    Files
	Sense    Sense
}

// Files holds the paths that a single solve reads and writes. Each may be empty.
type Files struct{ WarmStart, Solution, Basis, Ranging, Report string }

// Solver returns the options of any solve, alone or among others. They set s.
func (s *Settings) Solver() []Option {
	o := &s.Options
	return slices.Concat(
		under("Solver",
			value(&o.Tolerance, "tol", "Bound `T` on the relative error of each row, each column and the objective", "1e-6", ParseTolerance),
			value(&o.GapTolerance, "gap-tol", "Bound `T` on the gap and the objective's error alone", "that of --tol", ParseTolerance),
			choice(&o.Criterion, "criterion", "`RULE` for optimal; the paper's can accept a wrong answer", "strict", lp.Strict, lp.Paper),
			choice(&o.Method, "method", "`NAME` of the algorithm", "halpern", pdlp.Halpern, pdlp.PDLP, pdlp.PDHG, pdlp.Extragradient),
			choice(&o.Crossover, "crossover", "`WHEN` to finish at a vertex, by the simplex method", "auto for halpern under strict, else off", pdlp.CrossoverAuto, pdlp.CrossoverOn, pdlp.CrossoverOff),
			toggle(&o.NoPresolve, "no-presolve", "Solve the model as it is given"),
			toggle(&o.Polish, "polish", "Try for a point that is feasible to a far tighter tolerance"),
		),
		under("Limits",
			value(&o.TimeLimit, "time-limit", "Stop after `TIME`, such as 90 (seconds) or 5m", "", parseDuration),
			value(&o.IterationLimit, "iteration-limit", "Stop after `N` iterations", "", ParseCount(1)),
			value(&o.KKTPassLimit, "kkt-pass-limit", "Stop after `N` products with both the matrix and its transpose", "", ParseCount(1)),
		),
		under("Hardware",
			choice(&s.Hardware.Kind, "backend", "`KIND` of processor", "auto, a GPU if one is usable and the model is large", "auto", "cpu", "gpu"),
			value(&s.Hardware.Device, "device", "Use GPU number `N`", "0", ParseCount(0)),
			value(&s.Hardware.Threads, "threads", "Use at most `N` CPU threads", "0, every core", ParseCount(0)),
		),
		under("The paper's ablations (defaults are those of --method pdlp)", ablations(&o.Ablation)...),
	)
}

// Single returns the options that only a single solve has. They set s.
func (s *Settings) Single() []Option {
	return slices.Concat(
		under("Output",
			file(&s.Files.Solution, "solution", "Write the solution to `FILE`, .sol or .json"),
			file(&s.Files.Basis, "basis", "Write the basis to `FILE`, in the MPS .bas format; implies --crossover on"),
			file(&s.Files.Ranging, "ranging", "Write the range of each cost and row bound to `FILE`, as CSV; implies --crossover on"),
			file(&s.Files.Report, "report", "Write convergence plots to `FILE`, one HTML page"),
		),
		under("Starting and resuming",
			file(&s.Files.WarmStart, "warm-start", "Start from the point or the basis in `FILE`, .sol, .json or .bas, matched by name"),
			file(&s.Options.Checkpoint, "checkpoint", "Save the state to `FILE` regularly, and resume from it"),
			value(&s.Options.CheckpointEvery, "checkpoint-every", "`TIME` between checkpoints", "1m", parseDuration),
		),
	)
}

// Model returns the options that change how a model is read. They set s.
func (s *Settings) Model() []Option {
	return under("Input",
		toggle(&s.Sense.Maximize, "maximize", "Maximise the objective, whatever the model says"),
		toggle(&s.Sense.Minimize, "minimize", "Minimise it"),
	)
}

// Batch returns the options of solves that share a matrix. They set s.
func (s *Settings) Batch() []Option { return slices.Concat(s.Model(), s.Solver()) }

// All returns every option. They set s.
func (s *Settings) All() []Option { return slices.Concat(s.Single(), s.Batch()) }

func ablations(a *pdlp.Ablation) []Option {
	return []Option{
		choice(&a.Steps, "steps", "Step size `RULE`", "adaptive", pdlp.AdaptiveSteps, pdlp.ConstantSteps, pdlp.MalitskyPockSteps),
		optional(&a.Downscaling, "mp-downscaling", "Malitsky-Pock downscaling factor `X`", "0.5", ParseNumber),
		optional(&a.Breaking, "mp-breaking", "Malitsky-Pock breaking factor `X`", "1", ParseNumber),
		optional(&a.Interpolation, "mp-interpolation", "Malitsky-Pock interpolation coefficient `X`", "0.4", ParseNumber),
		choice(&a.Restarts, "restarts", "Restart `RULE`", "adaptive", pdlp.AdaptiveRestarts, pdlp.TheoryRestarts, pdlp.NoRestarts),
		optional(&a.Sufficient, "restart-sufficient", "Restart when the error falls to `X` of that at the last restart", "0.1", ParseNumber),
		optional(&a.Necessary, "restart-necessary", "Restart when it falls to `X` and then rises", "0.9", ParseNumber),
		optional(&a.Artificial, "restart-artificial", "Restart when a share `X` of all iterations has passed without one", "0.5", ParseNumber),
		optional(&a.WeightSmoothing, "weight-smoothing", "Smoothing `X` of the primal weight; 0 fixes the weight", "0.5", ParseNumber),
		optional(&a.WeightBias, "weight-bias", "Start the primal weight at `X` times |c|/|b|; 0 starts it at 1", "1", ParseNumber),
		optional(&a.RuizIterations, "ruiz-iterations", "Take `N` passes of Ruiz scaling", "10", ParseCount(0)),
		optional(&a.PockChambolle, "pock-chambolle", "Exponent `X` of Pock-Chambolle scaling, from 0 to 2, or none", "1", parseExponent),
		optional(&a.MetricSmoothing, "metric-smoothing", "For halpern alone: weight `X` of the latest moves as each coordinate's step adapts; 0 fixes the scaling", "0.4", ParseNumber),
	}
}

// Resolve checks that the settings go together, and makes the backend. Its error
// is a UsageError.
func (s *Settings) Resolve() error {
	s.Options.Backend = s.Hardware.Backend()
	if s.Options.Checkpoint == "" && s.Options.CheckpointEvery != 0 {
		return UsageErrorf("--checkpoint-every needs --checkpoint")
	}
	if s.Sense.Maximize && s.Sense.Minimize {
		return UsageErrorf("--maximize and --minimize exclude each other")
	}
	if s.Files.Basis != "" || s.Files.Ranging != "" {
		if s.Options.Crossover == pdlp.CrossoverOff {
			return UsageErrorf("--basis and --ranging need crossover, and --crossover is off")
		}
		s.Options.Crossover, s.Options.Ranging = pdlp.CrossoverOn, s.Options.Ranging || s.Files.Ranging != ""
	}
	if err := s.Options.Validate(); err != nil {
		return UsageError{Err: err}
	}
	return nil
}

// Hardware is what a solve may use.
type Hardware struct {
	// Kind is "cpu" or "gpu". Anything else leaves the choice open.
	Kind            string
	Device, Threads int
}

// Backend returns the backend that h describes.
func (h Hardware) Backend() pdlp.Backend {
	switch h.Kind {
	case "cpu":
		return cpu.New(h.Threads)
	case "gpu":
		return gpu.New(h.Device)
	}
	return gpu.Auto(h.Device, cpu.New(h.Threads))
}
