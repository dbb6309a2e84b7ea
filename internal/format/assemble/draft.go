// Package assemble holds what the readers of model files share: warnings that do
// not repeat, and the last steps from parsed entries to a valid problem.
package assemble

import (
	"fmt"
	"math"
)

// MaxDimension is the most rows, or columns, that a problem can have.
const MaxDimension = math.MaxInt32 - 1024

// ErrTooLarge is for a model that exceeds MaxDimension.
var ErrTooLarge = fmt.Errorf("the model exceeds the limit of %d rows or columns", MaxDimension)

// Unsupported is the error for a part that no linear program has.
func Unsupported(what string) error {
	return fmt.Errorf("the model has %s, and only linear programs are supported", what)
}

// Warnings keeps the first warning of each kind and counts the rest.
type Warnings struct{ kinds []warning }

type warning struct {
	format, text string
	count        int
}

// Add records a warning, whose format is its kind.
func (w *Warnings) Add(format string, args ...any) { w.AddMany(1, format, args...) }

// AddMany records count warnings of a kind, given the first.
func (w *Warnings) AddMany(count int, format string, args ...any) {
	for i := range w.kinds {
		if w.kinds[i].format == format {
			w.kinds[i].count += count
			return
		}
	}
	w.kinds = append(w.kinds, warning{format, fmt.Sprintf(format, args...), count})
}

// Relaxed records that this many columns, if any, lose their integrality.
func (w *Warnings) Relaxed(columns int) {
	if columns == 1 {
		w.Add("1 integer column is relaxed to a continuous one")
	} else if columns > 1 {
		w.Add("%d integer columns are relaxed to continuous ones", columns)
	}
}

// List returns one line for each kind.
func (w *Warnings) List() []string {
	var list []string
	for _, kind := range w.kinds {
		if kind.count > 1 {
			kind.text += fmt.Sprintf(" (and %d more like it)", kind.count-1)
		}
		list = append(list, kind.text)
	}
	return list
}
