// Package pool runs the tasks of short, frequent jobs on persistent workers.
package pool

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pdlp/pdlp/cpu/internal/kernel"
)

// Job is work in numbered tasks.
type Job interface {
	// Run does one task. Calls with the same worker never overlap.
	Run(worker, task int)
}

// Pool gives each worker the same run of tasks in every job, which keeps its
// data in its own cache. A worker that runs out takes from the end of another's
// run, so one that is slow or descheduled holds up at most a task.
type Pool struct {
	job     Job
	workers []worker
	exited  sync.WaitGroup

	_      [cacheLine]byte
	epoch  atomic.Uint64
	closed atomic.Bool
	_      [cacheLine]byte
	left   atomic.Int64
}

// cacheLine keeps apart the words that different threads write.
const cacheLine = 128

type worker struct {
	// tasks holds the first unclaimed task in its low half, and the end of the
	// run in its high half.
	tasks  atomic.Uint64
	asleep atomic.Bool
	wake   chan struct{}
	_      [cacheLine]byte
}

// A waiting thread spins this often, for about a millisecond, before it sleeps: a
// scheduler may put threads that keep sleeping on one core. Meanwhile it offers its
// core to others every few microseconds.
const (
	spins         = 50_000
	spinsPerYield = 250
	nap           = 20 * time.Microsecond
)

// New starts a pool. Worker 0 is the goroutine that calls Run.
func New(workers int) *Pool {
	p := &Pool{workers: make([]worker, workers)}
	for i := 1; i < workers; i++ {
		p.workers[i].wake = make(chan struct{}, 1)
		p.exited.Go(func() { p.serve(i) })
	}
	return p
}

// Workers returns the number of workers.
func (p *Pool) Workers() int { return len(p.workers) }

// Run does every task of the job, and returns when all are done.
func (p *Pool) Run(job Job, tasks int) {
	if len(p.workers) == 1 || tasks <= 1 {
		for task := range tasks {
			job.Run(0, task)
		}
		return
	}
	p.job = job
	p.left.Store(int64(tasks))
	for i := range p.workers {
		from, to := i*tasks/len(p.workers), (i+1)*tasks/len(p.workers)
		p.workers[i].tasks.Store(uint64(to)<<32 | uint64(from))
	}
	p.announce()
	p.work(0)
	for waited := 1; p.left.Load() != 0; waited++ {
		if waited < spins {
			spin(waited)
		} else {
			time.Sleep(nap)
		}
	}
}

// Each calls do for each task.
func (p *Pool) Each(tasks int, do func(worker, task int)) { p.Run(function(do), tasks) }

type function func(worker, task int)

func (f function) Run(worker, task int) { f(worker, task) }

// Close stops the workers.
func (p *Pool) Close() {
	p.closed.Store(true)
	p.announce()
	p.exited.Wait()
}

func (p *Pool) announce() {
	p.epoch.Add(1)
	for i := 1; i < len(p.workers); i++ {
		if w := &p.workers[i]; w.asleep.Load() {
			select {
			case w.wake <- struct{}{}:
			default:
			}
		}
	}
}

func (p *Pool) serve(i int) {
	w := &p.workers[i]
	for seen := uint64(0); !p.closed.Load(); p.work(i) {
		for waited := 1; p.epoch.Load() == seen; waited++ {
			if waited < spins {
				spin(waited)
				continue
			}
			w.asleep.Store(true)
			if p.epoch.Load() == seen {
				<-w.wake
			}
			w.asleep.Store(false)
		}
		seen = p.epoch.Load()
	}
}

func spin(count int) {
	if count%spinsPerYield == 0 {
		yieldCore()
		runtime.Gosched()
	}
	kernel.Pause()
}

// work does tasks until none is unclaimed. A job cannot end while one of its
// tasks is claimed but not counted, so p.job is always that task's job.
func (p *Pool) work(i int) {
	done := int64(0)
	for offset := range p.workers {
		owner := &p.workers[(i+offset)%len(p.workers)]
		for task, ok := owner.claim(offset == 0); ok; task, ok = owner.claim(offset == 0) {
			p.job.Run(i, task)
			done++
		}
	}
	if done > 0 {
		p.left.Add(-done)
	}
}

func (w *worker) claim(first bool) (task int, ok bool) {
	for {
		tasks := w.tasks.Load()
		from, to := uint32(tasks), uint32(tasks>>32)
		switch {
		case from == to:
			return 0, false
		case first && w.tasks.CompareAndSwap(tasks, tasks+1):
			return int(from), true
		case !first && w.tasks.CompareAndSwap(tasks, tasks-1<<32):
			return int(to - 1), true
		}
	}
}
