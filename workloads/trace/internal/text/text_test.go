package text

import (
	"errors"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func TestNumbers(t *testing.T) {
	for field, want := range map[string]Number{
		"0": {}, "12.5": {12, 5e8}, "12,5": {12, 5e8}, ".5": {0, 5e8}, "+3.": {3, 0}, "-1.25": {-1, -25e7}, "1.5e3": {1500, 0}, "25E-2": {0, 25e7},
		"1e-12": {}, "0.1234567891": {0, 123456789}, "9223372036854775807": {1<<63 - 1, 0}, "1e15": {1e15, 0}, "1.234567890123e12": {1234567890123, 0},
	} {
		if got, err := ParseNumber([]byte(field), true); got != want || err != nil {
			t.Errorf("%s: got %v, %v; want %v", field, got, err, want)
		}
	}
	for field, want := range map[string]error{
		"": errNotNumber, "-": errNotNumber, ".": errNotNumber, "1e": errNotNumber, "0x10": nil, "0xg": errNotNumber, "0x8000000000000000": errTooLarge, "1.5": errNotWhole, "-1": errNotWhole,
		"9223372036854775808": errTooLarge, "1e300": errTooLarge, "4,096": errNotWhole, "1 234": errGrouped, "1,234,567": errGrouped,
		"1.28166E+17": errRounded, "12.0": nil, "1.2e1": nil, "4096.000": nil,
	} {
		if _, err := ParseWhole([]byte(field)); !errors.Is(err, want) {
			t.Errorf("%q: got %v; want %v", field, err, want)
		}
	}
}

func TestMarks(t *testing.T) {
	for field, want := range map[string]string{
		"1,234,567": "1234567", "1.234.567,5": "1234567.5", "1 234,5": "1234.5", "1'234.5": "1234.5", "12,34,567": "1234567", "-1\u00a0000": "-1000",
		"8,192": "8192", "0,123": "0.123", "1234,567": "1234.567", "4,000": "4,000", "1,2,3": "1,2,3", "12 34": "12 34", "1,234,56": "1,234,56",
	} {
		if got := Plain(nil, []byte(field), MarksOf([]byte(field), true)); string(got) != want {
			t.Errorf("%s: got %s; want %s", field, got, want)
		}
	}
}

// FuzzNumber holds the parser to math/big.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1456135200.013118000", "-1.5e-3", "007", "12345678", "1234567:9", "1234567/9", "9999999999999999.99999999", "1e18", "."} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, field string) {
		got, err := ParseNumber([]byte(field), false)
		if err != nil || len(field) > 1000 {
			return
		}
		want, ok := new(big.Rat).SetString(field)
		if !ok {
			t.Fatalf("%q was read as %v", field, got)
		}
		want.Sub(want, big.NewRat(got.Whole, 1)).Sub(want, big.NewRat(got.Billionths, 1e9))
		if want.Abs(want).Cmp(big.NewRat(1, 1e9)) >= 0 {
			t.Fatalf("%q was read as %v", field, got)
		}
	})
}

// FuzzSplit holds the splitting of eight bytes at once to that of package strings.
func FuzzSplit(f *testing.F) {
	for _, seed := range []string{"", ",", "1234567,", "12345678", "a, b ,,c-\xac\x2d,12345678,9", "  8,16   3\t4 é  1234567 x "} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, line string) {
		spaced := strings.FieldsFunc(line, func(r rune) bool { return r <= ' ' })
		for separator, want := range map[byte][]string{',': strings.Split(line, ","), Spaces: spaced} {
			var fields Fields
			if err := fields.Split([]byte(line), separator); separator == ',' && strings.Contains(line, `"`) {
				continue
			} else if err != nil || fields.Len() != len(want) {
				t.Fatalf("%q has %d fields, %v; want %q", line, fields.Len(), err, want)
			}
			for i := range want {
				if got := string(fields.At(i)); got != strings.TrimSpace(want[i]) {
					t.Fatalf("%q: field %d is %q; want %q", line, i, got, want[i])
				}
			}
		}
	})
}

func TestLineEndsAcrossReads(t *testing.T) {
	const text = "a\r\nb\rc\n\r\n\rd\r"
	want := regexp.MustCompile("\r\n|\r|\n").Split(strings.TrimSuffix(text, "\r"), -1)
	for _, in := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text)), iotest.DataErrReader(strings.NewReader(text))} {
		l := &Lines{in: in, buffer: make([]byte, 4)}
		var got []string
		line, err := l.Next()
		for ; err == nil; line, err = l.Next() {
			got = append(got, string(line))
		}
		if !errors.Is(err, io.EOF) || !slices.Equal(got, want) || l.Number != int64(len(want)) {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}
