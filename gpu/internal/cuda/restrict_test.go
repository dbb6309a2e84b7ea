//go:build cuda

package cuda

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/backend"
	"github.com/pdlp/pdlp/lp"
)

// restrictable is a backend with a random share of its entries marked in keep,
// each by one member.
type restrictable struct {
	*gpu
	keep, z backend.Pair
	kept    [2][]int
}

func newRestrictable(t *testing.T, a *lp.Matrix, members int, share float64) restrictable {
	spec := backend.Spec{A: a, Members: members}
	r := restrictable{keep: spec.Vectors.NewPair(), z: spec.Vectors.NewPair()}
	r.gpu = open(t, spec)
	random := rand.New(rand.NewPCG(5, 6))
	for s, keep := range r.keep {
		marks := make([][]float64, members)
		for member := range marks {
			marks[member] = make([]float64, r.sides[s].size)
		}
		for i := range r.sides[s].size {
			if random.Float64() < share || i == 0 && share > 0 {
				marks[random.IntN(members)][i], r.kept[s] = -0.5, append(r.kept[s], i)
			}
		}
		for member, values := range marks {
			r.Write(keep, member, values)
		}
	}
	return r
}

// everyKindOfTile has short, long and split rows and columns, and integer values
// of which the dictionary holds only some.
func everyKindOfTile() *lp.Matrix {
	const n = 2500
	random := rand.New(rand.NewPCG(7, 8))
	var rows, columns []int
	var values []float64
	add := func(i, j, value int) {
		rows, columns, values = append(rows, i), append(columns, j), append(values, float64(value))
	}
	for i := range n {
		add(0, i, 1)
		add(i, 0, 1+i%3)
		for range []int{2, 0, 5, 1}[i%4] + 50*(i%100/99) {
			add(i, random.IntN(n), 1+random.IntN(1+i/(n/2)*1_000_000))
		}
	}
	a, _ := lp.FromTriplets(n, n, rows, columns, values)
	return &a
}

// A child's product is its parent's with the other entries at 0. Integers make both exact.
func TestRestrictedProductsAreThoseOfTheSubmatrix(t *testing.T) {
	standin.NeedDevice(t)
	a := everyKindOfTile()
	for _, c := range []struct {
		members int
		share   float64
	}{{1, 0}, {1, 0.1}, {1, 0.8}, {4, 0.4}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			p, member := newRestrictable(t, a, c.members, c.share), c.members-1
			child := p.restrict(p.keep)
			for _, s := range sides {
				operand, want := make([]float64, p.sides[1-s].size), make([]float64, p.sides[s].size)
				for _, i := range p.kept[1-s] {
					operand[i] = float64(i%19 - 9)
				}
				product := backend.MatVec{Kind: backend.Product, Dst: p.z[s], Src: p.z[1-s]}
				p.Write(p.z[1-s], member, operand)
				p.MatVec(product)
				p.Read(p.z[s], member, want)
				p.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: p.z[s], Alpha: backend.All(0.25)})
				for i := range want {
					if _, kept := slices.BinarySearch(p.kept[s], i); !kept {
						want[i] = 0.25
					}
				}
				child.Gather(p.z[1-s])
				child.MatVec(product)
				child.Scatter(p.z[s])
				got := make([]float64, len(want))
				if p.Read(p.z[s], member, got); !slices.Equal(got, want) {
					t.Errorf("the products on side %d differ", s)
				}
			}
			if err := cmp.Or(child.Sync(), child.Close()); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestRestrictingCopiesOnlySizesAndLeaksNothing(t *testing.T) {
	standin.Need(t)
	p := newRestrictable(t, everyKindOfTile(), 1, 0.5)
	p.flush()
	grown := standin.Growth(func() {
		child := p.restrict(p.keep)
		child.Gather(p.z[:]...)
		child.Scatter(p.z[:]...)
		if err := child.Close(); err != nil {
			t.Error(err)
		}
	}, "copied", "allocated")
	if grown["copied"] > 128 || grown["allocated"] != 0 {
		t.Errorf("the counters grow by %v", grown)
	}
}

func TestRestrictDeclinesWhenMemoryIsShort(t *testing.T) {
	standin.Need(t)
	p := newRestrictable(t, everyKindOfTile(), 1, 0.5)
	held := standin.Get("allocated")
	for spare := int64(0); ; spare += 60_000 {
		standin.Set(t, "memory", held+spare)
		if child := p.restrict(p.keep); child != nil {
			if err := child.Close(); err != nil || spare == 0 {
				t.Errorf("with %d spare bytes, a child closes with %v", spare, err)
			}
			return
		}
		if err := p.Sync(); err != nil || standin.Get("allocated") != held {
			t.Fatalf("with %d spare bytes, declining leaves %v and %d bytes", spare, err, standin.Get("allocated")-held)
		}
	}
}
