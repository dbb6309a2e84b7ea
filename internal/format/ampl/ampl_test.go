package ampl

import (
	"reflect"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/internal/format/nl"
	"github.com/pdlp/pdlp/lp"
)

func TestInvoked(t *testing.T) {
	isKey := func(word string) bool { return word == "tol" || word == "polish" }
	for _, c := range []struct {
		args, environment string
		want              []Option
	}{
		{"a.b -AMPL", "", nil},
		{"-s a.b polish", "", []Option{{"polish", ""}}},
		{"a.b -s -AMPL", "", nil},
		{"a.b.nl -AMPL tol=1e-8 polish", "", []Option{{"tol", "1e-8"}, {"polish", ""}}},
		{"-AMPL a.b tol=1", " tol = 2\tpolish tol 3", []Option{{"tol", "2"}, {"polish", ""}, {"tol", "3"}, {"tol", "1"}}},
		{"a.b -AMPL", `polish note="two words" method 'pdlp'`, []Option{{"polish", ""}, {"note", "two words"}, {"method", "pdlp"}}},
	} {
		got, ok := Invoked(strings.Fields(c.args), c.environment, isKey)
		if want := (Invocation{"a.b.nl", "a.b.sol", c.want}); !ok || !reflect.DeepEqual(got, want) {
			t.Errorf("%q with %q: got %+v, want %+v", c.args, c.environment, got, want)
		}
	}
	for _, args := range []string{"", "-AMPL", "-s", "solve a.nl", "solve a.nl -s"} {
		if _, ok := Invoked(strings.Fields(args), "", isKey); ok {
			t.Errorf("%q was taken for the protocol", args)
		}
	}
}

func TestWriteSolution(t *testing.T) {
	point := lp.Solution{Status: lp.Optimal, X: []float64{4, 0.5}, Y: []float64{-2}, ReducedCosts: []float64{0, 3}}
	for name, c := range map[string]struct {
		options  []int
		solution lp.Solution
		want     string // with | for a line's end
	}{
		"point": {[]int{1, 1, 0}, point, "Options|3|1|1|0|1|1|2|2|-2|4|0.5|objno 0 0|suffix 4 2 3 0 0|rc|0 0|1 3|" +
			"suffix 4 2 13 0 0|ipopt_zL_out|0 0|1 3|suffix 4 2 13 0 0|ipopt_zU_out|0 0|1 0|"},
		"no options": {nil, lp.Solution{Status: lp.Optimal, X: point.X, Y: point.Y}, "-2|4|0.5|objno 0 0|"},
		"infeasible": {[]int{1, 1, 0}, lp.Solution{Status: lp.Infeasible}, "Options|3|1|1|0|1|0|2|0|objno 0 200|"},
		"vbtol":      {[]int{1, 3, 0}, lp.Solution{Status: lp.TimeLimit}, "Options|5|1|3|0|1|0|2|0|0.25|objno 0 401|"},
		"numerical":  {[]int{1, 1, 0}, lp.Solution{Status: lp.NumericalError}, "Options|3|1|1|0|1|0|2|0|objno 0 500|"},
		"failure":    {[]int{1, 1, 0}, lp.Solution{}, "Options|3|1|1|0|1|0|2|0|objno 0 500|"},
	} {
		model := &nl.Model{Problem: &lp.Problem{A: lp.Matrix{Rows: 1, Cols: 2}}, Options: c.options, Tolerance: 0.25}
		var out strings.Builder
		if err := WriteSolution(&out, model, Answer{Solution: &c.solution, Message: []string{"one", "", "Options", "two\n\nlines"}}); err != nil {
			t.Fatal(err)
		}
		if got, want := strings.ReplaceAll(out.String(), "\n", "|"), `one|two\n\nlines||`+c.want; got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}
