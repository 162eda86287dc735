package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/sigcalc/sigcalc/algebra"
)

// Alphabet gives the regular letters to the augmentation, and the smallest other letters to the components of X.
type Alphabet struct {
	Split          algebra.Split
	Regular, Rough []algebra.Letter
	channel        []int // of each letter within its kind, or −1 if the letter is not in use
}

// NewAlphabet returns the alphabet for a process of that dimension.
func NewAlphabet(s algebra.Split, dim int) (Alphabet, error) {
	a := Alphabet{Split: s, Regular: s.Regular(), channel: []int{-1}}
	if dim+len(a.Regular) > math.MaxUint16 {
		return a, fmt.Errorf("there are no more than %d letters", math.MaxUint16)
	}
	for regular := 0; regular < len(a.Regular) || len(a.Rough) < dim; {
		letter := algebra.Letter(len(a.channel))
		switch {
		case s.IsRegular(letter):
			a.channel = append(a.channel, regular)
			regular++
		case len(a.Rough) < dim:
			a.channel = append(a.channel, len(a.Rough))
			a.Rough = append(a.Rough, letter)
		default:
			a.channel = append(a.channel, -1)
		}
	}
	return a, nil
}

// Dim returns the largest letter in use.
func (a Alphabet) Dim() int { return len(a.channel) - 1 }

// Channel returns the component of X, or of the augmentation, that a letter in use stands for.
func (a Alphabet) Channel(l algebra.Letter) int { return a.channel[l] }

// Unused returns a letter of w that is not in use, or 0.
func (a Alphabet) Unused(w algebra.Word) algebra.Letter {
	for i := range w.Len() {
		if l := w.At(i); int(l) > a.Dim() || a.channel[l] < 0 {
			return l
		}
	}
	return 0
}

// Powers counts the letters of a rough block by component.
func (a Alphabet) Powers(block algebra.Word) []int {
	powers := make([]int, len(a.Rough))
	for i := range block.Len() {
		powers[a.channel[block.At(i)]]++
	}
	return powers
}

// Block returns the rough block, in increasing order, that has each component as often as powers says.
func (a Alphabet) Block(powers []int) algebra.Word {
	var letters []algebra.Letter
	for i, power := range powers {
		letters = append(letters, slices.Repeat(a.Rough[i:i+1], power)...)
	}
	return algebra.NewWord(letters...)
}
