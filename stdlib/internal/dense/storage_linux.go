package dense

import "golang.org/x/sys/unix"

// preferHugePages spares a large block most of its page faults, which cost more than the arithmetic.
func preferHugePages(block []byte) {
	const least = 4 << 20
	if len(block) >= least {
		_ = unix.Madvise(block, unix.MADV_HUGEPAGE) // a hint, which a kernel may refuse
	}
}
