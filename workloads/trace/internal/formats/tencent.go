package formats

import "github.com/dasdsim/dasdsim/internal/units"

// tencent is the format of the Tencent Cloud Block Storage traces.
var tencent = &format{
	name:    "tencent",
	columns: []string{"timestamp", "offset", "size", "iotype", "volumeid"},
	tick:    units.Second,
	clock:   unixClock,
	roles:   "time=1:%s,offset=2:%s,size=3:%s,op=4,device=5,read=0,write=1",
	offset:  units.Sector,
	size:    units.Sector,
	figures: &figures{time: 0, measured: -1, offset: 1, size: 2},
	parse: func(r *row, e *entry) {
		e.at, e.offset, e.size = r.number(0), r.bytes(1, units.Sector), r.bytes(2, units.Sector)
		e.write, e.device = r.isWriteBit(3), r.numbered(4)
	},
}
