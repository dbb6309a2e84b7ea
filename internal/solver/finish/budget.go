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

	// An attempt may take a share of the work that iterating has: baseShare, and
	// eagerShare more if the solve must end at a vertex anyway.
	baseShare, eagerShare = 0.03, 0.25
	// The more iterations a solve has taken, the more it is likely to need. So the
	// share grows, until at slowIterations it is all of their work. That fades beyond
	// threadedSize, where iterating has every core and an attempt only one.
	slowIterations, threadedSize = 30e3, 200e3
	// Each of up to mostFollowers adds its own baseShare. Beyond followedSize, one core
	// would keep too much of a batch's hardware waiting.
	mostFollowers, followedSize = 32, 1e6
	// A model up to smallSize also gets smallShare, and an allowance. Both fade
	// with the square of a larger size.
	smallSize, smallShare = 80e3, 1.5
	// largestSize keeps an attempt that nobody asked for within a few gigabytes.
	largestSize = 50e6

	// For each unit of size, an iteration takes iterationWork, and a crossover at
	// least leastWork.
	iterationWork, leastWork = 0.4, 70
	// On a GPU, an iteration is taken to be launchWork and gpuShare of that on a CPU.
	launchWork, gpuShare = 10e3, 0.05
	// Crossing over twice pays if presolve leaves less than reducedShare of a model.
	reducedShare = 0.7
)

// occasion is a reason for an attempt.
type occasion struct {
	// allowance is the work that a small model gets however few its iterations.
	allowance float64
	// worthwhile is the budget, for each unit of size, below which none is made.
	worthwhile float64
	// factor multiplies the budget.
	factor float64
}

var (
	// On the way, an attempt that is likely to fail is better put off.
	onTheWay = occasion{allowance: 4e6, worthwhile: 450, factor: 1}
	// At the end, some tens of milliseconds make a small model exact.
	atTheEnd = occasion{allowance: 30e6, worthwhile: leastWork, factor: 1}
	// In a rescue there is nothing to fall back on.
	rescue = occasion{allowance: 30e6, worthwhile: leastWork, factor: rescueFactor}
)

const rescueFactor = 20

// size weighs a model by what a pass over it costs.
func size(p *lp.Problem) float64 { return float64(p.A.Nonzeros() + 4*(p.A.Rows+p.A.Cols)) }

// scheduled reports whether the iterations up to next include one with an attempt.
func scheduled(iterations, next int) bool {
	return iterations > 0 && bits.Len(uint(next/firstAttempt)) > bits.Len(uint(iterations/firstAttempt))
}

// budget returns the work that an attempt may take after so many iterations, or 0
// if none should be made.
func (f *Finisher) budget(o occasion, iterations int) int64 {
	whole, iterated := size(f.Problem), size(f.Problem)
	if f.Reduction != nil {
		iterated = size(f.Reduction.Problem)
	}
	each := iterationWork * iterated
	if f.OnGPU {
		each = min(each, launchWork+gpuShare*each)
	}
	spent, slowness := each*float64(iterations), float64(iterations)/slowIterations
	share := baseShare
	if o != atTheEnd {
		share += min(slowness*slowness, 1) * min(threadedSize/iterated, 1)
	}
	if whole <= followedSize {
		share += baseShare * float64(min(f.Followers, mostFollowers))
	}
	if f.Required {
		share += eagerShare
	}
	smallness := min(smallSize/whole, 1)
	budget := o.factor * (share*spent + smallness*smallness*(o.allowance+smallShare*spent))
	if budget < o.worthwhile*whole || whole > largestSize && !f.Required {
		return 0
	}
	return int64(min(budget, work.Unlimited))
}
