package datafile

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sigcalc/sigcalc/algebra/budget"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/message"
	"github.com/sigcalc/sigcalc/stdlib/internal/datafile/npy"
)

func isZip(content []byte) bool {
	const firstMember, noMembers = "PK\x03\x04", "PK\x05\x06"
	return bytes.HasPrefix(content, []byte(firstMember)) || bytes.HasPrefix(content, []byte(noMembers))
}

// npz reads one array of what numpy.savez or savez_compressed wrote: a zip archive of .npy files.
func (r reading) npz(content []byte) (*table, error) {
	const memberBytes = 400 // what archive/zip keeps of an entry of the directory, apart from its name
	entries := bytes.Count(content, []byte("PK\x01\x02"))
	if !r.meter.Reserve("the directory of the archive", memberBytes*float64(entries)) {
		return nil, r.meter.Err()
	}
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, errors.New("this is a damaged or truncated zip archive, such as a .npz file or an Excel workbook (.xlsx)")
	}
	arrays := slices.DeleteFunc(slices.Clone(archive.File), func(f *zip.File) bool { return !strings.HasSuffix(f.Name, ".npy") })
	if len(arrays) == 0 {
		return nil, refuseZip(archive)
	}
	member, err := r.pickArray(arrays)
	if err != nil {
		return nil, err
	}
	var points *table
	unpacked, err := r.unpack(member)
	if err == nil {
		points, err = r.npy(unpacked)
	}
	if err != nil {
		return nil, fmt.Errorf("the array %s: %w", message.Quote(arrayName(member)), err)
	}
	return points, nil
}

func arrayName(member *zip.File) string { return strings.TrimSuffix(member.Name, ".npy") }

func (r reading) pickArray(arrays []*zip.File) (*zip.File, error) {
	name := r.opts.Name
	if name == "" && len(arrays) == 1 {
		return arrays[0], nil
	}
	if name == "" {
		return nil, fmt.Errorf("the archive holds %d arrays; %s", len(arrays), r.offerArrays(arrays))
	}
	// Of several with one name, NumPy too takes the last.
	for _, member := range slices.Backward(arrays) {
		if arrayName(member) == name || member.Name == name {
			return member, nil
		}
	}
	return nil, fmt.Errorf("the archive has no array %s; %s", message.Quote(name), r.offerArrays(arrays))
}

// offerArrays lists the arrays that have the type and the shape of paths.
func (r reading) offerArrays(arrays []*zip.File) string {
	var offers []string
	for i := 0; i < len(arrays) && !r.meter.Stopped(); i++ {
		shape := peekShape(arrays[i])
		if len(shape) >= 1 && len(shape) <= 3 && !slices.Contains(shape, 0) {
			offers = append(offers, fmt.Sprintf("name=%s for shape %s", message.Quote(arrayName(arrays[i])), npy.FormatShape(shape)))
		}
	}
	if len(offers) == 0 {
		return "none of its arrays has numbers along 1 to 3 axes"
	}
	return "pass " + message.List(len(offers), func(i int) string { return offers[i] })
}

// peekShape returns nil for a member that is not an array of numbers.
func peekShape(member *zip.File) []int {
	source, err := member.Open()
	if err != nil {
		return nil
	}
	defer source.Close()
	start, _ := io.ReadAll(io.LimitReader(source, int64(npy.MaxPreamble))) // damage shows in the header, or when the array is read
	header, _, err := npy.ParseHeader(start)
	if err != nil {
		return nil
	}
	return header.Shape
}

// unpack books the size that the archive declares, which archive/zip enforces along with the checksum.
func (r reading) unpack(member *zip.File) ([]byte, error) {
	const chunkBytes, mostCompression = 1 << 16, 1032 // the bound of deflate
	size := float64(member.UncompressedSize64)
	if size > mostCompression*float64(member.CompressedSize64) {
		return nil, errors.New("it is damaged, or packed by a method other than deflate")
	}
	if !r.meter.Reserve("the unpacked array", size) {
		return nil, r.meter.Err()
	}
	source, err := member.Open()
	if err != nil {
		return nil, fmt.Errorf("it cannot be unpacked: %w", err)
	}
	defer source.Close()
	content := budget.Make[byte](r.meter, int(size))
	for chunk := range slices.Chunk(content, chunkBytes) {
		if err == nil && !r.meter.Stopped() {
			_, err = io.ReadFull(source, chunk)
		}
	}
	if err == nil && !r.meter.Stopped() {
		_, err = io.Copy(io.Discard, source) // the checksum is tested at the end
	}
	if err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	return content, r.meter.Err()
}
