package names

import (
	"strconv"
	"strings"
	"testing"
)

func TestTableAgreesWithMap(t *testing.T) {
	var table Table
	want := map[string]int{}
	for k := range 60000 {
		// Lengths fall on both sides of 8, and what follows a name must not count.
		name := strings.Repeat("\x00", k%3) + strconv.Itoa(k%9000) + strings.Repeat("\x00", k%7)
		inBuffer := []byte(name + "following")[:len(name)]
		index, known := want[name]
		if !known {
			index = -1
		}
		if got := table.Find(inBuffer); got != index {
			t.Fatalf("%q is at %d, want %d", name, got, index)
		}
		if !known {
			want[name] = len(want)
		}
		for _, repeat := range []bool{known, true} {
			if got, added := table.Add([]byte(name)[:len(name):len(name)]); got != want[name] || added == repeat {
				t.Fatalf("adding %q gives %d, %v", name, got, added)
			}
		}
	}
	for i, name := range table.Strings() {
		if want[name] != i {
			t.Fatalf("name %d is %q", i, name)
		}
	}
}

func TestIndex(t *testing.T) {
	list := []string{"a", "a", "b"}
	x := NewIndex(len(list), func(i int) string { return list[i] })
	for name, want := range map[string]int{"a": Ambiguous, "b": 2, "c": -1} {
		if got := x.Find([]byte(name)); got != want {
			t.Errorf("%s is at %d, want %d", name, got, want)
		}
	}
}
