package report

import "github.com/pdlp/pdlp"

// maxSamples is about two for each pixel of a plot's width.
const maxSamples = 2048

// Recorder keeps the course of a solve in bounded memory: when it is full, it
// merges neighbouring checks. The zero value is ready to use.
type Recorder struct {
	// Each sample after the first stands for 2^halvings checks. It is the last of
	// them, and is marked as a restart if any of them was.
	samples  []pdlp.Progress
	halvings int
	// merged is the number of checks in the last sample while it has room, else 0.
	merged int
}

// Record takes a report from Options.Progress.
func (r *Recorder) Record(p pdlp.Progress) {
	if p.Phase == pdlp.Presolving || p.Phase == pdlp.SettingUp || p.Phase == pdlp.CrossingOver {
		return
	}
	if r.merged > 0 {
		last := &r.samples[len(r.samples)-1]
		*last = merge(*last, p)
	} else {
		if len(r.samples) > maxSamples {
			r.halve()
		}
		r.samples = append(r.samples, p)
	}
	r.merged = (r.merged + 1) % (1 << r.halvings)
}

func (r *Recorder) halve() {
	for k := 1; k <= maxSamples/2; k++ {
		r.samples[k] = merge(r.samples[2*k-1], r.samples[2*k])
	}
	r.samples = r.samples[:1+maxSamples/2]
	r.halvings++
}

func merge(earlier, later pdlp.Progress) pdlp.Progress {
	later.Restarted = later.Restarted || earlier.Restarted
	return later
}
