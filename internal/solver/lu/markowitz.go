package lu

import "math"

// searchedLines is how many of the shortest rows and columns are searched for a
// pivot. More saves little fill (Suhl and Suhl, 1990).
const searchedLines = 4

// choice is the best pivot so far.
type choice struct {
	row, position int32
	// fill bounds the entries that the pivot adds, and share is its size beside
	// its column's largest.
	fill  int
	share float64
}

func (c *choice) offer(other choice) {
	if other.fill < c.fill || other.fill == c.fill && other.share > c.share {
		*c = other
	}
}

// choosePivot returns an entry that is large enough and adds little fill, or -1
// if none is left. It drops the columns that it finds to have vanished.
func (k *kernel) choosePivot() (row, position int32) {
	best, searched := choice{row: -1, fill: math.MaxInt}, 0
	enough := func(leastFill int) bool {
		searched++
		return best.fill <= leastFill || best.row >= 0 && searched >= searchedLines
	}
	for count := 1; k.columnsByCount.size > 0 && count <= max(len(k.rows), len(k.columns)); count++ {
		for position := k.columnsByCount.first(count); position >= 0; {
			next := k.columnsByCount.links[position].next
			if k.largestIn(position) <= k.smallest {
				k.dropColumn(position)
			} else if k.searchColumn(position, &best); enough((count - 1) * (count - 1)) {
				return best.row, best.position
			}
			position = next
		}
		for row := k.rowsByCount.first(count); row >= 0; row = k.rowsByCount.links[row].next {
			if k.searchRow(row, &best); enough(count * (count - 1)) {
				return best.row, best.position
			}
		}
		if best.fill <= count*count {
			break
		}
	}
	return best.row, best.position
}

func (k *kernel) searchColumn(position int32, best *choice) {
	column, largest := k.columns[position], k.largestIn(position)
	for _, e := range column {
		if size := math.Abs(e.Value); size >= k.threshold*largest && size > k.smallest {
			best.offer(choice{e.Index, position, (len(column) - 1) * (len(k.rows[e.Index]) - 1), size / largest})
		}
	}
	k.meter.Add(20 + 3*len(column))
}

func (k *kernel) searchRow(row int32, best *choice) {
	for _, position := range k.rows[row] {
		column := k.columns[position]
		fill := (len(column) - 1) * (len(k.rows[row]) - 1)
		if fill > best.fill {
			continue
		}
		if size, largest := math.Abs(column[find(column, row)].Value), k.largestIn(position); size >= k.threshold*largest && size > k.smallest {
			best.offer(choice{row, position, fill, size / largest})
		}
		k.meter.Add(10 + len(column))
	}
	k.meter.Add(20 + 2*len(k.rows[row]))
}

func (k *kernel) largestIn(position int32) float64 {
	if k.largest[position] < 0 {
		largest := 0.0
		for _, e := range k.columns[position] {
			if size := math.Abs(e.Value); size > largest {
				largest = size
			}
		}
		k.largest[position] = largest
	}
	return k.largest[position]
}

// buckets groups lines by their number of entries. It leaves out empty ones.
type buckets struct {
	heads []int32
	links []link
	size  int
}

type link struct{ next, previous, count int32 }

func (b *buckets) reset(lines, longest int) {
	b.heads, b.links, b.size = filled(b.heads, longest+1, -1), filled(b.links, lines, link{}), 0
}

// first returns a line with this many entries, or -1. Links lead to the others.
func (b *buckets) first(count int) int32 {
	if count >= len(b.heads) {
		return -1
	}
	return b.heads[count]
}

// put records a line's number of entries.
func (b *buckets) put(line int32, count int) {
	l := &b.links[line]
	if int(l.count) == count {
		return
	}
	if l.count > 0 {
		if l.previous >= 0 {
			b.links[l.previous].next = l.next
		} else {
			b.heads[l.count] = l.next
		}
		if l.next >= 0 {
			b.links[l.next].previous = l.previous
		}
		b.size--
	}
	if l.count = int32(count); count > 0 {
		l.next, l.previous, b.heads[count] = b.heads[count], -1, line
		if l.next >= 0 {
			b.links[l.next].previous = line
		}
		b.size++
	}
}

// all returns the lines, shortest first.
func (b *buckets) all() []int32 {
	lines := make([]int32, 0, b.size)
	for _, line := range b.heads {
		for ; line >= 0; line = b.links[line].next {
			lines = append(lines, line)
		}
	}
	return lines
}
