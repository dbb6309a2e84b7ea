package nl

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/internal/format/textfile"
)

// What the files mean as models is tested in package lpfile.

func TestProtocolParts(t *testing.T) {
	for _, name := range []string{"pyomo.nl", "binary.nl"} {
		m, _, err := ReadFile(t.Context(), filepath.Join("..", "..", "..", "testdata", "formats", name))
		if err != nil {
			t.Fatal(err)
		}
		const want = "[1 1 0] [1 NaN NaN NaN] [] [flour oven balance]"
		if got := fmt.Sprint(m.Options, m.Start.X, m.Start.Y, m.Problem.RowNames); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestTolerance(t *testing.T) {
	text := "g3 0 3 1 1e-06\t# problem\n" + strings.Repeat("0 0 0 0 0\n", headerLines-1)
	m, _, err := ReadText(textfile.NewText(strings.NewReader(text)), Names{})
	if err != nil || fmt.Sprint(m.Options, m.Tolerance, m.Start) != "[0 3 1] 1e-06 <nil>" {
		t.Errorf("got %+v, %v", m, err)
	}
}
