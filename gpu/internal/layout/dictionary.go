package layout

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// dictionarySize keeps the values, at 32 KiB, within a multiprocessor's cache.
	dictionarySize = 4096
	// sampleSize is the number of entries whose values are counted. A value that
	// the sample misses is too rare to matter: its tiles store doubles.
	sampleSize = 1 << 17

	slotBits  = 13
	emptySlot = math.MaxUint16
)

// Dictionary holds a matrix's most common values, by falling frequency, so that
// most tiles use a short run of codes. It is the twin of Dictionary in
// kernels/encode.cuh.
type Dictionary struct {
	Values [dictionarySize]float64
	// slots is a hash table of the codes, with linear probing.
	slots [1 << slotBits]uint16
}

// NewDictionary returns the dictionary of some values, and how many it holds.
func NewDictionary(values []float64) (d *Dictionary, size int) {
	d = new(Dictionary)
	for slot := range d.slots {
		d.slots[slot] = emptySlot
	}
	common := byFrequency(values)
	common = common[:min(len(common), dictionarySize)]
	for code, value := range common {
		slot := value.bits * 0x9e3779b97f4a7c15 >> (64 - slotBits)
		for d.slots[slot] != emptySlot {
			slot = (slot + 1) % (1 << slotBits)
		}
		d.slots[slot], d.Values[code] = uint16(code), math.Float64frombits(value.bits)
	}
	return d, len(common)
}

type frequency struct {
	bits  uint64
	count int
}

// byFrequency counts a seeded sample of the values, and puts the most common first.
func byFrequency(values []float64) (counted []frequency) {
	sample := make([]uint64, min(len(values), sampleSize))
	random := rand.New(rand.NewPCG(0, 0))
	for k := range sample {
		from := k
		if len(values) > sampleSize {
			from = random.IntN(len(values))
		}
		sample[k] = math.Float64bits(values[from])
	}
	slices.Sort(sample)
	for k, bits := range sample {
		if k == 0 || bits != sample[k-1] {
			counted = append(counted, frequency{bits: bits})
		}
		counted[len(counted)-1].count++
	}
	slices.SortFunc(counted, func(a, b frequency) int { return cmp.Or(b.count-a.count, cmp.Compare(a.bits, b.bits)) })
	return counted
}
