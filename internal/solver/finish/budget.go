package finish

import (
	"math/bits"

	"github.com/pdlp/pdlp/internal/solver/work"
	"github.com/pdlp/pdlp/lp"
)

// The schedule and the budgets depend on the model's size and the count of
// iterations alone. So they are the same on any hardware, and after resuming.

const (
	// Attempts come at firstAttempt iterations, and at each doubling of that.
	firstAttempt = 64

	// A model up to smallSize gets an allowance, of some tens of milliseconds, and
	// smallShare of the work of iterating. Both fade with the square of a larger size.
	smallSize, allowance, smallShare = 60e3, 20e6, 1.0
	// Any model gets baseShare, or eagerShare if it must end at a vertex anyway.
	baseShare, eagerShare = 0.03, 0.25
	// The more iterations a solve has taken, the more it is likely to need. So the
	// share grows, until at slowIterations it is all of their work.
	slowIterations = 30e3
	// Each of up to mostFollowers adds its own baseShare. Beyond followedSize, one core
	// would keep too much of a batch's hardware waiting.
	mostFollowers, followedSize = 32, 1e6
	// largestSize keeps an attempt that nobody asked for within a few gigabytes.
	largestSize = 50e6
	// Crossing over twice pays if presolve leaves less than reducedShare of a model.
	reducedShare = 0.7
)

// size weighs a model by what a pass over it costs.
func size(p *lp.Problem) float64 { return float64(p.A.Nonzeros() + 4*(p.A.Rows+p.A.Cols)) }

// An iteration and the least that a crossover does take this much work for each unit of size.
const iterationWork, leastWork = 0.4, 70

// scheduled reports whether the iterations up to next include one with an attempt.
func scheduled(iterations, next int) bool {
	return iterations > 0 && bits.Len(uint(next/firstAttempt)) > bits.Len(uint(iterations/firstAttempt))
}

// budget returns the work that an attempt may take after so many iterations, or 0
// if that would be too little to try.
func (f *Finisher) budget(iterations int, factor float64) int64 {
	whole, iterated := size(f.Problem), size(f.Problem)
	if f.Reduction != nil {
		iterated = size(f.Reduction.Problem)
	}
	spent, slowness := iterationWork*iterated*float64(iterations), float64(iterations)/slowIterations
	share := baseShare + min(slowness*slowness, 1)
	if whole <= followedSize {
		share += baseShare * float64(min(f.Followers, mostFollowers))
	}
	if f.Required {
		share += eagerShare
	}
	smallness := min(smallSize/whole, 1)
	budget := factor * (share*spent + smallness*smallness*(allowance+smallShare*spent))
	if budget < leastWork*whole || whole > largestSize && !f.Required {
		return 0
	}
	return int64(min(budget, work.Unlimited))
}
