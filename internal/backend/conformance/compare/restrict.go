package compare

import (
	"cmp"
	"errors"

	"github.com/pdlp/pdlp/internal/backend"
)

// restricted takes the products of a submatrix, which has two of each three rows and columns.
func (s *script) restricted() {
	keep := s.spare
	for _, side := range sides {
		marks := make([]float64, s.size(side))
		for i := range marks {
			marks[i] = float64(min((i+1)%3, 1))
		}
		for member := range s.width {
			s.Write(keep[side], member, marks)
		}
		s.Elementwise(backend.Elementwise{Kind: backend.Fill, Dst: s.out[side]})
	}
	if s.Info().Restricts {
		s.err = cmp.Or(s.err, s.restrictedProducts(keep))
	} else {
		s.maskedProducts(keep)
	}
	s.observe("Restrict", "a product", s.out[:]...)
}

func (s *script) restrictedProducts(keep backend.Pair) error {
	child := s.Restrict(keep)
	if child == nil {
		return cmp.Or(s.Sync(), errors.New("too little memory for a working set"))
	}
	child.Gather(s.u[:]...)
	for _, side := range sides {
		child.MatVec(backend.MatVec{Kind: backend.Product, Dst: s.out[side], Src: s.u[side.Other()]})
	}
	child.Scatter(s.out[:]...)
	return cmp.Or(child.Sync(), child.Close())
}

// maskedProducts gives the same on a backend that has no Restrict, such as the reference.
func (s *script) maskedProducts(keep backend.Pair) {
	for _, side := range sides {
		other := side.Other()
		s.Elementwise(backend.Elementwise{Kind: backend.Multiply, Dst: s.z[other], A: s.u[other], B: keep[other]})
		s.MatVec(backend.MatVec{Kind: backend.Product, Dst: s.product[side], Src: s.z[other]})
		s.Elementwise(backend.Elementwise{Kind: backend.Multiply, Dst: s.out[side], A: s.product[side], B: keep[side]})
	}
}
