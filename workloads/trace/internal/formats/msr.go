package formats

import "github.com/dasdsim/dasdsim/internal/units"

// msr is the format of the Microsoft Research Cambridge traces, timed as Windows times files.
var msr = &format{
	name:    "msr",
	columns: []string{"timestamp", "hostname|host", "disk|disknumber", "type", "offset", "size", "response|responsetime"},
	tick:    100 * units.Nanosecond,
	clock:   unixClock,
	roles:   "time=1:%s,device=3,op=4,offset=5:%s,size=6:%s",
	offset:  1,
	size:    1,
	figures: &figures{time: 0, measured: 6, offset: 4, size: 5},
	parse: func(r *row, e *entry) {
		if len(r.text(1)) == 0 {
			r.fail(1, "")
		}
		r.scratch = append(append(r.scratch, r.text(1)...), '_')
		e.at, e.device, e.write = r.number(0), r.numbered(2), r.isWrite(3, "Read", "Write")
		e.offset, e.size, e.measured = r.bytes(4, 1), r.bytes(5, 1), r.span(6, r.tick)
	},
}
