package comm

// roundItems bounds the items that a rank sends in one round of Route.
const roundItems = 1 << 16

// Route delivers each item that produce puts to the rank that it names. It works
// in rounds, so that few items are under way at any time. Items from one rank
// arrive in their order. T holds no pointers, and deliver keeps no slice.
func Route[T any](g *Group, produce func(put func(peer int, item T)), deliver func(from int, items []T)) {
	r := router[T]{Group: g, deliver: deliver, out: make([][]T, g.Size), in: make([][]T, g.Size)}
	produce(func(peer int, item T) {
		r.out[peer] = append(r.out[peer], item)
		if r.waiting++; r.waiting == roundItems {
			r.round(true)
		}
	})
	for r.round(false) {
	}
}

type router[T any] struct {
	*Group
	deliver func(int, []T)
	out, in [][]T
	waiting int
}

// round sends the waiting items, and reports whether any rank has more to come.
func (r *router[T]) round(more bool) (anyMore bool) {
	type header struct {
		count int
		more  bool
	}
	mine, theirs := make([]header, r.Size), make([]header, r.Size)
	send, receive := make([]Message, r.Size), make([]Message, r.Size)
	for peer, items := range r.out {
		mine[peer] = header{len(items), more}
		send[peer], receive[peer] = Of(peer, mine[peer:peer+1]), Of(peer, theirs[peer:peer+1])
	}
	r.Exchange(send, receive)
	for peer, h := range theirs {
		if cap(r.in[peer]) < h.count {
			r.in[peer] = make([]T, h.count)
		}
		r.in[peer] = r.in[peer][:h.count]
		send[peer], receive[peer] = Of(peer, r.out[peer]), Of(peer, r.in[peer])
		r.out[peer], anyMore = r.out[peer][:0], anyMore || h.more
	}
	r.waiting = 0
	if r.Exchange(send, receive); r.err != nil {
		return false
	}
	for peer, items := range r.in {
		r.deliver(peer, items)
	}
	return anyMore
}
