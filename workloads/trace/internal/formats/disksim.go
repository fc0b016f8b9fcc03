package formats

import "github.com/dasdsim/dasdsim/internal/units"

// disksim is DiskSim's ASCII format. Several flash simulators read it in nanoseconds.
var disksim = &format{
	name:    "disksim",
	columns: []string{"time", "device|devno", "sector|blkno", "sectors|bcount", "flags"},
	spaced:  true,
	tick:    units.Millisecond,
	clock:   looseClock,
	roles:   fiveColumns,
	offset:  units.Sector,
	size:    units.Sector,
	figures: &figures{time: 0, measured: -1, offset: 2, size: 3},
	parse: func(r *row, e *entry) {
		const read = 1
		e.at, e.device, e.offset, e.size = r.number(0), r.numbered(1), r.bytes(2, units.Sector), r.bytes(3, units.Sector)
		e.write = r.hex(4)&read == 0
	},
}

// fiveColumns are DiskSim's, where no flag but that of a read is used.
const fiveColumns = "time=1:%s,device=2,offset=3:%s,size=4:%s,op=5,read=1,write=0"

// disksimBytes has DiskSim's columns with offsets and sizes in bytes, as much research on caches and flash has them.
var disksimBytes = &format{
	name:    "disksim-bytes",
	columns: []string{"time", "device|devno", "offset", "bytes", "flags"},
	spaced:  true,
	tick:    units.Millisecond,
	clock:   looseClock,
	roles:   fiveColumns,
	said:    "times in ms, offsets and sizes in bytes, and 1 for a read",
	offset:  1,
	size:    1,
	doubt: func(v *evidence) string {
		if !v.mostly(v.wholeSizes) || !v.mostly(v.wholeOffsets) {
			return "its offsets and sizes would not be whole sectors"
		}
		if v.records >= fewRecords && len(v.devices) == 2 && v.largestDevice == 1 && v.writes%v.records == 0 {
			return "its devices, 0 and 1, look more like operations than its last column does"
		}
		return ""
	},
	figures: &figures{time: 0, measured: -1, offset: 2, size: 3},
	parse: func(r *row, e *entry) {
		e.at, e.device, e.offset, e.size, e.write = r.number(0), r.numbered(1), r.bytes(2, 1), r.bytes(3, 1), !r.isWriteBit(4)
	},
}

// validate is DiskSim's record of a real drive, which was given one request at a time.
var validate = &format{
	name:    "disksim-validate",
	columns: []string{"op", "label", "sector", "sectors", "service", "idle"},
	spaced:  true,
	roles:   "op=1,offset=3:%[2]s,size=4:%[3]s",
	offset:  units.Sector,
	size:    units.Sector,
	parse: func(r *row, e *entry) {
		e.write, e.offset, e.size = r.isWrite(0, "R", "W"), r.bytes(2, units.Sector), r.bytes(3, units.Sector)
		e.measured, e.idleAfter = r.span(4, units.Microsecond), r.span(5, units.Microsecond)
	},
}
