package dense

import "fmt"

// Shape is the size of an array. A vector has one column.
type Shape struct {
	Rows, Columns int
	IsVector      bool
}

// Vector returns the shape of a vector.
func Vector(length int) Shape { return Shape{Rows: length, Columns: 1, IsVector: true} }

// Matrix returns the shape of a matrix.
func Matrix(rows, columns int) Shape { return Shape{Rows: rows, Columns: columns} }

// ShapeOf returns the shape whose axes have these lengths.
func ShapeOf(lengths []int) (Shape, error) {
	switch len(lengths) {
	case 1:
		return Vector(lengths[0]), nil
	case 2:
		return Matrix(lengths[0], lengths[1]), nil
	}
	return Shape{}, fmt.Errorf("a shape has 1 or 2 entries, not %d", len(lengths))
}

// Size returns the number of entries.
func (s Shape) Size() int { return s.Rows * s.Columns }

// Lengths returns the length of each axis.
func (s Shape) Lengths() []int {
	if s.IsVector {
		return []int{s.Rows}
	}
	return []int{s.Rows, s.Columns}
}

func (s Shape) String() string {
	if s.IsVector {
		return fmt.Sprintf("[%d]", s.Rows)
	}
	return fmt.Sprintf("[%d, %d]", s.Rows, s.Columns)
}
