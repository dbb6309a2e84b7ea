package aligned

import "golang.org/x/sys/unix"

// preferHugePages spares the scattered loads of a product their TLB misses. It
// is advice, so a refusal changes nothing.
func preferHugePages(pages []byte) { _ = unix.Madvise(pages, unix.MADV_HUGEPAGE) }

// release makes pages of Go's heap, which is private and anonymous, read as zeros.
func release(pages []byte) { _ = unix.Madvise(pages, unix.MADV_DONTNEED) }
