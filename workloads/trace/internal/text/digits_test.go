package text

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// A field may lie anywhere in a word, beside bytes that are digits or nearly so.
func TestDigitsAgainstStrconv(t *testing.T) {
	const alphabet = "01234567890123456789012345678901234567890123456789,,,,,,,,,/:. \xb1"
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		line := make([]byte, random.IntN(30))
		for i := range line {
			line[i] = alphabet[random.IntN(len(alphabet))]
		}
		var f Fields
		if err := f.Split(line, ','); err != nil {
			t.Fatal(err)
		}
		for i, field := range strings.Split(string(line), ",") {
			want, err := strconv.ParseInt(field, 10, 64)
			if got, ok := f.Digits(i); ok != (err == nil && len(field) <= safeDigits) || ok && got != want {
				t.Fatalf("field %d of %q: got %d, %v", i, line, got, ok)
			}
		}
	}
}
