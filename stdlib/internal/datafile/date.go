package datafile

import (
	"slices"
	"strings"
	"time"
)

// The orders of the parts of a date.
const (
	dayFirst   = "dmy"
	monthFirst = "mdy"
	yearFirst  = "ymd"
)

const maxDateBytes = 64

// date is a cell cut into parts, before their order is known.
type date struct {
	parts [3]string
	// clock is the time since midnight, moved to UTC if the cell has a zone.
	clock time.Duration
	zoned bool
}

// isDate reports whether cell has the form of a date; the day need not exist.
func isDate(cell string) bool {
	_, ok := parseDate(cell)
	return ok
}

func parseDate(cell string) (d date, ok bool) {
	if len(cell) < len("1/2/24") || len(cell) > maxDateBytes {
		return d, false
	}
	cell = strings.Map(plainRune, cell)
	if colon := strings.IndexByte(cell, ':'); colon >= 0 {
		end := strings.LastIndexAny(cell[:colon], "T ")
		if end < 0 || !d.setClock(cell[end+1:]) {
			return d, false
		}
		cell = strings.TrimRight(cell[:end], ", ")
	}
	if len(cell) == len("2024-01") && cell[4] == '-' {
		cell += "-01"
	}
	count, months := 0, 0
	for part := range strings.FieldsFuncSeq(cell, func(r rune) bool { return r == '-' || r == '/' || r == '.' || r == ' ' || r == ',' }) {
		if monthByName(part) != 0 {
			months++
		} else if !allDigits(part) || len(part) == 3 || len(part) > 4 {
			return d, false
		}
		if count == len(d.parts) {
			return d, false
		}
		d.parts[count] = part
		count++
	}
	if count != len(d.parts) || len(d.parts[1]) == 4 && allDigits(d.parts[1]) {
		return d, false
	}
	return d, months == 1 || months == 0 && d.isEvenlySeparated(cell)
}

// isEvenlySeparated tells 1.2.2024 from rows of numbers such as 1.2,24 and 1 2 24.
func (d date) isEvenlySeparated(cell string) bool {
	separator := cell[len(d.parts[0])]
	return len(cell) == len(d.parts[0])+len(d.parts[1])+len(d.parts[2])+2 &&
		separator != ' ' && separator != ',' && strings.Count(cell, string(separator)) == 2
}

// setClock reads a time of day. Zone names other than UTC are refused, as they
// are not unique.
func (d *date) setClock(text string) bool {
	text = strings.ToUpper(strings.ReplaceAll(text, " ", ""))
	if strings.HasSuffix(text, "UTC") || strings.HasSuffix(text, "GMT") {
		text = text[:len(text)-len("UTC")] + "Z"
	}
	layout := "15:04"
	if strings.Contains(text, "M") {
		layout = "3:04"
	}
	local, zone := text, ""
	if at := strings.IndexAny(text, "Z+-"); at >= 0 {
		local, zone = text[:at], text[at:]
	}
	if strings.Count(local, ":") == 2 {
		layout += ":05"
	}
	if strings.HasSuffix(local, "M") {
		layout += "PM"
	}
	switch len(zone) {
	case 0:
	case len("+01"):
		layout += "Z07"
	case len("+0100"):
		layout += "Z0700"
	default:
		layout += "Z07:00"
	}
	moment, err := time.Parse(layout, text)
	d.clock, d.zoned = moment.Sub(time.Date(0, time.January, 1, 0, 0, 0, 0, time.UTC)), zone != ""
	return err == nil
}

// monthByName returns the number of an English month, or 0.
func monthByName(name string) int {
	if len(name) < 3 || isDigit(name[0]) {
		return 0
	}
	for month := time.January; month <= time.December; month++ {
		if full := month.String(); len(name) <= len(full) && strings.EqualFold(name, full[:len(name)]) {
			return int(month)
		}
	}
	return 0
}

// ownOrder returns the order that the form of the date dictates, or "".
func (d date) ownOrder() string {
	switch {
	case !allDigits(d.parts[0]):
		return monthFirst
	case len(d.parts[0]) == 4:
		return yearFirst
	case !allDigits(d.parts[1]) && len(d.parts[2]) == 4:
		return dayFirst
	}
	return ""
}

// in returns the moment that the date means in the given order, if there is one.
func (d date) in(order string) (time.Time, bool) {
	part := func(letter byte) string { return d.parts[strings.IndexByte(order, letter)] }
	if !allDigits(part('y')) || len(part('y')) == 1 || !allDigits(part('d')) || len(part('d')) > 2 {
		return time.Time{}, false
	}
	year, month, day := atoi(part('y')), monthByName(part('m')), atoi(part('d'))
	if month == 0 {
		month = atoi(part('m'))
	}
	if len(part('y')) == 2 {
		// As in POSIX: 69 is 1969, and 68 is 2068.
		year = 1969 + (year+31)%100
	}
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return midnight.Add(d.clock), int(midnight.Month()) == month && midnight.Day() == day
}

// fitting removes the orders in which the date does not exist.
func (d date) fitting(orders []string) []string {
	return slices.DeleteFunc(orders, func(order string) bool {
		_, exists := d.in(order)
		return !exists
	})
}

// parseCompactDate reads the form 20240131.
func parseCompactDate(cell string) (date, bool) {
	if len(cell) != len("20240131") || !allDigits(cell) || !isRecentYear(atoi(cell[:4])) {
		return date{}, false
	}
	d := date{parts: [3]string{cell[:4], cell[4:6], cell[6:]}}
	_, exists := d.in(yearFirst)
	return d, exists
}

func isRecentYear(year int) bool { return 1900 <= year && year < 2100 }
