package backend

import "math"

// Halpern is a block of reflected Halpern steps with constant step lengths.
// With k = SinceRestart, which grows by one each step, and w(k) = k/(k+1), a step is
//
//	x  = w(k)x̄ + (1 − w(k))x⁰
//	x̄ ← 2·Step(x, Aᵀy, Tau) − x
//	y ← w(k+1)(2·Step(y, Ax̄, Sigma) − y) + (1 − w(k+1))y⁰
//
// Keeping the reflected point x̄ in place of x saves a vector in each step.
type Halpern struct {
	Steps  int
	State  Pair // (x̄, y)
	Anchor Pair // (x⁰, y⁰)
	// SinceRestart is the number of steps since each member's last restart.
	SinceRestart Scalars
	Tau, Sigma   Scalars
	// Hurry, if not nil, may be asked between steps whether to end the block
	// early. A backend whose blocks can take seconds does ask.
	Hurry func() bool
}

// PDHG is a block of attempts at a PDHG step. With η = StepSize and ω = PrimalWeight of
// a member's Stepper, an attempt is
//
//	x' = Step(x, Aᵀy, η/ω)
//	y' = Step(y, 2Ax' − Ax, ηω)
//
// Then Stepper.Decide decides. An accepted attempt sets z to z' and Ax to Ax',
// and adds ηz' to Sum.
type PDHG struct {
	Steps int
	Z     Pair   // (x, y)
	AX    Vector // Ax, on entry and on return
	Sum   Pair
	// Trial and TrialAX are scratch space for z' and Ax'.
	Trial   Pair
	TrialAX Vector
	// Constant accepts every attempt and leaves StepSize alone.
	Constant bool
	// Steppers is read when the call is made, and holds the state after the
	// block from the next Sync. A queue holds at most one PDHG block.
	Steppers *[MaxWidth]Stepper
	// Hurry is as for Halpern.
	Hurry func() bool
}

// Stepper is the scalar state of one member's step size rule.
type Stepper struct {
	StepSize     float64 // η
	PrimalWeight float64 // ω
	Attempts     float64 // all attempts so far
	Accepted     float64 // those accepted
	StepSizeSum  float64 // Σ η over the steps in the average
}

// Decide counts an attempt, reports whether it is accepted, and sets the next
// size by Algorithm 2 of Applegate et al. (2021). Its arguments are Σ Δx²/m,
// Σ Δy²/m and Δyᵀ(Ax' − Ax).
func (s *Stepper) Decide(moveX, moveY, interaction float64, constant bool) bool {
	s.Attempts++
	size, accepted := s.StepSize, true
	// With no interaction any size would do; growing it would end in overflow
	// once the iterates stand still, so it is kept.
	if !constant && interaction != 0 {
		limit := (s.PrimalWeight*moveX + moveY/s.PrimalWeight) / (2 * math.Abs(interaction))
		accepted = size <= limit
		s.StepSize = min((1-math.Pow(s.Attempts+1, -0.3))*limit, (1+math.Pow(s.Attempts+1, -0.6))*size)
	}
	if accepted {
		s.Accepted++
		s.StepSizeSum += size
	}
	return accepted
}
