// Package aligned allocates the long arrays that are read or written at scattered places.
package aligned

import "unsafe"

const (
	cacheLine = 64
	hugePage  = 2 << 20
)

// Allocate returns zeroed memory that starts on a cache line, so that no vector
// load spans two, and is in huge pages if it is long. T holds no pointers.
func Allocate[T any](n int) []T {
	var element T
	size := n * int(unsafe.Sizeof(element))
	bytes := make([]byte, size+cacheLine)
	bytes = bytes[toBoundary(bytes, cacheLine):]
	if size >= 2*hugePage {
		pages := bytes[toBoundary(bytes, hugePage):]
		preferHugePages(pages[:len(pages)&^(hugePage-1)])
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&bytes[0])), n)
}

// ReleaseZeros gives the system back the huge pages that hold only zeros, where it
// can. They read the same, and take memory again when they are written.
func ReleaseZeros(bytes []byte) {
	if len(bytes) < 2*hugePage {
		return
	}
	for pages := bytes[toBoundary(bytes, hugePage):]; len(pages) >= hugePage; pages = pages[hugePage:] {
		if page := pages[:hugePage]; page[0] == 0 && string(page[1:]) == string(page[:hugePage-1]) {
			release(page)
		}
	}
}

// discardFrom is the size in bytes from which memory is worth faulting in again.
const discardFrom = 8 * hugePage

// Discard gives a long array's memory back to the system at once, where it can, so that
// what is allocated next does not come on top of it. Its entries are then 0 or unchanged.
// T holds no pointers.
func Discard[T any](v []T) {
	var element T
	if size := len(v) * int(unsafe.Sizeof(element)); size >= discardFrom {
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(&v[0])), size)
		pages := bytes[toBoundary(bytes, hugePage):]
		release(pages[:len(pages)&^(hugePage-1)])
	}
}

// toBoundary returns the offset of the first byte at a multiple of a power of 2.
func toBoundary(bytes []byte, alignment uintptr) int {
	return int(-uintptr(unsafe.Pointer(&bytes[0])) & (alignment - 1))
}
