package layout

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// dictionarySize keeps the dictionary, at 32 KiB, within a multiprocessor's cache.
	dictionarySize = 4096
	// sampleSize is the number of entries whose values are counted. A value that
	// the sample misses is too rare to matter: its tiles store doubles.
	sampleSize = 1 << 18
)

// dictionary holds the most common values, by falling frequency, so that most
// tiles use a short run of codes.
type dictionary struct {
	values []float64
	codes  map[uint64]int32
}

func newDictionary(values []float64) dictionary {
	counts := map[uint64]int{}
	random := rand.New(rand.NewPCG(0, 0))
	for k := range min(len(values), sampleSize) {
		if len(values) > sampleSize {
			k = random.IntN(len(values))
		}
		counts[math.Float64bits(values[k])]++
	}
	common := slices.SortedFunc(maps.Keys(counts), func(a, b uint64) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b))
	})
	d := dictionary{codes: map[uint64]int32{}}
	for code, bits := range common[:min(len(common), dictionarySize)] {
		d.values = append(d.values, math.Float64frombits(bits))
		d.codes[bits] = int32(code)
	}
	return d
}

// encode sets the codes of the entries and returns their range. It reports
// false if one of the values is not in the dictionary.
func (d dictionary) encode(entries []entry) (least, most int32, ok bool) {
	least = dictionarySize
	var previous entry
	for i := range entries {
		e := &entries[i]
		if e.padding() {
			continue
		}
		if e.value == previous.value {
			e.code = previous.code
			continue
		}
		if e.code, ok = d.codes[math.Float64bits(e.value)]; !ok {
			return 0, 0, false
		}
		least, most, previous = min(least, e.code), max(most, e.code), *e
	}
	return min(least, most), most, true
}
