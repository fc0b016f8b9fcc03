package io

import (
	"github.com/dasdsim/dasdsim/hw/internal/path"
	"github.com/dasdsim/dasdsim/internal/stats"
	"github.com/dasdsim/dasdsim/internal/units"
)

// A Part is one of the things on which a request spends its time.
type Part uint8

// The parts of a response time. Command to CacheWait make up DISC.
const (
	CPU       Part = iota // waiting for the host's CPU, and using it
	IOSQ                  // behind the host's other I/Os to the disk
	Pend                  // for a path, or for the disk, before the command
	Command               // the drive's own overhead
	Seek                  // the arm moving
	Latency               // the record coming round, with no path held
	RPSDelay              // turns lost for want of a path
	Reconnect             // queuing for a path to move the data
	Staging               // the data moving into a buffer or cache on its way
	CacheWait             // for a block in transit, a slot, or room in the non-volatile store
	Conn                  // holding a path to the host
	Parts                 // their number
)

// Times says where the time of one request went.
type Times struct {
	Parts     [Parts]units.Time // they sum to the response time
	RPSMisses int
}

// AddTimes adds the times of one request, or of several, to a sum.
func AddTimes(sum, more *Times) {
	sum.RPSMisses += more.RPSMisses
	stats.AddEleven(&sum.Parts, &more.Parts)
}

// A ledger charges every instant of a request to exactly one part.
type ledger struct {
	Times
	part          Part
	opened, since units.Time
}

// OpenLedger starts to count r's time, from now.
func (r *Request) OpenLedger() {
	r.account = ledger{}
	r.ledger, r.account.opened, r.account.since = &r.account, r.Now(), r.Now()
}

// Times returns the ledger of the request that waits for r, or nil if none does.
func (r *Request) Times() *Times {
	if r.ledger == nil {
		return nil
	}
	return &r.ledger.Times
}

// Enter charges the time from now on to a part. Work that no request waits for has no ledger.
func (r *Request) Enter(p Part) {
	if l := r.ledger; l != nil {
		now := r.Now()
		l.Parts[l.part] += now - l.since
		l.part, l.since = p, now
	}
}

// EnterConn charges a connection to CONN if the host is on it, and otherwise to staging.
func (r *Request) EnterConn() {
	if r.Conn.Top() == path.Host {
		r.Enter(Conn)
	} else {
		r.Enter(Staging)
	}
}

// Book charges a wait whose length is known before it passes. The request must not
// enter another part until it has passed.
func (r *Request) Book(p Part, d units.Time) {
	if l := r.ledger; l != nil {
		l.Parts[p] += d
		l.since += d
	}
}
