package comm

import "math/bits"

// Cuts divides the entries of a vector: rank r owns those from Cuts[r] up to
// Cuts[r+1], which may be none.
type Cuts []int

// Even gives each rank about as many of count entries.
func (g *Group) Even(count int) Cuts {
	cuts := make(Cuts, g.Size+1)
	for rank := range cuts {
		cuts[rank] = count * rank / g.Size
	}
	return cuts
}

// OnLeader gives all of count entries to the leader.
func (g *Group) OnLeader(count int) Cuts {
	cuts := make(Cuts, g.Size+1)
	for rank := 1; rank <= g.Size; rank++ {
		cuts[rank] = count
	}
	return cuts
}

// CutsOf returns the cuts of a vector of which this rank owns this many entries.
func (g *Group) CutsOf(owned int) Cuts {
	cuts := Cuts{0}
	for rank, count := range AllGather(g, owned) {
		cuts = append(cuts, cuts[rank]+count)
	}
	return cuts
}

// Range returns the first entry of a rank, and the one after its last.
func (c Cuts) Range(rank int) (from, to int) { return c[rank], c[rank+1] }

// Count returns the number of a rank's entries.
func (c Cuts) Count(rank int) int { return c[rank+1] - c[rank] }

// Total returns the length of the vector.
func (c Cuts) Total() int { return c[len(c)-1] }

// Owner returns the rank that owns an entry.
func (c Cuts) Owner(entry int) (rank int) {
	// A search with no branch on the entry, as it runs for every nonzero.
	for count := len(c) - 1; count > 1; count -= count / 2 {
		rank += count / 2 &^ ((entry - c[rank+count/2]) >> (bits.UintSize - 1))
	}
	return rank
}

// Move takes a vector from one division to another: src is this rank's part under
// old, and dst becomes its part under next.
func Move[T any](g *Group, dst []T, next Cuts, src []T, old Cuts) {
	overlaps := func(part []T, own, other Cuts) (messages []Message) {
		first, end := own.Range(g.Rank)
		for peer := range g.Size {
			if from, to := max(first, other[peer]), min(end, other[peer+1]); from < to {
				messages = append(messages, Of(peer, part[from-first:to-first]))
			}
		}
		return messages
	}
	g.Exchange(overlaps(src, old, next), overlaps(dst, next, old))
}
