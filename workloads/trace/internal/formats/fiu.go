package formats

import "github.com/dasdsim/dasdsim/internal/units"

// fiu is the format of Florida International University's deduplication traces.
var fiu = &format{
	name:    "fiu",
	columns: []string{"time", "pid", "process", "sector", "sectors", "op", "major", "minor", "md5"},
	spaced:  true,
	least:   9,
	tick:    units.Nanosecond,
	roles:   "time=1:%s,offset=4:%s,size=5:%s,op=6",
	offset:  units.Sector,
	size:    units.Sector,
	parse: func(r *row, e *entry) {
		e.at = r.number(0)
		r.whole(1)
		if r.header == nil {
			r.Remove(3, r.Len()-9) // the name of a process may hold spaces
		}
		e.offset, e.size, e.write = r.bytes(3, units.Sector), r.bytes(4, units.Sector), r.isWrite(5, "R", "W")
		r.scratch = append(r.numbered(6), ',')
		e.device = r.numbered(7)
	},
}
