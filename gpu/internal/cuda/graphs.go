//go:build cuda

package cuda

import (
	"errors"

	"github.com/pdlp/pdlp/gpu/internal/driver"
)

const (
	// cachedNodes bounds the launches and copies in all cached graphs.
	cachedNodes = 1 << 15
	// nodeBytes is the device memory that a graph takes for each of them, with a
	// driver older than CUDA 12.4. Newer ones take less.
	nodeBytes = 64 << 10
)

// graphCapacity is the number of nodes that fit in half of the reserve and the
// spare bytes beyond it.
func graphCapacity(spare int64) int { return int(min(cachedNodes, (reservedBytes/2+spare)/nodeBytes)) }

// graphCache holds a graph for each queue that ran lately.
type graphCache struct {
	graphs          map[string]*cachedGraph
	capacity, nodes int
	uses            int
	key             []byte
}

type cachedGraph struct {
	*driver.Graph
	nodes, lastUse int
}

// launch starts the queue as one graph or, if none can be made, command by command.
func (c *graphCache) launch(context *driver.Context, q *queue) error {
	c.key = q.appendKey(c.key[:0])
	g := c.graphs[string(c.key)]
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
			// Others have taken memory since the backend opened.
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
