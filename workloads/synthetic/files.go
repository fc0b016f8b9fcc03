package synthetic

import (
	"math/rand/v2"

	"github.com/dasdsim/dasdsim/internal/access"
	"github.com/dasdsim/dasdsim/internal/units"
)

// files walks through grains that each begin with a file. A file's requests
// follow from its place alone, so every user reads it alike, on every seed.
type files struct {
	*walker
	sizes  *Sizes
	source rand.PCG
	shape  *rand.Rand
	open   []openFile // by stream
}

// An openFile is the requests of a file, and how many of them have been made.
type openFile struct {
	requests []access.Extent
	made     int
}

func newFiles(w *walker, sizes *Sizes) *files {
	f := &files{walker: w, sizes: sizes, open: make([]openFile, w.Streams)}
	f.shape = rand.New(&f.source)
	return f
}

func (f *files) next() access.Extent {
	file := &f.open[f.nextStream()]
	if file.made == len(file.requests) {
		file.requests, file.made = f.pick(file.requests[:0]), 0
		if f.Midway > 0 && units.Share(f.random.Float64()) < f.Midway {
			file.made = f.random.IntN(len(file.requests))
		}
	}
	file.made++
	return file.requests[file.made-1]
}

// pick chooses a file, and appends its requests. The end of its grain cuts it short.
func (f *files) pick(requests []access.Extent) []access.Extent {
	region, grain := f.pickRegion()
	r := &f.Regions[region]
	from := f.pickOffset(region, grain, r.Grain, &f.fits[region].grain)
	if f.reuse != nil {
		f.reuse.note(region, int64(from/r.Grain), int64(from/r.Grain))
	}
	at, end := r.Start+from, r.Start+from+r.Grain
	const odd = 0x9e3779b97f4a7c15 // spreads neighbouring places over all the bits of a seed
	f.source.Seed(uint64(at+1)*odd, uint64(r.Disk+1)*odd)
	for left := geometric(f.shape, f.Run); left > 0 && at < end; left-- {
		size := min(max(f.sizes.draw(f.shape).On(r.Shape), 1), end-at, access.MaxRequest)
		requests = append(requests, access.Extent{Disk: r.Disk, Offset: at, Size: size})
		at += size
	}
	return requests
}
