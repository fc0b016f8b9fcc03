package cache

import (
	"iter"

	"github.com/dasdsim/dasdsim/hw/cache/policy"
	"github.com/dasdsim/dasdsim/hw/internal/io"
	"github.com/dasdsim/dasdsim/hw/internal/spans"
	"github.com/dasdsim/dasdsim/internal/access"
	"github.com/dasdsim/dasdsim/internal/keymap"
)

// An Entry is one block in a cache's directory.
type Entry struct {
	Disk  *Disk // nil in an entry that is not in use
	Block int64
	Valid spans.Set
	Dirty *Dirty // if it is dirty, or about to be

	Transit *io.Request // the I/O that is bringing bytes in
	Coming  spans.Span  // which bytes
	waiting io.Queue    // for that I/O, or for the entry to leave

	Set    *Set // nil if it is pinned or leaving
	Handle policy.Handle
	slot   int32
	Run    int32 // how many blocks up to it were read in sequence

	Leaving    bool // evicted, and kept only until it is clean
	Pinned     bool
	CacheOnly  bool
	spoiled    bool // a write has overtaken the bytes in transit
	prefetched bool // and not read since
}

// A directory finds entries by key. It grows a page at a time, with the blocks touched.
type directory struct {
	index   keymap.Map
	pages   []*[pageSize]Entry
	made    int32
	unused  []int32
	tails   tails
	laggard Laggard // or nil
}

const pageSize = 32

func (d *directory) entry(slot int32) *Entry {
	return &d.pages[uint32(slot)/pageSize][uint32(slot)%pageSize]
}

func (d *directory) lookup(key policy.Key) *Entry {
	d.CatchUp()
	if slot, ok := d.index.Get(key); ok {
		return d.entry(slot)
	}
	if len(d.tails.inOrder) > 0 && d.tails.unpackAt(key) {
		return d.lookup(key)
	}
	return nil
}

// held returns the number of blocks.
func (d *directory) held() int64 {
	n := int64(d.index.Len())
	for _, t := range d.tails.inOrder {
		n += t.Len()
	}
	return n
}

// Entries visits every entry, and lets the visitor drop it.
func (d *directory) Entries() iter.Seq[*Entry] {
	return func(visit func(*Entry) bool) {
		for d.CatchUp(); len(d.tails.inOrder) > 0; {
			d.tails.inOrder[0].Unpack()
		}
		for slot := range d.made {
			if e := d.entry(slot); e.Disk != nil && !visit(e) {
				return
			}
		}
	}
}

// Key names a block among those of all disks.
func (d *Disk) Key(block int64) policy.Key { return access.BlockKey(d.Volume.ID, block) }

// Find returns a block's entry, or nil.
func (d *Disk) Find(block int64) *Entry { return d.Cache.lookup(d.Key(block)) }

func (d *Disk) newEntry(block int64) *Entry {
	dir := &d.Cache.directory
	slot := dir.made
	if n := len(dir.unused); n > 0 {
		slot, dir.unused = dir.unused[n-1], dir.unused[:n-1]
	} else if dir.made++; slot%pageSize == 0 {
		dir.pages = append(dir.pages, new([pageSize]Entry))
	}
	e := dir.entry(slot)
	valid := e.Valid
	*e = Entry{} // a fuller literal would be built apart and copied, which stalls
	e.Disk, e.Block, e.slot, e.Valid = d, block, slot, valid
	dir.index.Put(d.Key(block), slot)
	return e
}

// Touch tells the policy that an entry was used.
func (e *Entry) Touch() {
	if e.Set != nil {
		e.Set.Touch(e.Handle)
	}
}

// Prefetched counts an entry as brought in ahead of any read.
func (e *Entry) Prefetched() {
	e.prefetched = true
	e.Disk.Cache.Counts.Prefetches++
}

// Evict sends an entry out of the cache: at once if it is clean, or else once it is destaged.
func (e *Entry) Evict() {
	if e.Set != nil {
		e.Set.Remove(e.Handle)
	}
	e.Set, e.Leaving = nil, true
	e.settle()
}

// invalidate forgets the bytes of a clean entry, and those on their way to it.
func (e *Entry) invalidate() {
	e.Valid.Clear()
	e.spoiled = e.Transit != nil
	e.settle()
}

// settle does what an entry's state calls for, after any change to it. The
// entry may be gone afterwards.
func (e *Entry) settle() {
	if e.Dirty != nil && !e.settleDirty() {
		return
	}
	if e.Leaving || e.Valid.Empty() && e.Transit == nil && !e.Pinned {
		e.drop()
	}
}

func (e *Entry) drop() {
	dir := &e.Disk.Cache.directory
	if e.Set != nil {
		e.Set.Remove(e.Handle)
	}
	dir.index.Delete(e.Disk.Key(e.Block))
	dir.unused = append(dir.unused, e.slot)
	e.Valid.Clear()
	e.arrived()
	e.Disk = nil
}

// EndTransit says that no more bytes are coming. The entry may be gone afterwards.
func (e *Entry) EndTransit() {
	e.arrived()
	e.settle()
}

// arrived has those who wait for an entry look again.
func (e *Entry) arrived() {
	e.Transit, e.spoiled = nil, false
	for r := e.waiting.Pop(); r != nil; r = e.waiting.Pop() {
		r.Wake()
	}
}

// brings reports whether the bytes of s that the entry lacks are in transit.
func (e *Entry) brings(s spans.Span) bool {
	s = e.Valid.Lacks(s)
	return e.Transit != nil && !e.spoiled && e.Coming.Lo <= s.Lo && s.Hi <= e.Coming.Hi
}

// Incomplete reports whether an entry lacks bytes, and could be given them now.
func (e *Entry) Incomplete() bool {
	return e.Transit == nil && !e.Leaving && !e.Valid.Covers(e.Disk.Whole(e.Block))
}

// Awaited reports whether a request waits for the entry.
func (e *Entry) Awaited() bool { return !e.waiting.Empty() }

// alone reports whether the entry may hold bytes that the disk does not have.
func (e *Entry) alone() bool { return e.Dirty != nil || e.CacheOnly }
