//go:build !linux

package memory

// Tightest returns no limit, as these systems grow their swap space on demand.
func Tightest() Limit { return Limit{} }
