// Package files is the one door through which scripts reach the file system.
package files
