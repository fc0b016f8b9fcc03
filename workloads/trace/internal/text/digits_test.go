package text

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// A number is read as its line is split, or later. It may lie beside bytes that are digits or nearly so.
func TestDigitsAgainstStrconv(t *testing.T) {
	const alphabet = "01234567890123456789012345678901234567890123456789,,,,,,,,,/:... \xb1"
	decimal := regexp.MustCompile(`^(\d{1,18})(?:\.(\d{0,9}))?$`)
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		line := make([]byte, random.IntN(30))
		for i := range line {
			line[i] = alphabet[random.IntN(len(alphabet))]
		}
		f := Fields{spans: make([]span, random.IntN(8))}
		if err := f.Split(line, ','); err != nil {
			t.Fatal(err)
		}
		for i, field := range strings.Split(string(line), ",") {
			want, err := strconv.ParseInt(field, 10, 64)
			if got, ok := f.Digits(i); ok != (err == nil && len(field) <= safeDigits) || ok && got != want {
				t.Fatalf("field %d of %q: got %d, %v", i, line, got, ok)
			}
			var exact Number
			parts := decimal.FindStringSubmatch(field)
			if parts != nil {
				exact.Whole, _ = strconv.ParseInt(parts[1], 10, 64)
				exact.Billionths, _ = strconv.ParseInt((parts[2] + "000000000")[:9], 10, 64)
			}
			if got, ok := f.Decimal(i, '.'); ok != (parts != nil) || ok && got != exact {
				t.Fatalf("field %d of %q: got %v, %v", i, line, got, ok)
			}
		}
	}
}
