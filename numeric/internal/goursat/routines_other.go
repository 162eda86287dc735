//go:build !amd64 || purego

package goursat

func availableRoutines() []routines { return []routines{goRoutines()} }
