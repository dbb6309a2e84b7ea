// Package parallel shares the host's one-off passes over a model among threads.
// No result depends on the number of threads.
package parallel

import (
	"runtime"
	"sort"
	"sync"
	"sync/atomic"
)

// For calls do for each task, on at most this many threads, or on GOMAXPROCS if
// that is 0. Calls with the same worker, which is below the threads, never overlap.
func For(threads, tasks int, do func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			do(worker, task)
		}
	}
	if threads == 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(threads, tasks); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
}

// Do runs the functions side by side.
func Do(functions ...func()) { For(0, len(functions), func(_, k int) { functions[k]() }) }

// Grain is the number of entries from which a task is worth another thread.
const Grain = 1 << 16

// Ranges returns do of each run of about Grain entries of a vector, in order.
func Ranges[T any](entries int, do func(from, to int) T) []T {
	results := make([]T, entries/Grain+1)
	EachRange(entries, func(from, to int) { results[from/Grain] = do(from, to) })
	return results
}

// EachRange is Ranges for work with no result.
func EachRange(entries int, do func(from, to int)) {
	For(0, entries/Grain+1, func(_, k int) { do(k*Grain, min((k+1)*Grain, entries)) })
}

// Rows returns do of each run of rows with about Grain rows and nonzeros, in
// order. start is where each compressed row starts, and the last ends.
func Rows[T any](start []int64, do func(from, to int) T) []T {
	first := cutRows(start, weight(start)/Grain+1)
	results := make([]T, len(first)-1)
	For(0, len(results), func(_, k int) { results[k] = do(first[k], first[k+1]) })
	return results
}

// EachRows is Rows for work with no result.
func EachRows(start []int64, do func(from, to int)) {
	Rows(start, func(from, to int) (_ struct{}) {
		do(from, to)
		return
	})
}

// weight counts the rows and their nonzeros.
func weight(start []int64) int {
	if len(start) == 0 {
		return 0
	}
	return len(start) - 1 + int(start[len(start)-1])
}

// cutRows returns the first row of each of so many runs of even weight, and then
// the number of rows.
func cutRows(start []int64, runs int) []int {
	first, rows := make([]int, runs+1), max(len(start)-1, 0)
	for k := range runs {
		first[k] = sort.Search(rows, func(i int) bool { return weight(start[:i+1]) >= k*(weight(start)/runs) })
	}
	first[runs] = rows
	return first
}

// mostBands bounds the tasks that each read the whole pattern of a matrix.
const mostBands = 8

// Bands calls do for some ranges of the columns that cover them all. Its caller takes
// a product with Aᵀ from rows: each call adds, row by row, to its own columns alone.
func Bands(columns, nonzeros int, do func(from, to int32)) {
	bands := min(runtime.GOMAXPROCS(0), mostBands, nonzeros/Grain+1)
	For(0, bands, func(_, k int) { do(int32(k*columns/bands), int32((k+1)*columns/bands)) })
}
