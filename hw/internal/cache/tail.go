package cache

import (
	"slices"
	"sort"

	"github.com/dasdsim/dasdsim/hw/cache/policy"
	"github.com/dasdsim/dasdsim/hw/internal/io"
	"github.com/dasdsim/dasdsim/internal/units"
)

// A Tail is the newest blocks of a set, which a read-ahead has brought in and nothing has looked at.
//
// A drive reads tens or hundreds of blocks ahead of each request, and on a random load throws them all
// away. Making and dropping their entries would be most of a simulation, so a tail is only a range of
// blocks. It is unpacked into the entries that it stands for when anything looks one of them up.
type Tail struct {
	disk       *Disk
	set        *Set
	first, end policy.Key
	limit      policy.Key  // where the next tail began, when this one did
	transit    *io.Request // is bringing in the last block
}

// tails are those of a directory that are not empty.
type tails struct {
	inOrder []*Tail // of their keys
	hint    int     // the last answer of after, since blocks are looked up in runs
}

// after returns the place of the first tail that ends after a key.
func (ts *tails) after(key policy.Key) int {
	all := ts.inOrder
	if i := ts.hint; i <= len(all) && (i == 0 || all[i-1].end <= key) && (i == len(all) || key < all[i].end) {
		return i
	}
	ts.hint = sort.Search(len(all), func(i int) bool { return key < all[i].end })
	return ts.hint
}

// unpackAt unpacks the tail that holds a key, and reports whether there is one.
func (ts *tails) unpackAt(key policy.Key) bool {
	i := ts.after(key)
	if i == len(ts.inOrder) || key < ts.inOrder[i].first {
		return false
	}
	ts.inOrder[i].Unpack()
	return true
}

// Len returns the number of blocks, which the set's List does not count.
func (t *Tail) Len() int64 { return int64(t.end - t.first) }

// Extend puts a whole block in transit, as a prefetch at the end of a set's tail, and reports whether it
// could. It cannot if the cache has any of the block, or if making room would be more than dropping a clean one.
func (d *Disk) Extend(set *Set, block int64, r *io.Request) bool {
	c, t, key := d.Cache, &set.Tail, d.Key(block)
	if _, present := c.index.Get(key); present {
		return false
	}
	place := -1
	if t.Len() == 0 {
		*t = Tail{disk: d, set: set, first: key, end: key, limit: ^policy.Key(0)}
		if place = c.tails.after(key); place < len(c.tails.inOrder) {
			t.limit = c.tails.inOrder[place].first
		}
	}
	if key != t.end || key >= t.limit || !t.makeRoom() {
		return false
	}
	if t.end, t.transit = key+1, r; place >= 0 {
		c.tails.inOrder = slices.Insert(c.tails.inOrder, place, t)
	}
	c.Counts.Prefetches++
	return true
}

func (t *Tail) makeRoom() bool {
	switch list := t.set.List; {
	case list.Len()+t.Len() < list.Capacity:
	case list.Len() == 0:
		t.first++
	default:
		oldest := t.disk.Cache.Oldest(t.set)
		if oldest.Dirty != nil {
			return false
		}
		oldest.Evict()
	}
	return true
}

// Room returns how many more blocks, up to some number, Extend would add without evicting an entry.
func (t *Tail) Room(most int64) int64 {
	if list := t.set.List; list.Len() > 0 {
		most = min(most, list.Capacity-list.Len()-t.Len())
	}
	if most <= 0 {
		return 0
	}
	return int64(t.disk.Cache.index.FirstPresent(t.end, min(t.end+policy.Key(most), t.limit)) - t.end)
}

// Advance is Fill and then Extend, for each of some blocks that there is Room for.
func (t *Tail) Advance(blocks int64) {
	t.probe(blocks)
	t.end += policy.Key(blocks)
	t.first += policy.Key(max(t.Len()-t.set.List.Capacity, 0))
	t.disk.Cache.Counts.Prefetches += blocks
}

// A Laggard has put off its changes to a tail.
type Laggard interface{ CatchUp() }

// Lags says that the directory is out of date until a laggard has caught up.
func (d *directory) Lags(l Laggard) { d.laggard = l }

// CatchUp brings the directory and the counts up to date. Any lookup does.
func (d *directory) CatchUp() {
	if l := d.laggard; l != nil {
		d.laggard = nil
		l.CatchUp()
	}
}

// AwaitsFrom reports whether r is bringing in the tail's last block.
func (t *Tail) AwaitsFrom(r *io.Request) bool { return t.transit == r }

// Fill is [Entry.Fill] for that block.
func (t *Tail) Fill() {
	t.probe(1)
	t.transit = nil
}

// probe tells of some blocks that have arrived, from the one in transit.
func (t *Tail) probe(blocks int64) {
	if d, r := t.disk, t.transit; r.System.Probe != nil {
		r.System.Probe.Stored(r, &d.Stop, io.At(units.Bytes(t.end-1-d.Key(0))*d.Block, units.Bytes(blocks)*d.Block))
	}
}

// EndTransit says that the block is not coming.
func (t *Tail) EndTransit() {
	if t.transit = nil; t.Len() == 1 {
		t.forget()
	} else {
		t.end--
	}
}

// Evict sends the blocks out of the cache, but for one that is in transit, which gets an entry.
func (t *Tail) Evict() {
	if t.transit != nil {
		t.first = t.end - 1
		t.Unpack()
	} else if t.Len() > 0 {
		t.forget()
	}
}

// Unpack makes an entry for each block, and leaves the tail empty.
func (t *Tail) Unpack() {
	if t.Len() == 0 {
		return
	}
	d, set, first, end, transit := t.disk, t.set, t.first, t.end, t.transit
	t.forget()
	for key := first; key < end; key++ {
		e := d.newEntry(int64(key - d.Key(0)))
		e.Set, e.prefetched = set, true
		e.Handle, _, _ = set.Admit(key)
		if key == end-1 && transit != nil {
			e.Transit, e.Coming = transit, d.Whole(e.Block)
		} else {
			e.Valid.Add(d.Whole(e.Block))
		}
	}
}

func (t *Tail) forget() {
	c := t.disk.Cache
	i := c.tails.after(t.first)
	c.tails.inOrder = slices.Delete(c.tails.inOrder, i, i+1)
	*t = Tail{}
}
