// Package charset turns the bytes of a text file into UTF-8.
package charset

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
)

const (
	// chunkBytes is how much text is handled between two polls of the meter.
	chunkBytes = 1 << 16
	// sampleBytes is how much is searched for the zero bytes of a wide encoding.
	sampleBytes = 1024
)

// Decode returns content as UTF-8 with "\n" for every line end, and the number
// of its lines. Without the name of an encoding, it detects one.
func Decode(meter *budget.Meter, content []byte, name string, notes *message.Notebook) (text string, lines int, err error) {
	chosen, err := chooseEncoding(meter, content, name, notes)
	if err != nil {
		return "", 0, err
	}
	var source io.Reader = bytes.NewReader(content)
	size := len(content)
	if chosen != encoding.Nop {
		// One byte can become three.
		source, size = chosen.NewDecoder().Reader(source), 3*size
	}
	if !meter.Reserve("the text of the file", float64(size)) {
		return "", 0, meter.Err()
	}
	var decoded strings.Builder
	decoded.Grow(size)
	buffer, afterCR := make([]byte, min(chunkBytes, size+1)), false
	for err == nil && !meter.Stopped() {
		var n int
		n, err = source.Read(buffer)
		if bytes.IndexByte(buffer[:n], 0) >= 0 {
			return "", 0, errors.New("the file holds zero bytes, so it is damaged, not text, or in a form of UTF-16 or UTF-32 that encoding= must name")
		}
		var chunk []byte
		chunk, afterCR = unifyLineEnds(buffer[:n], afterCR)
		lines += bytes.Count(chunk, []byte{'\n'})
		decoded.Write(chunk)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return "", 0, fmt.Errorf("the text cannot be decoded: %w", err)
	}
	// DOS programs end a file with Ctrl-Z.
	text = strings.TrimSuffix(strings.TrimPrefix(decoded.String(), "\ufeff"), "\x1a")
	return text, lines + 1, meter.Err()
}

// unifyLineEnds turns CRLF and lone CR into LF, in place. The flag says whether
// the chunk before ended with CR, and is returned for the next.
func unifyLineEnds(chunk []byte, afterCR bool) ([]byte, bool) {
	if !afterCR && bytes.IndexByte(chunk, '\r') < 0 {
		return chunk, false
	}
	unified := chunk[:0]
	for _, b := range chunk {
		if b == '\r' {
			unified = append(unified, '\n')
		} else if b != '\n' || !afterCR {
			unified = append(unified, b)
		}
		afterCR = b == '\r'
	}
	return unified, afterCR
}

// chooseEncoding returns encoding.Nop for content that is UTF-8 already.
func chooseEncoding(meter *budget.Meter, content []byte, name string, notes *message.Notebook) (encoding.Encoding, error) {
	named, err := lookUp(name)
	if err != nil {
		return nil, err
	}
	starts := func(mark string) bool { return bytes.HasPrefix(content, []byte(mark)) }
	// Without a mark, the zero bytes of ASCII characters give UTF-16 and UTF-32 away.
	evenZeros, oddZeros, sampled := countZeros(content)
	switch {
	case starts("\xff\xfe\x00\x00"), named == nil && hasZerosAt(content, 2):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case starts("\x00\x00\xfe\xff"), named == nil && hasZerosAt(content, 0):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	case starts("\xff\xfe"), named == nil && oddZeros > sampled/4 && oddZeros > 8*evenZeros:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case starts("\xfe\xff"), named == nil && evenZeros > sampled/4 && evenZeros > 8*oddZeros:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	case starts("\xef\xbb\xbf"):
		named = unicode.UTF8
	}
	if (named == nil || named == unicode.UTF8) && isUTF8(meter, content) {
		return encoding.Nop, nil
	}
	if named != nil {
		return named, nil
	}
	// Code pages agree on digits and delimiters, so a wrong guess spoils only names.
	notes.Add("encoding", func() string {
		return `the text is not UTF-8 and was read as Windows-1252; if names look wrong, pass the code page, as in encoding="windows-1251"`
	})
	return charmap.Windows1252, nil
}

// hasZerosAt reports whether the first units of four bytes all have two zero bytes at an offset, as in UTF-32.
func hasZerosAt(content []byte, offset int) bool {
	const unitBytes = 4
	if len(content) == 0 || len(content)%unitBytes != 0 {
		return false
	}
	for unit := range slices.Chunk(content[:min(len(content), sampleBytes)], unitBytes) {
		if unit[offset] != 0 || unit[offset+1] != 0 {
			return false
		}
	}
	return true
}

func countZeros(content []byte) (even, odd, sampled int) {
	var zeros [2]int
	sample := content[:min(len(content), sampleBytes)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	return zeros[0], zeros[1], len(sample)
}

func isUTF8(meter *budget.Meter, content []byte) bool {
	for len(content) > 0 && !meter.Stopped() {
		end := min(chunkBytes, len(content))
		for end < min(len(content), chunkBytes+utf8.UTFMax) && !utf8.RuneStart(content[end]) {
			end++
		}
		if !utf8.Valid(content[:end]) {
			return false
		}
		content = content[end:]
	}
	return true
}
