// Package names looks up the names of rows and columns, and fits them to what a
// file format can hold.
package names

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"runtime"
)

// Table numbers names in the order of their arrival. It holds no pointers for
// the collector to trace, and finds a short name with one cache miss. The zero
// value is empty. Find may run concurrently while nothing is added.
type Table struct {
	slots []slot // open addressing, at most two thirds full
	text  []byte // all the names
	ends  []int  // of each name in text
}

type slot struct {
	key    uint64 // a name of up to 8 bytes, or the hash of a longer one
	length uint32
	number int32 // the index plus 1; 0 marks an empty slot
}

// Random seeds keep a file from forcing collisions.
var (
	longSeed  = maphash.MakeSeed()
	shortSeed = rand.Uint64()
)

func keyOf(name []byte) uint64 {
	switch n := len(name); {
	case n > 8:
		return maphash.Bytes(longSeed, name)
	case cap(name) >= 8:
		return binary.LittleEndian.Uint64(name[:8]) & (1<<(8*n) - 1)
	}
	var padded [8]byte
	copy(padded[:], name)
	return binary.LittleEndian.Uint64(padded[:])
}

func (t *Table) home(key uint64) int {
	high, low := bits.Mul64(key^shortSeed, 0x9e3779b97f4a7c15)
	high, low = bits.Mul64(high^low, 0xd6e8feb86659fd93)
	return int((high ^ low) & uint64(len(t.slots)-1))
}

// Len returns the number of names.
func (t *Table) Len() int { return len(t.ends) }

// Name returns name i, which the caller must not change.
func (t *Table) Name(i int) []byte {
	if i == 0 {
		return t.text[:t.ends[0]]
	}
	return t.text[t.ends[i-1]:t.ends[i]]
}

// Find returns the index of a name, or -1.
func (t *Table) Find(name []byte) int {
	if len(t.slots) == 0 {
		return -1
	}
	return int(t.slotFor(name, keyOf(name)).number) - 1
}

// PrefetchBatch is the most names that Prefetch takes in.
const PrefetchBatch = 64

// FitsInCache reports whether Prefetch has nothing to gain.
func (t *Table) FitsInCache() bool { return len(t.slots) <= 1<<14 }

// Prefetch brings the slots of some names into the cache, all at once.
func (t *Table) Prefetch(names [][]byte) {
	if t.FitsInCache() {
		return
	}
	var homes [PrefetchBatch]int
	names = names[:min(len(names), PrefetchBatch)]
	for k, name := range names {
		homes[k] = t.home(keyOf(name))
	}
	var sum int32
	for _, at := range homes[:len(names)] {
		sum += t.slots[at].number
	}
	runtime.KeepAlive(sum) // or the compiler would drop the loads
}

// slotFor returns the slot that holds a name, or the empty one where it belongs.
func (t *Table) slotFor(name []byte, key uint64) *slot {
	for at := t.home(key); ; at = (at + 1) & (len(t.slots) - 1) {
		s := &t.slots[at]
		if s.number == 0 || s.key == key && s.length == uint32(len(name)) &&
			(len(name) <= 8 || string(t.Name(int(s.number)-1)) == string(name)) {
			return s
		}
	}
}

// Add returns the index of a name, and whether it is new. The caller keeps the
// count within 32 bits.
func (t *Table) Add(name []byte) (index int, added bool) {
	if 3*len(t.ends) >= 2*len(t.slots) {
		t.grow()
	}
	key := keyOf(name)
	s := t.slotFor(name, key)
	if s.number != 0 {
		return int(s.number) - 1, false
	}
	t.text = append(t.text, name...)
	t.ends = append(t.ends, len(t.text))
	*s = slot{key, uint32(len(name)), int32(len(t.ends))}
	return len(t.ends) - 1, true
}

func (t *Table) grow() {
	old := t.slots
	t.slots = make([]slot, max(2*len(old), 64))
	for _, s := range old {
		if s.number != 0 {
			at := t.home(s.key)
			for t.slots[at].number != 0 {
				at = (at + 1) & (len(t.slots) - 1)
			}
			t.slots[at] = s
		}
	}
}

// Strings returns the names in order. They share one allocation.
func (t *Table) Strings() []string {
	text, list, start := string(t.text), make([]string, len(t.ends)), 0
	for i, end := range t.ends {
		list[i], start = text[start:end], end
	}
	return list
}
