// Package frontend is what every interactive front end asks of an interpreter:
// completion, whether input is whole, help, and values as text, LaTeX or a picture.
//
// It knows nothing of terminals and does not link readline. Text is passed as
// runes wherever there is a cursor, which counts the runes before it.
package frontend
