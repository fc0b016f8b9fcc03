package formats

import "github.com/dasdsim/dasdsim/internal/units"

// systor is the format of Fujitsu's virtual desktop traces, from SYSTOR 2017.
var systor = &format{
	name:    "systor",
	columns: []string{"timestamp", "response", "iotype", "lun", "offset", "size"},
	tick:    units.Second,
	clock:   unixClock,
	roles:   "time=1:%s,op=3,device=4,offset=5:%s,size=6:%s",
	offset:  1,
	size:    1,
	figures: &figures{time: 0, measured: 1, offset: 4, size: 5},
	parse: func(r *row, e *entry) {
		e.at, e.device, e.offset, e.size = r.number(0), r.numbered(3), r.bytes(4, 1), r.bytes(5, 1)
		// A command whose answer was not captured has no type, and may have no sound response time.
		if len(r.text(2)) == 0 {
			e.kind = command
			return
		}
		e.write = r.isWrite(2, "R", "W")
		if response := r.text(1); len(response) > 0 && response[0] != '-' {
			e.measured = r.span(1, r.tick)
		}
	},
}
