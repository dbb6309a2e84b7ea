package partition

import (
	"iter"
	"math/bits"
)

// indexSet is a set of indices, with a bit for each.
type indexSet struct {
	words []uint64
	// before counts the members in earlier words, from the call of count.
	before []int32
}

func newIndexSet(size int) *indexSet {
	return &indexSet{make([]uint64, size/64+1), make([]int32, size/64+1)}
}

func (s *indexSet) add(j int32) { s.words[j/64] |= 1 << (j % 64) }

func (s *indexSet) count() (members int) {
	for k, word := range s.words {
		s.before[k] = int32(members)
		members += bits.OnesCount64(word)
	}
	return members
}

// place returns the number of members below j.
func (s *indexSet) place(j int32) int {
	return int(s.before[j/64]) + bits.OnesCount64(s.words[j/64]&(1<<(j%64)-1))
}

func (s *indexSet) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, word := range s.words {
			for ; word != 0; word &= word - 1 {
				if !yield(64*k + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
