package charset

import (
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
)

// lookUp takes the names of the web and those of Python. It returns nil for the empty name.
func lookUp(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	for _, spelling := range []string{name, strings.ReplaceAll(name, "_", "-"), webName(squeeze(name))} {
		known, err := htmlindex.Get(spelling)
		if err == nil && known != encoding.Replacement {
			return known, nil
		}
	}
	if known := beyondTheWeb(squeeze(name)); known != nil {
		return known, nil
	}
	return nil, fmt.Errorf(`encoding=%s is unknown; examples are "utf-8", "utf-16le", "cp1252" and "shift_jis"`, message.Quote(name))
}

// squeeze removes what spellings of one name differ in: UTF-16LE and utf_16_le are both utf16le.
func squeeze(name string) string {
	return strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
}

// webName translates a squeezed name of Python's. It returns any other name as it is.
func webName(name string) string {
	switch name {
	case "utf8sig", "u8", "utf", "cp65001":
		return "utf-8"
	case "utf16", "utf16le", "u16":
		return "utf-16le"
	case "utf16be":
		return "utf-16be"
	case "latin":
		return "latin1"
	case "latin9":
		return "iso-8859-15"
	case "iso885916", "latin10":
		return "iso-8859-16"
	case "cp874", "tis620":
		return "windows-874"
	case "cp932", "mskanji", "shiftjis":
		return "shift_jis"
	case "eucjp", "ujis":
		return "euc-jp"
	case "iso2022jp":
		return "iso-2022-jp"
	case "cp936", "ms936", "euccn":
		return "gbk"
	case "cp949", "ms949", "uhc", "euckr":
		return "euc-kr"
	case "cp950", "ms950", "big5hkscs":
		return "big5"
	case "koi8u":
		return "koi8-u"
	case "macroman":
		return "macintosh"
	case "maccyrillic":
		return "x-mac-cyrillic"
	}
	return name
}

// beyondTheWeb knows UTF-32 and the DOS code pages, such as cp850, by their squeezed names.
func beyondTheWeb(name string) encoding.Encoding {
	switch name {
	case "utf32", "utf32le", "u32":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case "utf32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case "cp858":
		return charmap.CodePage858
	}
	for _, known := range charmap.All {
		page, isIBM := strings.CutPrefix(fmt.Sprint(known), "IBM Code Page ")
		if isIBM && (name == "cp"+page || name == "ibm"+page) {
			return known
		}
	}
	return nil
}
