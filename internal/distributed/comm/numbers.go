package comm

import "math"

// AllGather returns the values of every rank, one rank after another. All give
// equally many.
func AllGather[T any](g *Group, values ...T) []T {
	all := make([]T, g.Size*len(values))
	send, receive := make([]Message, g.Size), make([]Message, g.Size)
	for peer := range g.Size {
		send[peer], receive[peer] = Of(peer, values), Of(peer, all[peer*len(values):][:len(values)])
	}
	g.Exchange(send, receive)
	return all
}

// Reduce replaces sums by their sums over the ranks, and maxima by their maxima.
// It adds in the order of the ranks, so all get the same bits in every run, which
// MPI's own reductions do not promise.
func (g *Group) Reduce(sums, maxima []float64) error {
	count := len(sums) + len(maxima)
	all := AllGather(g, append(append(make([]float64, 0, count), sums...), maxima...)...)
	clear(sums)
	for peer := range g.Size {
		part := all[peer*count:]
		for k := range sums {
			sums[k] += part[k]
		}
		for k := range maxima {
			maxima[k] = max(maxima[k], part[len(sums)+k])
		}
	}
	return g.err
}

// Sum returns the sum of v over the ranks.
func (g *Group) Sum(v float64) (sum float64) {
	for _, part := range AllGather(g, v) {
		sum += part
	}
	return sum
}

// Max returns the maximum of v over the ranks.
func (g *Group) Max(v float64) float64 {
	for _, part := range AllGather(g, v) {
		v = max(v, part)
	}
	return v
}

// Norm returns the Euclidean norm of a vector from those of its parts.
func (g *Group) Norm(ofPart float64) (norm float64) {
	for _, part := range AllGather(g, ofPart) {
		norm = math.Hypot(norm, part)
	}
	return norm
}

// Any reports whether the condition holds on some rank.
func (g *Group) Any(condition bool) bool {
	for _, holds := range AllGather(g, condition) {
		condition = condition || holds
	}
	return condition
}
