package options

import "github.com/pdlp/pdlp/lp"

// Sense overrides a model's own, as some tools write files that have none. At most
// one of its fields is set.
type Sense struct{ Maximize, Minimize bool }

// Of returns the sense in which to solve a model whose own sense is given.
func (s Sense) Of(own lp.Sense) lp.Sense {
	switch {
	case s.Maximize:
		return lp.Maximize
	case s.Minimize:
		return lp.Minimize
	}
	return own
}
