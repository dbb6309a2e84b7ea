package backend

// Preloader is a Device that takes long to start, and can do so while the model
// is still being read and presolved.
type Preloader interface {
	// Preload starts the device in the background, if a model of about this much
	// work would use it, and keeps it started until release is called. Work is
	// nonzeros, rows and columns, times the members held at once. A failure to
	// start is left for Open to report.
	Preload(work int64) (release func() error)
}

// Preload calls the method of a Preloader, and does nothing for another device.
func Preload(d Device, work int64) (release func() error) {
	if p, ok := d.(Preloader); ok {
		return p.Preload(work)
	}
	return func() error { return nil }
}

// Work returns the measure that Preload takes.
func (s *Spec) Work() int64 {
	work := int64(s.A.Nonzeros()) + int64(s.Size(Rows)) + int64(s.Size(Columns))
	return work * int64(min(s.Members, MaxWidth))
}
