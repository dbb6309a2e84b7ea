package pool

import (
	"testing"
	"time"
)

// tally is written without locks, so the race detector checks the pool's ordering.
type tally struct{ byTask, byWorker []int }

func (t *tally) Run(worker, task int) {
	t.byTask[task]++
	t.byWorker[worker]++
}

func TestEveryTaskRunsOnce(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		p := New(workers)
		for job := range 1000 {
			counts := &tally{make([]int, job%23), make([]int, workers)}
			p.Run(counts, len(counts.byTask))
			for task, count := range counts.byTask {
				if count != 1 {
					t.Fatalf("with %d workers, task %d of %d ran %d times", workers, task, len(counts.byTask), count)
				}
			}
		}
		p.Close()
	}
}

// Task 0 ends only when all the rest have, which takes workers that wake up and
// take over the remainder of its run.
func TestOthersTakeOverFromAStuckWorker(t *testing.T) {
	const tasks = 30
	p := New(3)
	defer p.Close()
	time.Sleep(10 * time.Millisecond)
	done := make(chan struct{}, tasks)
	p.Each(tasks, func(_, task int) {
		if task > 0 {
			done <- struct{}{}
			return
		}
		for range tasks - 1 {
			select {
			case <-done:
			case <-time.After(time.Minute):
				t.Error("the other tasks were left waiting")
				return
			}
		}
	})
}
