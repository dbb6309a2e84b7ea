package explain

import "math"

// PlainError returns the strict error from which an answer that the paper's criterion
// accepts at this tolerance is worth a warning.
func PlainError(tolerance float64) float64 { return max(0.01, math.Sqrt(tolerance)) }

// PaperWarning tells the user of such an answer, given what is wrong with it.
func PaperWarning(faults string) string {
	return "the paper's criterion accepts this point only beside the model's far larger numbers, and it may be wrong: see " +
		faults + "; the strict criterion refuses it"
}
