package layout

import "github.com/pdlp/pdlp/lp"

// windowRows is the number of consecutive rows that are sorted together. A
// larger window leaves less padding, but scatters the entries that a warp gathers.
const windowRows = 1024

// Order gives the model's index of each place in a vector on the device. It
// moves no index out of its window.
type Order []int32

// ByLength orders a's rows from long to short, so that those of a tile need
// little padding. Rows of one length keep their order, and with it their locality.
func ByLength(a *lp.Matrix) Order {
	order := make(Order, a.Rows)
	class := func(row int) int { return shortRow + 1 - min(length(a, row), shortRow+1) }
	for first := 0; first < a.Rows; first += windowRows {
		last := min(first+windowRows, a.Rows)
		var start [shortRow + 3]int
		for row := first; row < last; row++ {
			start[class(row)+1]++
		}
		for c := 1; c < len(start); c++ {
			start[c] += start[c-1]
		}
		for row := first; row < last; row++ {
			order[first+start[class(row)]] = int32(row)
			start[class(row)]++
		}
	}
	return order
}

// Inverse gives the place of each of the model's indices.
func (o Order) Inverse() Order {
	inverse := make(Order, len(o))
	for place, index := range o {
		inverse[index] = int32(place)
	}
	return inverse
}

// at is o[i], except that an index beyond the order stays where it is.
func (o Order) at(i int) int {
	if i < len(o) {
		return int(o[i])
	}
	return i
}

func length(a *lp.Matrix, row int) int { return int(a.RowStart[row+1] - a.RowStart[row]) }
