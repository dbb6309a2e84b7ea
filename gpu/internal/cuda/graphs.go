//go:build cuda

package cuda

import (
	"errors"
	"hash/maphash"

	"github.com/pdlp/pdlp/gpu/internal/driver"
)

const (
	// leastNodes is the launches and copies from which a graph saves calls worth its making.
	leastNodes = 3
	// The cached graphs hold between these many nodes, unless the driver refuses them.
	leastCachedNodes, mostCachedNodes = 1 << 9, 1 << 15
	// nodeBytes is the device memory that a graph takes for each node, with a
	// driver older than CUDA 12.4. Newer ones take less.
	nodeBytes = 64 << 10
	// rememberedQueues bounds the queues that are known to have run once.
	rememberedQueues = 1 << 10
)

// graphCapacity is the number of nodes that fit in half of the free bytes.
func graphCapacity(free int64) int {
	return int(min(max(free/2/nodeBytes, leastCachedNodes), mostCachedNodes))
}

// graphCache holds a graph for each queue that has lately run more than once.
// Building one costs more than running its commands, so a first run gets none.
type graphCache struct {
	graphs          map[string]*cachedGraph
	capacity, nodes int
	uses            int
	key             []byte
	// seen holds the hashes of the keys of queues that have run.
	seen map[uint64]bool
	seed maphash.Seed
}

func newGraphCache() graphCache {
	return graphCache{graphs: map[string]*cachedGraph{}, seen: map[uint64]bool{}, seed: maphash.MakeSeed()}
}

// recurs notes the present key, and reports whether it was known.
func (c *graphCache) recurs() bool {
	hash := maphash.Bytes(c.seed, c.key)
	known := c.seen[hash]
	if len(c.seen) >= rememberedQueues {
		clear(c.seen)
	}
	c.seen[hash] = true
	return known
}

type cachedGraph struct {
	*driver.Graph
	nodes, lastUse int
}

// launch starts the queue as one graph or, if it has none, command by command.
func (c *graphCache) launch(context *driver.Context, q *queue) error {
	c.key = q.appendKey(c.key[:0])
	g := c.graphs[string(c.key)]
	if g == nil && (q.nodes < leastNodes || !c.recurs()) {
		return q.issue(context)
	}
	for g == nil {
		if q.nodes > c.capacity {
			return q.issue(context)
		}
		if err := c.shrinkTo(c.capacity - q.nodes); err != nil {
			return err
		}
		graph, err := context.Capture(func() error { return q.issue(context) })
		switch {
		case errors.Is(err, driver.ErrOutOfMemory):
			// Less memory is to be had than seemed free when the backend opened.
			c.capacity = c.nodes
		case errors.Is(err, driver.ErrCaptureSpoilt):
			return q.issue(context)
		case err != nil:
			return err
		default:
			g = &cachedGraph{Graph: graph, nodes: q.nodes}
			c.graphs[string(c.key)] = g
			c.nodes += g.nodes
		}
	}
	c.uses++
	g.lastUse = c.uses
	return g.Launch()
}

func (c *graphCache) shrinkTo(nodes int) (err error) {
	for err == nil && c.nodes > nodes {
		err = c.dropOldest()
	}
	return err
}

func (c *graphCache) dropOldest() error {
	var oldest *cachedGraph
	var oldestKey string
	for key, g := range c.graphs {
		if oldest == nil || g.lastUse < oldest.lastUse {
			oldest, oldestKey = g, key
		}
	}
	delete(c.graphs, oldestKey)
	c.nodes -= oldest.nodes
	return oldest.Destroy()
}
