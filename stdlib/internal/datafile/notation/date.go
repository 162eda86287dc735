package notation

import (
	"slices"
	"strings"
	"time"
)

// The orders of the parts of a date.
const (
	DayFirst   = "dmy"
	MonthFirst = "mdy"
	YearFirst  = "ymd"
)

// Orders returns them all.
func Orders() []string { return []string{DayFirst, MonthFirst, YearFirst} }

const (
	maxDateBytes    = 64
	compactDayBytes = len("20240131")
)

// Date is a cell cut into parts, before their order is known.
type Date struct {
	parts [3]string
	// clock is the time since midnight, moved to UTC if the cell has a zone.
	clock time.Duration
	// Zoned says whether the cell has a time zone.
	Zoned bool
}

// IsDate reports whether cell has the form of a date; the day need not exist.
func IsDate(cell string) bool {
	_, ok := ParseDate(cell)
	return ok
}

// ParseDate reads a cell that has the form of a date, and is no number.
func ParseDate(cell string) (d Date, ok bool) {
	if len(cell) < len("1/2/24") || len(cell) > maxDateBytes {
		return d, false
	}
	cell = strings.Map(PlainRune, cell)
	if isCompactTimestamp(cell) {
		return compactDate(cell[:compactDayBytes], cell[compactDayBytes+1:])
	}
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
func (d Date) isEvenlySeparated(cell string) bool {
	separator := cell[len(d.parts[0])]
	return len(cell) == len(d.parts[0])+len(d.parts[1])+len(d.parts[2])+2 &&
		separator != ' ' && separator != ',' && strings.Count(cell, string(separator)) == 2
}

// setClock reads a time of day. Zone names other than UTC are refused, as they
// are not unique.
func (d *Date) setClock(text string) bool {
	if clock, ok := plainClock(text); ok {
		d.clock = clock
		return true
	}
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
	d.clock, d.Zoned = moment.Sub(time.Date(0, time.January, 1, 0, 0, 0, 0, time.UTC)), zone != ""
	return err == nil
}

// plainClock reads the commonest form, 09:30:15, several times faster than package time does.
func plainClock(text string) (time.Duration, bool) {
	if len(text) != len("09:30:15") || text[2] != ':' || text[5] != ':' || !allDigits(text[:2]) || !allDigits(text[3:5]) || !allDigits(text[6:]) {
		return 0, false
	}
	hours, minutes, seconds := Atoi(text[:2]), Atoi(text[3:5]), Atoi(text[6:])
	return time.Duration((hours*60+minutes)*60+seconds) * time.Second, hours < 24 && minutes < 60 && seconds < 60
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

// OwnOrder returns the order that the form of the date dictates, or "".
func (d Date) OwnOrder() string {
	switch {
	case !allDigits(d.parts[0]):
		return MonthFirst
	case len(d.parts[0]) == 4:
		return YearFirst
	case !allDigits(d.parts[1]) && len(d.parts[2]) == 4:
		return DayFirst
	}
	return ""
}

// In returns the moment that the date means in the given order, if there is one.
func (d Date) In(order string) (time.Time, bool) {
	part := func(letter byte) string { return d.parts[strings.IndexByte(order, letter)] }
	if !allDigits(part('y')) || len(part('y')) == 1 || !allDigits(part('d')) || len(part('d')) > 2 {
		return time.Time{}, false
	}
	year, month, day := Atoi(part('y')), monthByName(part('m')), Atoi(part('d'))
	if month == 0 {
		month = Atoi(part('m'))
	}
	if len(part('y')) == 2 {
		// As in POSIX: 69 is 1969, and 68 is 2068.
		year = 1969 + (year+31)%100
	}
	midnight := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return midnight.Add(d.clock), int(midnight.Month()) == month && midnight.Day() == day
}

// Fitting removes the orders in which the date does not exist.
func (d Date) Fitting(orders []string) []string {
	return slices.DeleteFunc(orders, func(order string) bool {
		_, exists := d.In(order)
		return !exists
	})
}

// ParseCompactDate reads the forms 20240131, 202401310930 and 20240131093015, which are numbers too.
func ParseCompactDate(cell string) (Date, bool) {
	if len(cell) < compactDayBytes || len(cell) > len("20240131093015") || !allDigits(cell) {
		return Date{}, false
	}
	return compactDate(cell[:compactDayBytes], cell[compactDayBytes:])
}

// isCompactTimestamp recognises the forms 20240131 093015, 20240131T0930Z and 20240131-09:30:15.
func isCompactTimestamp(cell string) bool {
	return LeadingDigits(cell) == compactDayBytes && len(cell) >= len("20240131T0930") &&
		strings.IndexByte("T _-", cell[compactDayBytes]) >= 0
}

// compactDate reads a day of eight digits, and a time of day that may be empty or lack its colons.
func compactDate(day, clock string) (Date, bool) {
	d := Date{parts: [3]string{day[:4], day[4:6], day[6:]}}
	switch LeadingDigits(clock) {
	case len("0930"):
		clock = clock[:2] + ":" + clock[2:]
	case len("093015"):
		clock = clock[:2] + ":" + clock[2:4] + ":" + clock[4:]
	case len("093015250"): // with milliseconds
		clock = clock[:2] + ":" + clock[2:4] + ":" + clock[4:6] + "." + clock[6:]
	}
	if !IsRecentYear(Atoi(d.parts[0])) || clock != "" && !d.setClock(clock) {
		return Date{}, false
	}
	_, exists := d.In(YearFirst)
	return d, exists
}

// ParseTimeOfDay reads a time without a date or a zone, such as 09:30:15 or 9:30 PM, as the time since midnight.
func ParseTimeOfDay(cell string) (time.Duration, bool) {
	var d Date
	ok := len(cell) <= maxDateBytes && d.setClock(strings.Map(PlainRune, cell))
	return d.clock, ok && !d.Zoned
}

// IsRecentYear reports whether a number is likely to be a year.
func IsRecentYear(year int) bool { return 1900 <= year && year < 2100 }
