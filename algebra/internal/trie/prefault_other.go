//go:build !linux

package trie

func prefault[T any]([]T) {}
