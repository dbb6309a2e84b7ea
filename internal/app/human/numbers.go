package human

import (
	"fmt"
	"strconv"
	"time"

	"github.com/pdlp/pdlp"
)

// Grouped writes a count with commas between the thousands.
func Grouped(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

func Counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Grouped(n) + " " + noun
}

func Size(s pdlp.Size) string {
	return Counted(s.Rows, "row") + ", " + Counted(s.Columns, "column") + ", " + Counted(s.Nonzeros, "nonzero")
}

func Time(d time.Duration) string {
	switch {
	case d < 10*time.Millisecond:
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	case d < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	case d < 10*time.Second:
		return fmt.Sprintf("%.2f s", d.Seconds())
	}
	return Clock(d)
}

// Clock is a running time, in a form whose width seldom changes.
func Clock(d time.Duration) string {
	if d < 100*time.Second {
		return fmt.Sprintf("%.1f s", d.Seconds())
	}
	return d.Round(time.Second).String()
}

// Value gives ten digits, and no negative zero.
func Value(v float64) string { return strconv.FormatFloat(v+0, 'g', 10, 64) }

// Optional formats a value, or gives nothing for nil.
func Optional[T any](value *T, format func(T) string) string {
	if value == nil {
		return ""
	}
	return format(*value)
}
