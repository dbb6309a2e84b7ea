package lu

// Entry is a nonzero of a row or a column.
type Entry struct {
	Index int32
	Value float64
}

// Matrix is a sparse matrix stored line by line: by columns, or by rows.
type Matrix struct {
	// Line k is Entries[Start[k]:Start[k+1]].
	Start   []int
	Entries []Entry
}

// Line returns line k, without copying it.
func (a *Matrix) Line(k int32) []Entry { return a.Entries[a.Start[k]:a.Start[k+1]] }

func (a *Matrix) lines() int32 { return int32(len(a.Start) - 1) }

// reset leaves no lines, and keeps the memory.
func (a *Matrix) reset() { a.Start, a.Entries = append(a.Start[:0], 0), a.Entries[:0] }

func (a *Matrix) add(index int32, value float64) { a.Entries = append(a.Entries, Entry{index, value}) }

// endLine makes a line of the entries added since the last one.
func (a *Matrix) endLine() { a.Start = append(a.Start, len(a.Entries)) }

// Vector is a dense array with a list of its nonzeros.
type Vector struct {
	Values []float64
	// Index lists every nonzero, in any order. In the result of a solve it lists
	// nothing else, and nothing twice.
	Index []int32
}

// NewVector returns a zero vector.
func NewVector(size int) *Vector {
	return &Vector{Values: make([]float64, size), Index: make([]int32, 0, size)}
}

// Clear makes v zero.
func (v *Vector) Clear() {
	if len(v.Index) > len(v.Values)/8 {
		clear(v.Values)
	} else {
		for _, i := range v.Index {
			v.Values[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Add adds to entry i.
func (v *Vector) Add(i int32, value float64) {
	if v.Values[i] == 0 {
		v.Index = append(v.Index, i)
	}
	v.Values[i] += value
}

// arena hands out slices that are all given back at once.
type arena[T any] struct {
	block []T
	used  int
}

func (a *arena[T]) reset() { a.used = 0 }

// take returns an empty slice with this capacity.
func (a *arena[T]) take(capacity int) []T {
	if a.used+capacity > len(a.block) {
		a.block, a.used = make([]T, max(2*len(a.block), 2*capacity, 256)), 0
	}
	a.used += capacity
	return a.block[a.used-capacity : a.used-capacity : a.used]
}

// grow returns line with room for extra more elements.
func (a *arena[T]) grow(line []T, extra int) []T {
	if len(line)+extra <= cap(line) {
		return line
	}
	return append(a.take(len(line)+extra+len(line)/2+3), line...)
}

// filled returns n copies of value, in the memory of s if they fit.
func filled[T any](s []T, n int, value T) []T {
	if cap(s) < n {
		s = make([]T, n)
	}
	s = s[:n]
	for i := range s {
		s[i] = value
	}
	return s
}
