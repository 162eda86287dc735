// Package npy decodes and encodes NumPy's .npy format.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
)

const (
	// Magic starts every file.
	Magic = "\x93NUMPY"
	// maxHeader is the bound that NumPy itself puts on a header.
	maxHeader = 10_000
	// MaxPreamble is the most bytes that precede the elements.
	MaxPreamble = len(Magic) + 6 + maxHeader
)

var (
	errHeaderCut = errors.New("the .npy file is truncated inside its header")
	errHeader    = errors.New("the .npy header is damaged: it should hold descr, fortran_order and shape, once each")
)

// entryForm matches a key of the header's Python dictionary with its value: a
// string, a Boolean, a flat tuple, or the bracket that opens a list.
const entryForm = `^\s*['"](\w+)['"]\s*:\s*(?:(\[)|('[^']*'|"[^"]*"|True|False|\([^()]*\))\s*(?:,|$))`

// Header describes an array. It is parsed here because npyio's reader panics
// on malformed headers, allocates whatever length they claim, and lacks version 3.
type Header struct {
	Element Element
	fortran bool
	Shape   []int
}

// ParseHeader splits a file into its header and the bytes of its elements.
func ParseHeader(content []byte) (Header, []byte, error) {
	rest, isNPY := bytes.CutPrefix(content, []byte(Magic))
	if !isNPY {
		return Header{}, nil, errors.New("this is not a .npy file")
	}
	if len(rest) < 6 {
		return Header{}, nil, errHeaderCut
	}
	var length uint32
	switch major, minor := rest[0], rest[1]; {
	case major < 1 || major > 3 || minor != 0:
		return Header{}, nil, fmt.Errorf(".npy format version %d.%d is unknown; versions 1.0 to 3.0 can be read", major, minor)
	case major == 1:
		length, rest = uint32(binary.LittleEndian.Uint16(rest[2:])), rest[4:]
	default:
		length, rest = binary.LittleEndian.Uint32(rest[2:]), rest[6:]
	}
	if uint64(length) > uint64(len(rest)) {
		return Header{}, nil, errHeaderCut
	}
	if length > maxHeader {
		return Header{}, nil, fmt.Errorf("the .npy header has %d bytes, too many for an array of plain numbers", length)
	}
	header, err := parseDictionary(string(rest[:length]))
	return header, rest[length:], err
}

func parseDictionary(text string) (Header, error) {
	text, opened := strings.CutPrefix(strings.TrimSpace(text), "{")
	text, closed := strings.CutSuffix(text, "}")
	if !opened || !closed {
		return Header{}, errHeader
	}
	var header Header
	var seen []string
	for strings.TrimSpace(text) != "" {
		entry := regexp.MustCompile(entryForm).FindStringSubmatch(text)
		if entry == nil || slices.Contains(seen, entry[1]) {
			return Header{}, errHeader
		}
		if err := header.set(entry[1], entry[2]+entry[3]); err != nil {
			return Header{}, err
		}
		seen, text = append(seen, entry[1]), text[len(entry[0]):]
	}
	if len(seen) != 3 {
		return Header{}, errHeader
	}
	return header, nil
}

func (h *Header) set(key, value string) (err error) {
	switch {
	case key == "descr" && value == "[":
		return errors.New("the array has named fields; save a plain one, made with numpy.lib.recfunctions.structured_to_unstructured")
	case key == "descr" && (value[0] == '\'' || value[0] == '"'):
		h.Element, err = parseElement(value[1 : len(value)-1])
	case key == "fortran_order" && (value == "True" || value == "False"):
		h.fortran = value == "True"
	case key == "shape" && value[0] == '(':
		h.Shape, err = parseShape(value)
	default:
		return errHeader
	}
	return err
}

func parseShape(tuple string) ([]int, error) {
	lengths := strings.TrimSpace(tuple[1 : len(tuple)-1])
	if lengths == "" {
		return nil, nil
	}
	var shape []int
	for field := range strings.SplitSeq(strings.TrimSuffix(lengths, ","), ",") {
		// Python 2 wrote long integers as 3L.
		length, err := strconv.Atoi(strings.TrimSuffix(strings.TrimSpace(field), "L"))
		if err != nil || length < 0 {
			return nil, fmt.Errorf("the .npy header is damaged: the shape %s is impossible", message.Quote(tuple))
		}
		shape = append(shape, length)
	}
	return shape, nil
}

// FormatShape writes a shape as a Python tuple.
func FormatShape(shape []int) string {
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
