package kernel

import "math"

// product sets one group of dst for each slice.
func product(s *Slices, src, dst []Lanes) {
	x, k := Flat(src), 0
	for g, length := range s.Lengths {
		var sum Lanes
		for end := k + int(length); k < end; k++ {
			values := &s.Values[k]
			for l, j := range &s.Index[k] {
				sum[l] += values[l] * x[j]
			}
		}
		dst[g] = sum
	}
}

// productCoded is product for entries that are in a table.
func productCoded(s *Slices, src, dst []Lanes) {
	x, k := Flat(src), 0
	for g, length := range s.Lengths {
		var sum Lanes
		for end := k + int(length); k < end; k++ {
			codes := &s.Codes[k]
			for l, j := range &s.Index[k] {
				sum[l] += s.Table[codes[l]] * x[j]
			}
		}
		dst[g] = sum
	}
}

func mask(value float64, keep, put uint64) float64 {
	return math.Float64frombits(math.Float64bits(value)&keep | put)
}

// productMasked is product with the entries masked, to their magnitudes or to 1.
func productMasked(s *Slices, src, dst []Lanes) {
	x, k := Flat(src), 0
	for g, length := range s.Lengths {
		var sum Lanes
		for end := k + int(length); k < end; k++ {
			for l, j := range &s.Index[k] {
				sum[l] += mask(s.Values[k][l], s.Keep, s.Put) * x[j]
			}
		}
		dst[g] = sum
	}
}

// productShaped is product for slices that have Steps.
func productShaped(s *Slices, src, dst []Lanes) { shaped(s, src, dst, math.MaxUint64, 0) }

// productShapedMasked is productMasked for slices that have Steps.
func productShapedMasked(s *Slices, src, dst []Lanes) { shaped(s, src, dst, s.Keep, s.Put) }

func shaped(s *Slices, src, dst []Lanes, keep, put uint64) {
	steps := s.Steps
	for g, length := range s.Lengths {
		var sum Lanes
		for _, step := range steps[:length] {
			x, values := Flat(src)[step.Base:], &s.Values[step.Values]
			for l, offset := range &s.Shapes[step.Shape] {
				sum[l] += mask(values[l], keep, put) * x[offset]
			}
		}
		dst[g], steps = sum, steps[length:]
	}
}

// productWide is product for eight members: it sets one group for each row.
func productWide(s *Slices, src, dst []Lanes) { wide(s, src, dst, math.MaxUint64, 0) }

// productWideMasked is productMasked for eight members.
func productWideMasked(s *Slices, src, dst []Lanes) { wide(s, src, dst, s.Keep, s.Put) }

func wide(s *Slices, src, dst []Lanes, keep, put uint64) {
	k := 0
	for g, length := range s.Lengths {
		var sums [Width]Lanes
		for end := k + int(length); k < end; k++ {
			for row, j := range &s.Index[k] {
				value := mask(s.Values[k][row], keep, put)
				for l, x := range &src[j] {
					sums[row][l] += value * x
				}
			}
		}
		copy(dst[Width*g:], sums[:])
	}
}

// gather copies entries of src to dst, which starts on a cache line. The assembly
// writes past the cache, which saves reading dst first.
func gather(places [][Width]uint16, src []float64, dst []Lanes) {
	for g := range places {
		for l, place := range &places[g] {
			dst[g][l] = src[place]
		}
	}
}
