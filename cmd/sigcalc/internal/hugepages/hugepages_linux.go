package hugepages

import (
	"runtime"
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// probeBytes is a size that the runtime takes from the free end of the heap, and not from a cache of pages.
	probeBytes = 128 << 10
	// argumentBytes is that of [growStack]. With a copy of it, the stack has 32 MiB, at which the first collection comes.
	argumentBytes = 8 << 20
	// longestRange is more than the heap can span by then, if it is in one piece.
	longestRange = 128 << 20
)

// The runtime maps its heap a little at a time, and advice holds only for what is mapped. So a goroutine
// first grows a large stack: that comes from the heap, stays untouched, and goes back without a collection.
func init() { //nolint:gochecknoinits // the advice must come before the initialisers of libraries
	done := make(chan struct{})
	go func() {
		defer close(done)
		start := skipToHugePage()
		growStack(nil)
		var onStack byte
		end := uintptr(unsafe.Pointer(&onStack)) &^ (hugePage - 1)
		if start < end && end-start <= longestRange {
			_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
		}
	}()
	<-done
}

// skipToHugePage uses up the heap, without touching it, until the next huge page starts, and returns that address.
// The one before it is in use, and so has small pages. To collapse them could wait for other processors.
func skipToHugePage() uintptr {
	probe := make([]byte, probeBytes)
	free := uintptr(unsafe.Pointer(&probe[0])) + probeBytes
	gap := -free % hugePage
	runtime.KeepAlive(make([]byte, gap))
	return free + gap
}

// growStack has a large frame, since arguments lie on the stack whatever their size. Given nil, it does not touch it.
//
//go:noinline
func growStack(argument *[argumentBytes]byte) {
	if argument != nil {
		take(*argument)
	}
}

//go:noinline
func take([argumentBytes]byte) {}
