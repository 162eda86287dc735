package datafile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	npyMagic = "\x93NUMPY"
	// maxNPYHeader is the bound that NumPy itself puts on a header.
	maxNPYHeader = 10_000
)

var (
	errNPYHeaderCut = errors.New("the .npy file is truncated inside its header")
	errNPYHeader    = errors.New("the .npy header is damaged: it should hold descr, fortran_order and shape, once each")
)

// npyEntry matches a key of the header's Python dictionary with its value: a
// string, a Boolean, a flat tuple, or the bracket that opens a list.
const npyEntry = `^\s*['"](\w+)['"]\s*:\s*(?:(\[)|('[^']*'|"[^"]*"|True|False|\([^()]*\))\s*(?:,|$))`

// npyHeader describes an array. It is parsed here because npyio's reader panics
// on malformed headers, allocates whatever length they claim, and lacks version 3.
type npyHeader struct {
	element npyElement
	fortran bool
	shape   []int
}

// parseNPYHeader splits a file into its header and the bytes of its elements.
func parseNPYHeader(content []byte) (npyHeader, []byte, error) {
	rest := content[len(npyMagic):]
	if len(rest) < 6 {
		return npyHeader{}, nil, errNPYHeaderCut
	}
	var length uint32
	switch major, minor := rest[0], rest[1]; {
	case major < 1 || major > 3 || minor != 0:
		return npyHeader{}, nil, fmt.Errorf(".npy format version %d.%d is unknown; versions 1.0 to 3.0 can be read", major, minor)
	case major == 1:
		length, rest = uint32(binary.LittleEndian.Uint16(rest[2:])), rest[4:]
	default:
		length, rest = binary.LittleEndian.Uint32(rest[2:]), rest[6:]
	}
	if uint64(length) > uint64(len(rest)) {
		return npyHeader{}, nil, errNPYHeaderCut
	}
	if length > maxNPYHeader {
		return npyHeader{}, nil, fmt.Errorf("the .npy header has %d bytes, too many for an array of plain numbers", length)
	}
	header, err := parseNPYDictionary(string(rest[:length]))
	return header, rest[length:], err
}

func parseNPYDictionary(text string) (npyHeader, error) {
	text, opened := strings.CutPrefix(strings.TrimSpace(text), "{")
	text, closed := strings.CutSuffix(text, "}")
	if !opened || !closed {
		return npyHeader{}, errNPYHeader
	}
	var header npyHeader
	var seen []string
	for strings.TrimSpace(text) != "" {
		entry := regexp.MustCompile(npyEntry).FindStringSubmatch(text)
		if entry == nil || slices.Contains(seen, entry[1]) {
			return npyHeader{}, errNPYHeader
		}
		if err := header.set(entry[1], entry[2]+entry[3]); err != nil {
			return npyHeader{}, err
		}
		seen, text = append(seen, entry[1]), text[len(entry[0]):]
	}
	if len(seen) != 3 {
		return npyHeader{}, errNPYHeader
	}
	return header, nil
}

func (h *npyHeader) set(key, value string) (err error) {
	switch {
	case key == "descr" && value == "[":
		return errors.New("the array has named fields; save a plain one, made with numpy.lib.recfunctions.structured_to_unstructured")
	case key == "descr" && (value[0] == '\'' || value[0] == '"'):
		h.element, err = parseNPYElement(value[1 : len(value)-1])
	case key == "fortran_order" && (value == "True" || value == "False"):
		h.fortran = value == "True"
	case key == "shape" && value[0] == '(':
		h.shape, err = parseNPYShape(value)
	default:
		return errNPYHeader
	}
	return err
}

func parseNPYShape(tuple string) ([]int, error) {
	lengths := strings.TrimSpace(tuple[1 : len(tuple)-1])
	if lengths == "" {
		return nil, nil
	}
	var shape []int
	for field := range strings.SplitSeq(strings.TrimSuffix(lengths, ","), ",") {
		// Python 2 wrote long integers as 3L.
		length, err := strconv.Atoi(strings.TrimSuffix(strings.TrimSpace(field), "L"))
		if err != nil || length < 0 {
			return nil, fmt.Errorf("the .npy header is damaged: the shape %s is impossible", quote(tuple))
		}
		shape = append(shape, length)
	}
	return shape, nil
}

// formatShape writes a shape as a Python tuple.
func formatShape(shape []int) string {
	lengths := make([]string, len(shape))
	for i, length := range shape {
		lengths[i] = strconv.Itoa(length)
	}
	if len(shape) == 1 {
		return "(" + lengths[0] + ",)"
	}
	return "(" + strings.Join(lengths, ", ") + ")"
}

// elementCount returns the product of shape as a float, which cannot wrap around
// and is exact for every array that fits in memory.
func elementCount(shape []int) float64 {
	if slices.Contains(shape, 0) {
		return 0
	}
	count := 1.0
	for _, length := range shape {
		count *= float64(length)
	}
	return count
}
