//go:build !linux

package budget

func preferHugePages[T any]([]T) {}
