package pdlp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/internal/solver/termination"
	"github.com/pdlp/pdlp/lp"
)

// Validate returns the first setting that is out of range, or that the method
// does not have. Every solve calls it.
func (o *Options) Validate() error {
	_, err := o.resolve()
	return err
}

// configuration is valid Options with the defaults filled in.
type configuration struct {
	Options
	settings method.Settings
	rules    termination.Rules
	// declined says that crossover was asked for, and cannot be done.
	declined bool
	// reporting keeps apart the Progress calls of members that cross over at once.
	reporting *sync.Mutex
}

func (o *Options) resolve() (*configuration, error) {
	c := &configuration{Options: *o, reporting: new(sync.Mutex)}
	c.Method = cmp.Or(o.Method, Halpern)
	c.Tolerance = cmp.Or(o.Tolerance, DefaultTolerance)
	c.GapTolerance, c.Criterion = cmp.Or(o.GapTolerance, c.Tolerance), cmp.Or(o.Criterion, lp.Strict)
	c.CheckpointEvery = cmp.Or(o.CheckpointEvery, time.Minute)
	if c.Backend == nil {
		c.Backend = cpu.New(0)
	}
	switch {
	case !(c.Tolerance > 0 && c.Tolerance < 1):
		return nil, fmt.Errorf("tolerance is %v: it must lie between 0 and 1", c.Tolerance)
	case !(c.GapTolerance > 0 && c.GapTolerance < 1):
		return nil, fmt.Errorf("the gap tolerance is %v: it must lie between 0 and 1", c.GapTolerance)
	case c.Criterion != lp.Strict && c.Criterion != lp.Paper:
		return nil, fmt.Errorf("unknown criterion %q: want strict or paper", c.Criterion)
	case c.TimeLimit < 0 || c.IterationLimit < 0 || c.KKTPassLimit < 0:
		return nil, errors.New("a limit cannot be negative")
	case c.CheckpointEvery < 0:
		return nil, errors.New("the time between checkpoints cannot be negative")
	}
	c.rules = termination.Rules{
		Criterion: c.Criterion, Tolerance: c.Tolerance, GapTolerance: c.GapTolerance, Polish: c.Polish,
		IterationLimit: c.IterationLimit, PassLimit: c.KKTPassLimit, TimeLimited: c.TimeLimit > 0,
	}
	switch c.Method {
	case Halpern:
		c.settings = method.Fastest()
	case PDLP:
		c.settings = method.Paper()
	case PDHG:
		c.settings = method.Baseline()
	case Extragradient:
		c.settings = method.Paper()
		c.settings.Kind = method.Extragradient
	default:
		return nil, fmt.Errorf("unknown method %q: want halpern, pdlp, pdhg or extragradient", c.Method)
	}
	// The paper's methods under the paper's criterion are as published.
	c.settings.ClipOutliers = c.Method == Halpern || c.Criterion != lp.Paper
	if err := cmp.Or(c.resolveCrossover(), c.Ablation.applyRules(c.Method, &c.settings)); err != nil {
		return nil, err
	}
	return c, c.Ablation.applyConstants(&c.settings)
}

func (a *Ablation) applyRules(m Method, s *method.Settings) error {
	switch a.Steps {
	case "":
	case AdaptiveSteps:
		s.Steps = method.AdaptiveSteps
	case ConstantSteps:
		s.Steps = method.ConstantSteps
	case MalitskyPockSteps:
		s.Steps = method.MalitskyPockSteps
	default:
		return fmt.Errorf("unknown step rule %q: want adaptive, constant or malitsky-pock", a.Steps)
	}
	switch a.Restarts {
	case "":
	case AdaptiveRestarts, NoRestarts:
		s.NoRestarts = a.Restarts == NoRestarts
	case TheoryRestarts:
		s.NoRestarts, s.AlwaysAverage = false, true
		s.Sufficient, s.Necessary = method.TheoryReduction, method.TheoryReduction
	default:
		return fmt.Errorf("unknown restart rule %q: want adaptive, theory or none", a.Restarts)
	}
	switch {
	case m == Halpern && s.Steps != method.ConstantSteps, m == Extragradient && s.Steps == method.MalitskyPockSteps:
		return fmt.Errorf("method %s has no %s steps; method pdlp has", m, a.Steps)
	case m == Halpern && s.NoRestarts:
		return errors.New("method halpern needs its restarts; method pdlp can do without")
	case s.Steps != method.MalitskyPockSteps && (a.Downscaling != nil || a.Breaking != nil || a.Interpolation != nil):
		return errors.New("the constants of the Malitsky–Pock line search need malitsky-pock steps")
	}
	return nil
}

func (a *Ablation) applyConstants(s *method.Settings) error {
	const above0, below1 = math.SmallestNonzeroFloat64, 1 - 0x1p-53
	for _, c := range []struct {
		name        string
		given, into *float64
		least, most float64
		want        string
	}{
		{"the downscaling factor", a.Downscaling, &s.Downscaling, above0, below1, "above 0 and below 1"},
		{"the breaking factor", a.Breaking, &s.Breaking, above0, 1, "above 0 and at most 1"},
		{"the interpolation coefficient", a.Interpolation, &s.Interpolation, 0, 1, "from 0 to 1"},
		{"the sufficient reduction", a.Sufficient, &s.Sufficient, 0, 1, "from 0 to 1"},
		{"the necessary reduction", a.Necessary, &s.Necessary, 0, 1, "from 0 to 1"},
		{"the artificial restart threshold", a.Artificial, &s.Artificial, above0, 1, "above 0 and at most 1"},
		{"the weight smoothing", a.WeightSmoothing, &s.WeightSmoothing, 0, 1, "from 0 to 1"},
		{"the weight bias", a.WeightBias, &s.WeightBias, 0, math.MaxFloat64, "finite and at least 0"},
		{"the Pock–Chambolle exponent", a.PockChambolle, &s.PockChambolle, math.Inf(-1), 2, "at most 2"},
		{"the metric smoothing", a.MetricSmoothing, &s.MetricSmoothing, 0, 1, "from 0 to 1"},
	} {
		if c.given == nil {
			continue
		}
		if !(c.least <= *c.given && *c.given <= c.most) {
			return fmt.Errorf("%s is %v: it must be %s", c.name, *c.given, c.want)
		}
		*c.into = *c.given
	}
	if s.Kind != method.Halpern || s.PockChambolle != 1 {
		if a.MetricSmoothing != nil && s.MetricSmoothing > 0 {
			return errors.New("metric smoothing needs method halpern and a Pock–Chambolle exponent of 1")
		}
		s.MetricSmoothing = 0
	}
	if a.RuizIterations != nil {
		if s.RuizPasses = *a.RuizIterations; s.RuizPasses < 0 {
			return errors.New("the number of Ruiz iterations cannot be negative")
		}
	}
	return nil
}
