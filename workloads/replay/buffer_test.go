package replay

import (
	"errors"
	"io"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/dasdsim/dasdsim/internal/units"
	"github.com/dasdsim/dasdsim/workloads"
	"github.com/dasdsim/dasdsim/workloads/trace"
)

// anyRecords gives records of which about half are usual, and some are so but for one field that is just too wide.
func anyRecords() func() *trace.Record {
	random, now := rand.New(rand.NewPCG(1, 2)), units.Time(0)
	number := func(bits int) int64 { return random.Int64N(1 << random.IntN(bits+1)) }
	seldom := func(bits int) int64 { return number(bits) * (random.Int64N(8) / 7) }
	return func() *trace.Record {
		now += units.Time(number(30) + seldom(50)*seldom(1))
		return &trace.Record{
			Time: now, Device: int(number(16)), Offset: units.Bytes(512*number(46) + seldom(9)), Size: units.Bytes(512*number(21) + seldom(9)),
			Write: number(4) > 0, Force: number(4) > 0, Mode: workloads.Mode(random.IntN(4)), Class: []string{"", "a", "b/c", "a"}[seldom(2)],
			Measured: units.Time(number(60)), Idle: units.Time(seldom(60)),
		}
	}
}

func TestABufferGivesBackWhatItHoldsInMemoryAndInItsFile(t *testing.T) {
	for _, count := range []int{0, 1, 1_200_000} {
		buf, next := new(buffer), anyRecords()
		for range count {
			if !buf.add(next()) {
				t.Fatal("there was no room")
			}
		}
		if long := count > 1; long != (len(buf.lengths) > 1) {
			t.Fatalf("of %d records, %d pages are in the file", count, len(buf.lengths))
		}
		readers, next := []*bufferReader{buf.reader(), buf.reader()}, anyRecords()
		var got trace.Record
		for n := range count {
			want := next()
			for _, r := range readers {
				if err := r.Next(&got); err != nil || got != *want {
					t.Fatalf("record %d is %+v (%v), want %+v", n, got, err, want)
				}
			}
		}
		for range 2 {
			if err := readers[0].Next(&got); !errors.Is(err, io.EOF) {
				t.Errorf("after %d records: %v", count, err)
			}
		}
	}
}

func TestABufferWithNoTemporaryFileIsFullAt24MiB(t *testing.T) {
	absent := filepath.Join(t.TempDir(), "absent")
	t.Setenv("TMPDIR", absent)
	t.Setenv("TMP", absent)
	buf, held := new(buffer), 0
	for ; held < 2e6 && buf.add(&trace.Record{Size: 512}); held++ {
		continue
	}
	if want := 24 << 20 / 16; held < want || held > want+want/50 {
		t.Errorf("it held %d records, want about %d", held, want)
	}
}

func TestALostTemporaryFileIsNotTheEndOfTheTrace(t *testing.T) {
	buf := new(buffer)
	for len(buf.lengths) == 0 {
		buf.add(&trace.Record{Size: 512})
	}
	if err := buf.file.Truncate(0); err != nil {
		t.Fatal(err)
	}
	err := (&Summary{buffer: buf}).each(t.Context(), func(*trace.Record) error { return nil })
	if err == nil || errors.Is(err, io.EOF) {
		t.Errorf("got %v", err)
	}
}
