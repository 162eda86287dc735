package function

// Function is a real function of the times s and t. A function of one time reads only s.
// Its methods are called from several goroutines at once.
type Function interface {
	At(s, t float64) float64
}

// Func is a [Function] that is known by its values alone.
type Func func(s, t float64) float64

// At calls f.
func (f Func) At(s, t float64) float64 { return f(s, t) }

// Traced is a function whose formula is known.
type Traced interface {
	Function
	// Move follows the function from (s, t) to (s + ds, t + dt), without rounding those sums.
	Move(s, t, ds, dt float64) Move
	// Derivative returns the derivative along S or T, wherever no comparison switches.
	Derivative(along Direction) Traced
	// Survey looks for features along a line. It gives up when stopped reports true.
	Survey(line Line, stopped func() bool) Survey
}

// Move is a step of a function. Comparisons come out as they do at the end
// of the step, so From is the limit from that side if the step starts at a jump.
type Move struct {
	From, To float64
	// Change is To − From, with all its digits however short the step is.
	Change float64
	// Rounding bounds the error of From, with that which comes from rounded times and constants.
	Rounding float64
}

// Direction says which times vary.
type Direction int

// The directions.
const (
	S Direction = iota
	T
	// Diagonal keeps s = t.
	Diagonal
)

// Line is a segment on which the times of a direction run over [From, To], and any other is Fixed.
type Line struct {
	Along           Direction
	From, To, Fixed float64
}

// Survey lists the features along a line, each list in increasing order.
type Survey struct {
	// Breaks are the times at which a comparison switches or a derivative may be infinite.
	Breaks []float64
	// Witnesses lie so close that every bump, front and wave shows in the value at one of them.
	Witnesses []float64
	// Complete is false if the function has too many features to list.
	Complete bool
}
