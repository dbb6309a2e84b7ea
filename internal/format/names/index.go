package names

// Ambiguous is what Index.Find returns for a name that several entries share.
const Ambiguous = -2

// Index finds the entries of a list whose names may repeat.
type Index struct {
	table Table
	first []int32 // the first entry with each name of the table
	many  map[int]bool
}

// NewIndex indexes a list of count names.
func NewIndex(count int, name func(int) string) *Index {
	x := &Index{first: make([]int32, 0, count), many: map[int]bool{}}
	for i := range count {
		if k, added := x.table.Add([]byte(name(i))); added {
			x.first = append(x.first, int32(i))
		} else {
			x.many[k] = true
		}
	}
	return x
}

// Find returns the entry with a name, -1 if there is none, or Ambiguous.
func (x *Index) Find(name []byte) int {
	k := x.table.Find(name)
	switch {
	case k < 0:
		return -1
	case x.many[k]:
		return Ambiguous
	}
	return int(x.first[k])
}
