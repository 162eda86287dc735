// Package hunt has no code but tests. They sweep the language for wrong numbers, and for error estimates that do not hold.
//
// They are seeded and quick. With the flag -long they leave out nothing, and take minutes.
package hunt
