package formats

import "github.com/dasdsim/dasdsim/internal/units"

// spc is the Storage Performance Council's format, in which the UMass traces come.
// It leaves the size of a block to each trace; theirs is a sector.
var spc = &format{
	name:    "spc",
	columns: []string{"asu", "lba", "size", "opcode", "timestamp"},
	least:   5,
	tick:    units.Second,
	clock:   looseClock,
	roles:   "device=1,offset=2:%[2]s,size=3:%[3]s,op=4,time=5:%[1]s",
	offset:  units.Sector,
	size:    1,
	figures: &figures{time: 4, measured: -1, offset: 1, size: 2},
	parse: func(r *row, e *entry) {
		e.device, e.offset, e.size, e.write, e.at = r.numbered(0), r.bytes(1, units.Sector), r.bytes(2, 1), r.isWrite(3, "R", "W"), r.number(4)
	},
}
