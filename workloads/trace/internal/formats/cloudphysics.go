package formats

import "github.com/dasdsim/dasdsim/internal/units"

// cloudphysics is a virtual disk's SCSI commands, timed to the second.
var cloudphysics = &format{
	name:    "cloudphysics",
	columns: []string{"version", "time", "op", "size", "lbn"},
	tick:    units.Second,
	roles:   "time=2:%s,op=3,offset=5:%s,size=4:%s,read=28,write=2a",
	offset:  units.Sector,
	size:    1,
	figures: &figures{time: 1, measured: -1, offset: 4, size: 3},
	parse: func(r *row, e *entry) {
		if version := r.whole(0); version != 1 && version != 2 {
			r.fail(0, "is neither 1 nor 2")
		}
		e.at, e.size, e.offset = r.number(1), r.bytes(3, 1), r.bytes(4, units.Sector)
		if e.setSCSI(r.hex(2)) == command && len(r.text(2)) > 2 {
			r.fail(2, "is not a SCSI operation code")
		}
	},
}

// setSCSI gives an entry the operation of a SCSI command, which has a code for each of its lengths: 6, 10, 12 and 16 bytes.
func (e *entry) setSCSI(code int) kind {
	switch code {
	case 0x08, 0x28, 0xa8, 0x88:
	case 0x0a, 0x2a, 0xaa, 0x8a:
		e.write = true
	case 0x35, 0x91:
		e.kind = flush
	case 0x42:
		e.kind, e.size = trim, 0 // its ranges are in its data, which the trace lacks
	default:
		e.kind = command
	}
	return e.kind
}
