package synthetic

import (
	"math/rand/v2"

	"github.com/dasdsim/dasdsim/internal/access"
	"github.com/dasdsim/dasdsim/internal/divide"
	"github.com/dasdsim/dasdsim/internal/units"
)

// A Region is the part of one disk that a workload uses.
type Region struct {
	Disk        int
	Shape       units.Shape
	Record      units.Bytes // the disk's block size
	Start, Size units.Bytes
	Grain       units.Bytes // the unit that is popular, or reused
	Stripe      units.Bytes // if it is not 0, requests line up with stripes of this size, as a file system has them do
}

func (r *Region) grains() int64 { return max(1, int64(r.Size/r.Grain)) }

// whole returns the bytes in whole grains.
func (r *Region) whole() units.Bytes { return units.Bytes(r.grains()) * r.Grain }

// Addresses says where requests go. Each run of requests picks a region and
// then a place in it, unless it goes back to a grain that it used before.
type Addresses struct {
	Regions []Region
	Weights Weights // of the regions; nil for equal ones
	Shuffle [][]int // groups of regions, within each of which the weights are dealt at random
	Bursts  Weights // if not nil, those of equal slices of the Weights, which are dealt at random in place of Shuffle

	Hot, HotShare units.Share // if Hot is not 0, that share of each region takes HotShare of the runs
	Zipf          float64     // if not 0, the exponent of the grains' popularity
	MoveEvery     int64       // if not 0, the requests after which the popular places and ranks change

	Reuse    []ReusePoint // rising in depth and in share
	Adjacent units.Share  // of the runs, those that begin just after a recent grain if their depth allows

	Run     float64 // the mean number of requests in sequence; 0 for no end
	Streams int     // runs under way at once

	Files  bool        // a run is the file at the start of a grain, which has the same requests every time
	Midway units.Share // of those runs, the ones that begin at any of the file's requests
}

// A run is a stream's place in a sequence of requests.
type run struct {
	region int
	next   units.Bytes
	left   int64
}

// A fit is a size of request in one region. Most workloads have one size, so the last is kept.
type fit struct {
	amount       units.Amount
	size         units.Bytes
	align, grain divide.Divisor
}

// A walker draws the addresses of one workload.
type walker struct {
	*Addresses
	random *rand.Rand
	runs   []run
	ranks  []int         // the region of each rank
	shifts []units.Bytes // by region, where its popular places begin
	zipfs  []zipf        // by region
	fits   []fit         // by region
	reuse  *reuse
	count  int64
}

func newWalker(a *Addresses, random *rand.Rand) *walker {
	w := &walker{Addresses: a, random: random, runs: make([]run, a.Streams), shifts: make([]units.Bytes, len(a.Regions))}
	for i, r := range a.Regions {
		w.ranks, w.fits = append(w.ranks, i), append(w.fits, fit{grain: divide.By(r.Grain)})
		if a.Zipf > 0 {
			w.zipfs = append(w.zipfs, newZipf(r.grains(), a.Zipf))
		}
	}
	if len(a.Reuse) > 0 {
		w.reuse = newReuse(a)
	}
	w.move()
	return w
}

// move deals the ranks again, and puts each region's popular places somewhere new.
func (w *walker) move() {
	for _, g := range w.Shuffle {
		w.random.Shuffle(len(g), func(i, j int) { w.ranks[g[i]], w.ranks[g[j]] = w.ranks[g[j]], w.ranks[g[i]] })
	}
	if w.Bursts != nil {
		w.random.Shuffle(len(w.ranks), func(i, j int) { w.ranks[i], w.ranks[j] = w.ranks[j], w.ranks[i] })
	}
	for i := 0; i < len(w.shifts) && w.count > 0; i++ {
		r := &w.Regions[i]
		w.shifts[i] = units.Bytes(w.random.Int64N(r.grains())) * r.Grain
	}
}

// nextStream counts a request, and returns the stream that makes it.
func (w *walker) nextStream() int {
	if w.count++; w.MoveEvery > 0 && w.count%w.MoveEvery == 0 {
		w.move()
	}
	if len(w.runs) > 1 {
		return w.random.IntN(len(w.runs))
	}
	return 0
}

func (w *walker) next(e *access.Extent, amount units.Amount) {
	stream := &w.runs[w.nextStream()]
	begins := stream.left == 0
	var grain int64
	if begins {
		stream.region, grain = w.pickRegion()
	}
	r := &w.Regions[stream.region]
	f := &w.fits[stream.region]
	if f.size == 0 || f.amount != amount {
		f.amount, f.size = amount, min(max(amount.On(r.Shape), 1), r.Size, access.MaxRequest)
		if align := r.alignment(amount, f.size); int64(align) != f.align.Value() {
			f.align = divide.By(align)
		}
	}
	size := f.size
	if begins {
		stream.next, stream.left = w.pickOffset(stream.region, grain, size, &f.align), -1
		if w.Run > 0 {
			stream.left = geometric(w.random, w.Run)
		}
	}
	if stream.next+size > r.Size {
		stream.next = 0
	}
	e.Disk, e.Offset, e.Size = r.Disk, r.Start+stream.next, size
	if w.reuse != nil {
		w.reuse.note(stream.region, f.grain.Into(int64(stream.next)), f.grain.Into(int64(stream.next+size-1)))
	}
	stream.next += size
	stream.left--
}

// pickRegion returns a region, and the grain of it to reuse, or -1.
func (w *walker) pickRegion() (region int, grain int64) {
	if w.reuse != nil {
		if region, grain, ok := w.reuse.pick(w.random); ok {
			return region, grain
		}
	}
	if w.Bursts != nil {
		// Every slice is as likely as any other in the long run, so each region keeps its weight.
		slice := w.ranks[w.Bursts.draw(w.random)]
		return w.Weights.at((float64(slice) + w.random.Float64()) / float64(len(w.ranks))), -1
	}
	if w.Weights == nil {
		return w.ranks[w.random.IntN(len(w.ranks))], -1
	}
	return w.ranks[w.Weights.draw(w.random)], -1
}

// alignment returns the multiple on which a request begins: a record, or its own
// size if that is smaller or is an even part of a track, or a track if it is whole tracks.
// On an array it is the largest that divides both its size and a stripe.
func (r *Region) alignment(amount units.Amount, size units.Bytes) units.Bytes {
	switch track := r.Shape.Track; {
	case r.Stripe > 0:
		common := r.Stripe
		for rest := size; rest > 0; {
			common, rest = rest, common%rest
		}
		return max(common, min(r.Record, size))
	case track > 0 && size%track == 0:
		return track
	case amount.Geometric() && track%size == 0:
		return size
	}
	return min(r.Record, size)
}

// pickOffset returns where in a region a run begins.
func (w *walker) pickOffset(region int, grain int64, size units.Bytes, multiple *divide.Divisor) units.Bytes {
	r, align := &w.Regions[region], units.Bytes(multiple.Value())
	from, span := units.Bytes(0), r.Size
	switch hot := units.Bytes(float64(w.Hot) * float64(r.Size)); {
	case grain >= 0:
		from, span = units.Bytes(grain)*r.Grain, r.Grain
	case w.Zipf > 0:
		from, span = (w.shifts[region]+units.Bytes(w.zipfs[region].draw(w.random))*r.Grain)%r.whole(), r.Grain
	case w.Hot > 0 && units.Share(w.random.Float64()) < w.HotShare:
		from, span = w.shifts[region], hot
	case w.Hot > 0:
		from, span = w.shifts[region]+hot, r.Size-hot
	}
	if w.reuse != nil && grain < 0 {
		// A new run begins within one grain, as a run that comes back to it will.
		from += units.Bytes(w.random.Int64N(max(1, int64(span/r.Grain)))) * r.Grain
		from, span = from%r.whole()/r.Grain*r.Grain, r.Grain
	}
	// A grain need not begin on a record, and a request that began before it would touch its neighbour.
	if _, past := multiple.Split(int64(from)); past > 0 && align-units.Bytes(past)+size <= span {
		from, span = from+align-units.Bytes(past), span-align+units.Bytes(past)
	}
	offset := from + units.Bytes(w.random.Int64N(multiple.Into(int64(max(span-size, 0)))+1))*align
	if offset >= r.Size {
		offset %= r.Size
	}
	return units.Bytes(multiple.Into(int64(min(offset, r.Size-size)))) * align
}
