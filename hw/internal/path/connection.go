package path

import (
	"slices"

	"github.com/dasdsim/dasdsim/internal/kernel"
	"github.com/dasdsim/dasdsim/internal/units"
)

// A Holder is the I/O that a Connection belongs to.
type Holder interface {
	// Route returns the level at which its command would stop on a path.
	Route(p *Path) Level
	// Resume is called when a connection that had to queue has got its path.
	Resume()
}

// A Connection is an I/O's hold on a path, or its claim to one. A transfer
// between two levels takes the resources of both and of those between, and a data
// path in each cache that it fills or empties. It takes all of them or none.
type Connection struct {
	holder Holder
	link   *Link
	clock  *kernel.Kernel
	paths  set         // those that it may still use
	path   *Path       // the one that it holds, or held last
	next   *Connection // among those that wait

	ports       [Media]*Resource
	limit       units.ByteRate // of the slowest cache involved; 0 for none
	portCount   uint8
	top, bottom Level
	span        span // of its path
	commanding  bool
	routed      bool // bottom depends on the path
	connected   bool

	seized, letGo units.Time
}

// Open readies a connection, new or used, for any path of a link. It has held none.
func (c *Connection) Open(h Holder, l *Link) {
	c.holder, c.link, c.clock, c.paths, c.path, c.letGo, c.limit = h, l, l.Network.Clock, l.all, nil, 0, 0
}

// ShareWith limits c to the paths that another may still use.
func (c *Connection) ShareWith(o *Connection) { c.link, c.paths = o.link, o.paths }

func (c *Connection) segment() *segment { return c.path.segment(c.span) }

func (c *Connection) now() units.Time { return c.clock.Now() }

// ClaimCommand asks for what a command needs to get from one level to another.
// If it is routed, the holder says for each path where it stops.
func (c *Connection) ClaimCommand(top, bottom Level, routed bool) {
	c.top, c.commanding, c.routed, c.portCount = top, true, routed, 0
	c.commandTo(bottom)
}

func (c *Connection) commandTo(bottom Level) {
	if c.bottom, c.span = bottom, 0; !c.link.Packets {
		c.span = between(c.top, bottom)
	}
}

// ClaimData asks for what it takes to move data between two levels.
func (c *Connection) ClaimData(top, bottom Level) {
	c.top, c.bottom, c.commanding, c.routed, c.portCount, c.limit = top, bottom, false, false, 0, 0
	c.span = between(top, bottom)
}

// ClaimPort adds a cache's data paths and their speed to the claim. Either may be absent.
func (c *Connection) ClaimPort(port *Resource, rate units.ByteRate) {
	if port != nil {
		c.ports[c.portCount] = port
		c.portCount++
	}
	if rate > 0 && (c.limit == 0 || rate < c.limit) {
		c.limit = rate
	}
}

// TryOrQueue takes a path if it can without overtaking, and reports whether it did.
// If not, the holder is resumed when it has one.
func (c *Connection) TryOrQueue() bool {
	f := c.link.hub.fabric
	if behind := len(f.freed) > 0 && !c.GoingOn(); !behind && c.Try() == nil {
		return true
	}
	if len(f.freed) > 0 {
		f.fresh.push(c)
	} else {
		f.waiting.push(c)
	}
	return false
}

// Try takes a free path. If there is none, it returns what blocked the first that it tried.
func (c *Connection) Try() (blocker *Resource) {
	switch {
	case c.GoingOn() && c.tryPath(c.path) == nil:
		return nil
	case c.paths.several():
		return c.tryInTurn()
	}
	return c.tryPath(c.link.paths[c.paths.first()])
}

// tryInTurn begins after the path that was last chosen among several.
func (c *Connection) tryInTurn() (blocker *Resource) {
	l, paths := c.link, c.paths
	if l.Network.offline > 0 {
		paths = l.online(paths, c.top)
	}
	for left := paths.from(l.next); left != 0; left &= left - 1 {
		i := (left.first() + l.next) % MaxPaths
		busy := c.tryPath(l.paths[i])
		if busy == nil {
			if paths.several() {
				l.next = i + 1
			}
			return nil
		}
		if blocker == nil {
			blocker = busy
		}
	}
	return blocker
}

// tryPath takes a path, or returns the first busy resource that keeps c off it.
func (c *Connection) tryPath(p *Path) *Resource {
	if c.routed {
		c.commandTo(c.holder.Route(p))
	}
	s := p.segment(c.span)
	if busy := s.obstacle(); busy != nil {
		return busy
	}
	now := c.now()
	if c.portCount > 0 {
		if busy := c.tryPorts(now); busy != nil {
			return busy
		}
	}
	s.use(now, 1)
	c.path, c.connected, c.seized = p, true, now
	return nil
}

func (c *Connection) tryPorts(now units.Time) *Resource {
	for _, r := range c.ports[:c.portCount] {
		if r.Full() {
			return r
		}
	}
	for _, r := range c.ports[:c.portCount] {
		r.Use(now, 1)
	}
	return nil
}

// Release lets go of the path that c holds.
func (c *Connection) Release() {
	now := c.now()
	c.connected, c.letGo = false, now
	c.segment().use(now, -1)
	if c.portCount > 0 || c.link.hub.fabric.waiting.head != nil {
		c.handOn(now)
	}
}

// handOn lets go of c's ports, and offers all that it held to those who wait.
func (c *Connection) handOn(now units.Time) {
	for _, r := range c.segment().all() {
		c.link.Network.offer(r)
	}
	for _, r := range c.ports[:c.portCount] {
		r.Use(now, -1)
		c.link.Network.offer(r)
	}
}

// Bind commits c to the path that carried its command: to all of it if the
// host wants the same path back, and in any case to the cache that it reached.
func (c *Connection) Bind() {
	p := c.path
	switch {
	case !c.link.AnyPath && c.bottom >= Controller:
		c.paths = 1 << p.index
	case !c.link.AnyPath:
		c.paths &= p.shares[Channel]
	case c.bottom <= Controller:
		c.paths &= p.shares[c.bottom]
	}
}

// GoingOn reports whether c let go of a path at this very instant, to ask for
// more or less of it. It has then not lost its turn.
func (c *Connection) GoingOn() bool { return c.path != nil && c.letGo == c.now() }

// GoOnFrom lets c go on, from a level down, along the path that another held last.
func (c *Connection) GoOnFrom(o *Connection, from Level) { c.goOn(o.path, from, o.letGo) }

// GoOnAlong lets c go on along a path that was let go just now.
func (c *Connection) GoOnAlong(p *Path, from Level) { c.goOn(p, from, c.now()) }

func (c *Connection) goOn(other *Path, from Level, letGo units.Time) {
	if other == nil {
		return
	}
	own := slices.Contains(c.link.paths, other)
	for _, p := range c.link.paths {
		if p == other || !own && p.continues(other, from) {
			c.path, c.letGo = p, letGo
			return
		}
	}
}

// Carry counts n bytes against the resources that c holds.
func (c *Connection) Carry(n units.Bytes) {
	c.segment().carry(n)
	for i := range c.portCount {
		c.ports[i].Bytes += n
	}
}

// WireTime returns how long n bytes take on the connection when no platter sets the pace.
func (c *Connection) WireTime(n units.Bytes) units.Time {
	rate := c.limit
	if c.span != 0 && (rate == 0 || c.path.Rate < rate) {
		rate = c.path.Rate
	}
	if rate == 0 {
		return 0
	}
	return rate.Time(n)
}

// StopsAbove reports whether a command would stop above a level on any path that c may use.
func (c *Connection) StopsAbove(level Level) bool {
	for _, p := range c.link.paths {
		if c.paths>>p.index&1 != 0 && c.holder.Route(p) < level {
			return true
		}
	}
	return false
}

// Connected reports whether c holds a path.
func (c *Connection) Connected() bool { return c.connected }

// Path returns the path that c holds, or held last.
func (c *Connection) Path() *Path { return c.path }

// Top returns the upper end of the claim.
func (c *Connection) Top() Level { return c.top }

// Held returns what c holds, since when, and whether it is for a command.
func (c *Connection) Held() (resources [2][]*Resource, since units.Time, commanding bool) {
	return [2][]*Resource{c.segment().all(), c.ports[:c.portCount]}, c.seized, c.commanding
}
