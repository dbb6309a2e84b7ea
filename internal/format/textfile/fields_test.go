package textfile

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFieldsAreTheRunsAboveASpace(t *testing.T) {
	random, text := rand.New(rand.NewPCG(1, 2)), make([]byte, 100)
	for range 5000 {
		for k := range text {
			text[k] = []byte{0, '\t', ' ', ' ', '!', 'a', 0x7f, 0x80, 0xa0, 0xff}[random.IntN(10)]
		}
		line, most := text[random.IntN(50):][:random.IntN(51)], 1+random.IntN(40)
		if random.IntN(4) == 0 {
			line = text[:60+random.IntN(10)]
		}
		want := bytes.FieldsFunc(line, func(r rune) bool { return r <= ' ' })
		if got := Fields(make([][]byte, 0, most), line); !slices.EqualFunc(got, want[:min(most, len(want))], bytes.Equal) {
			t.Fatalf("%q has the fields %q", line, got)
		}
	}
}
