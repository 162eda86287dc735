package datafile

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"github.com/sigcalc/sigcalc/algebra/budget"
)

// The ways out of formats that are not read.
const (
	fromSpreadsheet = "save the sheet as CSV"
	fromArchive     = "unpack it, and read the file inside"
	fromPython      = "load it in Python, and write the array with numpy.save"
)

func errForeign(format, wayOut string) error {
	return fmt.Errorf("this is %s, which cannot be read; %s", format, wayOut)
}

// refuseBinary names the binary formats that users mistake for ours.
func refuseBinary(content []byte) error {
	for _, format := range []struct{ magic, name, wayOut string }{
		{"\xd0\xcf\x11\xe0", "an Excel workbook", fromSpreadsheet},
		{"ARROW1\x00", "a Feather file", `convert it in Python: pandas.read_feather(file).to_csv("data.csv")`},
		{"\x1f\x8b", "a gzip archive", fromArchive},
		{"\xfd7zXZ", "an xz archive", fromArchive},
		{"\x89HDF", "an HDF5 file", fromPython},
		{"\x80\x04\x95", "a Python pickle", fromPython},
		{"\x80\x05\x95", "a Python pickle", fromPython},
		{"MATLAB 5.0 MAT-file", "a MATLAB file", "write the matrix with writematrix"},
		{"MATLAB 7.3 MAT-file", "a MATLAB file", "write the matrix with writematrix"},
	} {
		if bytes.HasPrefix(content, []byte(format.magic)) {
			return errForeign(format.name, format.wayOut)
		}
	}
	// A Parquet file has its magic at both ends, and one that was cut off has a page after the first.
	if rest, found := bytes.CutPrefix(content, []byte("PAR1")); found {
		if bytes.HasSuffix(rest, []byte("PAR1")) || len(rest) > 0 && isBinary(rest[0]) {
			return errForeign("a Parquet file", `convert it in Python: pandas.read_parquet(file).to_csv("data.csv")`)
		}
	}
	return nil
}

func isBinary(b byte) bool { return b < ' ' && !unicode.IsSpace(rune(b)) }

// refuseZip names an archive that holds no arrays.
func refuseZip(archive *zip.Reader) error {
	for _, member := range archive.File {
		switch {
		case strings.HasPrefix(member.Name, "xl/"):
			return errForeign("an Excel workbook", fromSpreadsheet)
		case member.Name == "content.xml":
			return errForeign("an OpenDocument file", fromSpreadsheet)
		case strings.HasSuffix(member.Name, "/data.pkl"):
			return errForeign("a PyTorch file", fromPython)
		}
	}
	return errForeign("a zip archive without NumPy arrays", fromArchive)
}

// refuseARFF offers the rows below @data, unless they nest series or are sparse.
func refuseARFF(meter *budget.Meter, text string) error {
	isFlat, dataLine := true, 0
	for number, line := range statements(meter, text) {
		if dataLine > 0 {
			isFlat = isFlat && !strings.HasPrefix(line, "{") && !strings.Contains(line, ":")
			break
		}
		switch tag, _ := cutTag(line); tag {
		case "@end": // of a relational attribute
			isFlat = false
		case "@data":
			dataLine = number
		}
	}
	wayOut := "use the .ts file of the same data, or convert it with scipy.io.arff.loadarff and numpy.save"
	if isFlat && dataLine > 0 {
		wayOut = fmt.Sprintf("pass skip=%d to take the rows below @data as a plain table, or %s", dataLine, wayOut)
	}
	return errForeign("an ARFF file", wayOut)
}
