package formats

import "github.com/dasdsim/dasdsim/internal/units"

// alibaba is the format of the Alibaba Block Traces of 2020.
var alibaba = &format{
	name:    "alibaba",
	columns: []string{"device_id", "opcode", "offset", "length", "timestamp"},
	tick:    units.Microsecond,
	clock:   unixClock,
	roles:   "device=1,op=2,offset=3:%[2]s,size=4:%[3]s,time=5:%[1]s",
	offset:  1,
	size:    1,
	figures: &figures{time: 4, measured: -1, offset: 2, size: 3},
	parse: func(r *row, e *entry) {
		e.device, e.write, e.offset, e.size, e.at = r.numbered(0), r.isWrite(1, "R", "W"), r.bytes(2, 1), r.bytes(3, 1), r.number(4)
	},
}
