package checkpoint

import (
	"bufio"
	"crypto/sha256"
	"math"

	"github.com/pdlp/pdlp/internal/solver/method"
	"github.com/pdlp/pdlp/lp"
)

// Fingerprint is a SHA-256 hash.
type Fingerprint [sha256.Size]byte

func hash(write func(w *bufio.Writer)) Fingerprint {
	h := sha256.New()
	w := bufio.NewWriterSize(h, 1<<16)
	write(w)
	_ = w.Flush() // A hash never fails.
	return Fingerprint(h.Sum(nil))
}

// OfModel identifies a model by its numbers, whatever its names or file format.
func OfModel(p *lp.Problem) Fingerprint {
	return (&Model{
		Sense: p.Sense, Constant: p.Constant, Cost: held(p.Cost), Values: held(p.A.Values),
		ColLower: held(p.ColLower), ColUpper: held(p.ColUpper), RowLower: held(p.RowLower), RowUpper: held(p.RowUpper),
		RowStart: held(p.A.RowStart[:p.A.Rows]), ColIndex: held(p.A.ColIndex),
	}).Fingerprint()
}

// Model is the numbers of an lp.Problem, less the last entry of RowStart.
type Model struct {
	Sense                                  lp.Sense
	Constant                               float64
	Cost, Values                           Numbers[float64]
	ColLower, ColUpper, RowLower, RowUpper Numbers[float64]
	RowStart                               Numbers[int64]
	ColIndex                               Numbers[int32]
}

// Fingerprint is OfModel for a model that need not be in memory.
func (p *Model) Fingerprint() Fingerprint {
	// Formats differ in how they keep −0 and infinite bounds.
	number := func(v float64) uint64 {
		if v == 0 {
			return 0
		}
		return math.Float64bits(v)
	}
	return hash(func(w *bufio.Writer) {
		for _, v := range []Numbers[float64]{held([]float64{p.Sense.Sign(), p.Constant}), p.Cost, p.Values} {
			writeNumbers(w, v, number)
		}
		for _, bounds := range []Numbers[float64]{p.ColLower, p.ColUpper, p.RowLower, p.RowUpper} {
			writeNumbers(w, bounds, func(v float64) uint64 { return number(lp.Bound(v)) })
		}
		writeNumbers(w, p.RowStart, func(v int64) uint64 { return uint64(v) })
		writeNumbers(w, p.ColIndex, func(v int32) uint64 { return uint64(v) })
	})
}

// OfLayout identifies what the vectors of a state mean: the model that is
// iterated on, and the method. The method's other settings may change on the way.
func OfLayout(iterated Fingerprint, s method.Settings) Fingerprint {
	return hash(func(w *bufio.Writer) {
		_, _ = w.Write(iterated[:])
		writeNumbers(w, held([]float64{
			float64(s.Kind), float64(s.Steps), float64(s.GeometricPasses), float64(s.RuizPasses), s.PockChambolle,
			math.Ceil(s.MetricSmoothing),
		}), math.Float64bits)
	})
}
