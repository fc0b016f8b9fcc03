package formats

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/workloads/trace/internal/source"
)

// In the line of a table, T is a time, F a time with decimals, D a device, O an offset, S a size, M a response time and X anything.
var tables = []struct{ format, columns, header, line, read, write string }{
	{format: "alibaba", line: "D,P,O,S,T", read: "R", write: "W"},
	{format: "cloudphysics", header: "version,time,op,size,lbn", line: "1,T,P,S,O", read: "28", write: "2a"},
	{format: "disksim", line: "F D O S P", read: "1", write: "0x10"},
	{format: "disksim-bytes", line: "F\tD\tO\tS\tP", read: "1", write: "0"},
	{format: "msr", line: "T,a-long-host-name,D,P,O,S,M", read: "Read", write: "Write"},
	{format: "spc", line: "D,O,S,P,F,more\r", read: "r", write: "w"},
	{format: "spc", header: "timestamp;note;lba;asu;size;opcode", line: "F;X;O;D;S;P", read: "r", write: "w"},
	{format: "systor", line: "F,0.M,P,D,O,S", read: "R", write: "W"},
	{format: "tencent", line: "T,O,S,P,D", read: "0", write: "1"},
	{format: "csv", header: "id,time_s,op,device,offset_bytes,size_bytes,measured_us,class,force", line: "X,F,P,dD,O,S,M,cD,yes", read: "read", write: "WS"},
	{format: "csv", columns: "op=1,device=2,offset=4:sectors,size=5:bytes", line: "P D X O S S", read: "r", write: "w"},
	{format: "csv", columns: "op=1,offset=2:sectors,size=4:bytes", line: "P|O|X|S", read: "r", write: "w"},
}

// spoilers are put in some lines, at any place or in place of a field.
var spoilers = []string{
	"", " ", "\t", ",", ";", "\"", "#", "\r", "\n", "\n\ntotal\n", "\ufeff", "\x00", "é", "0", "00", ".", ".5", "-1", "1e3", "0x10", "1,024", "flush", "trim", "42",
	"123456789", ".1234567891", "140737488355329", "999999999999999999", "9999999999999999999", strings.Repeat("0", 250), strings.Repeat("x", 70),
}

func randomLine(random *rand.Rand, n int, line, read, write string) string {
	number := func(below int64) string { return fmt.Sprint(random.Int64N(below) >> random.IntN(20)) }
	var fields []string
	for _, c := range line {
		field, ok := map[rune]string{
			'T': fmt.Sprint(1e9 + n - random.IntN(20)/19), 'F': fmt.Sprintf("%.*f", random.IntN(10), float64(n)/3), 'D': fmt.Sprint(random.IntN(12)),
			'O': number(1 << 40), 'S': fmt.Sprint(512 * (1 + random.IntN(64))), 'M': number(1 << 24), 'X': "x" + number(1<<40), 'P': []string{read, write}[random.IntN(2)],
		}[c]
		if !ok {
			field = string(c)
		}
		fields = append(fields, field)
	}
	if i, spoiler := random.IntN(len(fields)), spoilers[random.IntN(len(spoilers))]; n > evidenceLines && random.IntN(4) == 0 {
		fields[i] = []string{spoiler, spoiler + fields[i], fields[i] + spoiler}[random.IntN(3)]
	}
	return strings.Join(fields, "") + "\n"
}

// The shortcut must read each line as the format's parser does, the bad ones included.
func TestTheShortcutChangesNothing(t *testing.T) {
	const lines = 12_000
	for i, c := range tables {
		random, text := rand.New(rand.NewPCG(1, uint64(i))), []byte(c.header+"\n")
		for n := range lines {
			text = append(text, randomLine(random, n, c.line, c.read, c.write)...)
		}
		path := filepath.Join(t.TempDir(), "trace")
		if err := os.WriteFile(path, text, 0o600); err != nil {
			t.Fatal(err)
		}
		read := func(short bool) (all []string, d *Decoder) {
			names := new(Dictionaries)
			o := Options{Format: c.format, Columns: c.columns, SkipBadLines: true, Trims: true, Window: units.Horizon}
			d, err := Open([]source.Part{{Path: path}}, o, names)
			if err != nil {
				t.Fatal(err)
			}
			d.triedShortcut = !short
			for q := new(Request); err == nil; {
				if err = d.Next(q); err == nil {
					all = append(all, fmt.Sprint(d.number, *q))
				}
			}
			return append(all, fmt.Sprint(err, d.Close(), d.Tally, d.timeline, d.largest, names.Devices.Names, names.Classes.Names)), d
		}
		got, d := read(true)
		if want, _ := read(false); !slices.Equal(got, want) {
			for n := range min(len(got), len(want)) {
				if got[n] != want[n] {
					t.Fatalf("%s: got %s, want %s", c.line, got[n], want[n])
				}
			}
		}
		if d.shortcut == nil || d.shortcut.credit-firstCredit < lines/3 {
			t.Errorf("%s: the shortcut was little used, in %d requests; they ended with %s", c.line, len(got), got[len(got)-1])
		}
	}
}
