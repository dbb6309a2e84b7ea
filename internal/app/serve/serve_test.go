package serve

import (
	"bufio"
	"io"
	"maps"
	"math"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pdlp/pdlp/lp"
)

// The Python package's tests cover what the calls mean. These are for the race detector.

type client struct {
	t       *testing.T
	in      *io.PipeWriter
	out     io.Reader
	stopped chan error
}

func start(t *testing.T) *client {
	serverIn, in := io.Pipe()
	out, serverOut := io.Pipe()
	c := &client{t, in, out, make(chan error, 1)}
	go func() { c.stopped <- Run(t.Context(), serverIn, serverOut, nil, "1") }()
	c.expect("hello")
	return c
}

func (c *client) send(m message) {
	if err := writeMessage(bufio.NewWriter(c.in), m); err != nil {
		c.t.Fatal(err)
	}
}

func (c *client) expect(op string) message {
	c.t.Helper()
	m, err := readMessage(c.out)
	if err != nil || m["op"] != op {
		c.t.Fatalf("got %v and %v, want %s", m, err, op)
	}
	return m
}

// bakery asks for the most 5x + 4y with 2x + y ≤ 10 and x + 2y ≤ 8, which is at (4, 2).
func bakery(progress bool) message {
	inf := math.Inf(1)
	m := problemMessage(&lp.Problem{
		Sense: lp.Maximize, Cost: []float64{5, 4}, ColLower: []float64{0, 0}, ColUpper: []float64{inf, inf},
		RowLower: []float64{-inf, -inf}, RowUpper: []float64{10, 8},
		A: lp.Matrix{RowStart: []int64{0, 2, 4}, ColIndex: []int32{0, 1, 0, 1}, Values: []float64{2, 1, 1, 2}},
	})
	m["op"], m["progress"], m["options"] = "solve", progress, []string{"tol", "1e-9"}
	return m
}

func TestAStopEndsOnlyItsOwnCall(t *testing.T) {
	c := start(t)
	c.send(bakery(true))
	c.expect("progress")
	c.send(message{"op": "stop"})
	if s := field[map[string]any](c.expect("done"), "summary"); s["status"] != "interrupted" {
		t.Errorf("the stopped call gave %v", s)
	}
	c.send(message{"op": "proceed"})
	c.send(message{"op": "stop"})
	c.send(bakery(false))
	if x := field[[]float64](c.expect("done"), "x"); !floats.EqualApprox(x, []float64{4, 2}, 1e-6) {
		t.Errorf("the next call gave %v", x)
	}
}

func TestABadCallIsAnError(t *testing.T) {
	c := start(t)
	for _, change := range []message{
		{"op": "dance"}, {"op": "resolve"}, {"row_start": []int64{0, 9, 4}}, {"cost": "free"}, {"options": []string{"tol"}},
		{"op": "write", "path": []string{filepath.Join(t.TempDir(), "a.mps")}, "values": []float64{1}},
	} {
		m := bakery(false)
		maps.Copy(m, change)
		c.send(m)
		c.expect("error")
	}
	_, _ = io.WriteString(c.in, "what a person might type\n")
	if err := <-c.stopped; err == nil {
		t.Error("text was taken for a message")
	}
}

func TestTheServerEndsWithItsCaller(t *testing.T) {
	c := start(t)
	c.send(bakery(true))
	c.expect("progress")
	_ = c.in.Close()
	c.expect("done")
	if err := <-c.stopped; err != nil {
		t.Error(err)
	}
}
