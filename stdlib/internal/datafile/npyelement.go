package datafile

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
)

// maxExactInteger is the bound up to which a float64 holds every integer.
const maxExactInteger = 1 << 53

// npyNumeric matches the supported dtypes. Only single bytes may leave their
// byte order open.
const npyNumeric = `^(?:[<>](?:f[248]|[iu][1248])|[|=]?[iu]1)$`

// npyElement is the type of the elements of an array.
type npyElement struct {
	kind  byte // 'f', 'i' or 'u'
	size  int
	order binary.ByteOrder
}

func parseNPYElement(descr string) (npyElement, error) {
	if !regexp.MustCompile(npyNumeric).MatchString(descr) {
		return npyElement{}, fmt.Errorf("the array has dtype %s, and only float16, float32, float64 and integers can be read; "+
			"convert it with astype(float)", quote(descr))
	}
	element := npyElement{kind: descr[len(descr)-2], size: int(descr[len(descr)-1] - '0'), order: binary.LittleEndian}
	if descr[0] == '>' {
		element.order = binary.BigEndian
	}
	return element, nil
}

// bits returns the element at index, padded with zeros.
func (e npyElement) bits(data []byte, index int) uint64 {
	data = data[index*e.size:]
	switch e.size {
	case 1:
		return uint64(data[0])
	case 2:
		return uint64(e.order.Uint16(data))
	case 4:
		return uint64(e.order.Uint32(data))
	}
	return e.order.Uint64(data)
}

func (e npyElement) signed(bits uint64) int64 {
	padding := 64 - 8*e.size
	return int64(bits<<padding) >> padding
}

// value converts an element, and reports whether it is an integer beyond 2^53.
func (e npyElement) value(bits uint64) (value float64, huge bool) {
	switch {
	case e.kind == 'u':
		return float64(bits), bits > maxExactInteger
	case e.kind == 'i':
		n := e.signed(bits)
		return float64(n), n > maxExactInteger || n < -maxExactInteger
	case e.size == 2:
		return halfToFloat(uint16(bits)), false
	case e.size == 4:
		return float64(math.Float32frombits(uint32(bits))), false
	}
	return math.Float64frombits(bits), false
}

// exactText spells a finite element without rounding.
func (e npyElement) exactText(bits uint64) string {
	switch e.kind {
	case 'u':
		return strconv.FormatUint(bits, 10)
	case 'i':
		return strconv.FormatInt(e.signed(bits), 10)
	}
	value, _ := e.value(bits)
	return new(big.Rat).SetFloat64(value).RatString()
}

// label spells a finite element so that equal values, and only those, agree.
func (e npyElement) label(bits uint64) string {
	value, _ := e.value(bits)
	if e.kind != 'f' || value == 0 {
		return e.exactText(bits)
	}
	return strconv.FormatFloat(value, 'f', -1, max(32, 8*e.size))
}

// halfToFloat decodes IEEE 754 binary16. The conversion in npyio is wrong for
// subnormal numbers, which here means everything below 6e-5.
func halfToFloat(bits uint16) float64 {
	exponent, fraction := int(bits>>10&0x1f), float64(bits&0x3ff)
	var size float64
	switch {
	case exponent == 0:
		size = math.Ldexp(fraction, -24)
	case exponent < 0x1f:
		size = math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		size = math.Inf(1)
	default:
		return math.NaN()
	}
	if bits>>15 == 1 {
		return -size
	}
	return size
}
