package aligned

import (
	"bytes"
	"testing"
)

func TestReleasingZerosChangesNoByte(t *testing.T) {
	data := Allocate[byte](7 * hugePage)
	first := toBoundary(data, hugePage)
	for _, at := range []int{0, first + hugePage - 1, first + 2*hugePage, first + 4*hugePage + 5, len(data) - 1} {
		data[at] = 1
	}
	want := bytes.Clone(data)
	if ReleaseZeros(data); !bytes.Equal(data, want) {
		t.Error("the bytes changed")
	}
}
