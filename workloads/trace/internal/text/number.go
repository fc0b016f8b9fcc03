package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"strconv"
)

// A Number is a decimal, held exactly to nine places. A float64 would lose the
// last digits of a Unix time in nanoseconds.
type Number struct {
	Whole      int64
	Billionths int64 // with the sign of the number
}

// The ways in which a field fails to be a number. Each goes on from "the size "x" ...".
var (
	errNotNumber = errors.New("is not a number")
	errNotWhole  = errors.New("is not a whole number from 0 up")
	errTooLarge  = errors.New("is too large")
	errGrouped   = errors.New("has marks that are not between thousands")
	errRounded   = errors.New("has lost digits, as when a spreadsheet saves a long number; use the original file")
)

// safeDigits is how many digits cannot overflow an int64.
const safeDigits = 18

// notDigits returns the high bit of the lowest byte of a word that is over 9, and perhaps of some above it.
func notDigits(w uint64) uint64 { return (w | (w + (0x7f-9)*eachByte)) & highBits }

// eightDigits returns the number whose digits are the bytes of a word, the lowest first.
func eightDigits(w uint64) int64 {
	// Neighbors join into pairs, the pairs into fours, and those into eight.
	w = w * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	w = w * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return int64(w * (10000<<32 + 1) >> 32)
}

// digits returns the value of the digits with which a field begins, and their number.
func digits(field []byte) (value int64, n int) {
	for ; n+8 <= len(field); n += 8 {
		w := binary.LittleEndian.Uint64(field[n:]) ^ '0'*eachByte
		if notDigits(w) != 0 {
			break
		}
		value = value*1e8 + eightDigits(w)
	}
	for ; n < len(field) && field[n]-'0' <= 9; n++ {
		value = value*10 + int64(field[n]-'0')
	}
	return value, n
}

// CutDigits returns the number with which some text begins, what follows it, and whether there is one.
func CutDigits(text []byte) (value int64, rest []byte, ok bool) {
	value, n := digits(text)
	return value, text[n:], uint(n-1) < safeDigits
}

// IsDigits reports whether a field has nothing else.
func IsDigits(field []byte) bool {
	_, n := digits(field)
	return n == len(field)
}

// ParseWhole reads a whole number from 0 up, which may be written as 12.0, 1.2e1 or 0xc.
func ParseWhole(field []byte) (int64, error) {
	value, n := digits(field)
	switch {
	case n == len(field) && n > 0 && n <= safeDigits:
		return value, nil
	case n == 1 && value == 0 && len(field) > 2 && field[1]|0x20 == 'x':
		return parseHex(field[2:])
	}
	x, err := parseAnyNumber(field, true)
	if err == nil && (x.Whole < 0 || x.Billionths != 0) {
		err = errNotWhole
	}
	return x.Whole, err
}

func parseHex(field []byte) (value int64, err error) {
	for _, c := range field {
		digit := c - '0'
		if digit > 9 {
			if digit = c | 0x20 - 'a'; digit > 5 {
				return 0, errNotNumber
			}
			digit += 10
		}
		if value > math.MaxInt64>>4 {
			return 0, errTooLarge
		}
		value = value<<4 | int64(digit)
	}
	return value, nil
}

var billionthsOfDigit = [...]int64{1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1}

// ParseNumber reads a decimal. With comma set, that too may be its decimal mark.
func ParseNumber(field []byte, comma bool) (Number, error) {
	if x, ok := plainDecimal(field, '.'); ok {
		return x, nil
	}
	return parseAnyNumber(field, comma)
}

func plainDecimal(field []byte, point byte) (Number, bool) {
	whole, n := digits(field)
	if uint(n-1) >= safeDigits || n == len(field) {
		return Number{Whole: whole}, uint(n-1) < safeDigits
	}
	if part, places := digits(field[n+1:]); field[n] == point && n+1+places == len(field) && places <= 9 {
		return Number{whole, part * billionthsOfDigit[places]}, true
	}
	return Number{}, false
}

// parseAnyNumber takes a sign, an exponent and any number of digits.
func parseAnyNumber(field []byte, comma bool) (x Number, err error) {
	mantissa, exponent, scientific := field, 0, false
	if i := bytes.IndexAny(field, "eE"); i >= 0 {
		if exponent, err = strconv.Atoi(string(field[i+1:])); err != nil || exponent < -400 || exponent > 400 {
			return x, errNotNumber
		}
		mantissa, scientific = field[:i], true
	}
	negative := len(mantissa) > 0 && mantissa[0] == '-'
	if negative || len(mantissa) > 0 && mantissa[0] == '+' {
		mantissa = mantissa[1:]
	}
	_, before := digits(mantissa)
	after, rest := 0, mantissa[before:]
	if len(rest) > 0 && (rest[0] == '.' || comma && rest[0] == ',' && len(rest) > 1) {
		_, after = digits(rest[1:])
		rest = rest[1+after:]
	}
	switch {
	case before > 0 && len(rest) > 0 && len(bytes.Trim(rest, "0123456789.,' \u00a0\u202f")) == 0:
		return x, errGrouped
	case before+after == 0 || len(rest) > 0:
		return x, errNotNumber
	}
	if x, err = place(mantissa, before+exponent); err != nil {
		return x, err
	}
	// Spreadsheets show twelve digits or more with an exponent, and save what they show.
	if scientific && exponent > after && after > 0 && x.Whole >= 1e11 {
		return x, errRounded
	}
	if negative {
		x = Number{-x.Whole, -x.Billionths}
	}
	return x, nil
}

// place gives the value of a mantissa of which some digits, or padding zeros, lie before the point.
func place(mantissa []byte, before int) (x Number, err error) {
	for i := 0; i < len(mantissa) || before > 0; i++ {
		var digit int64
		if i < len(mantissa) {
			if digit = int64(mantissa[i] - '0'); digit > 9 {
				continue
			}
		}
		switch {
		case before > 0 && x.Whole > (math.MaxInt64-digit)/10:
			return x, errTooLarge
		case before > 0:
			x.Whole = x.Whole*10 + digit
		case before > -9:
			x.Billionths += digit * billionthsOfDigit[1-before]
		}
		before--
	}
	return x, nil
}
