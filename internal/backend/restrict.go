package backend

// Restricted is a backend on some of its parent's rows and columns, in their order.
// It has the parent's width and vector handles, and its vectors start as zeros. The
// operations of the two run in the order of the calls. Close it before the parent.
type Restricted interface {
	Backend
	// Gather copies the kept entries of vectors from the parent, and Scatter to it.
	Gather(vectors ...Vector)
	Scatter(vectors ...Vector)
}
