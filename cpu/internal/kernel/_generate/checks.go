package main

import "github.com/mmcloughlin/avo/build"

// The positions of the violations' sums, as in package kernel.
const finitePriced, activePriced, finiteLargest, activeLargest = 0, 1, 2, 3

// measure puts the end of a step in C and its move in D, and sums move²/m.
func (l *loop) measure(from, next vec) {
	move := l.sub(next, from)
	l.put("C", next)
	l.put("D", move)
	l.accumulate(0, l.square(move))
}

// weighedMove returns |A − B|C.
func (l *loop) weighedMove() vec { return l.mul(l.abs(l.sub(l.get("A"), l.at("B"))), l.at("C")) }

// addViolation takes the violation's ratio to the size ready-made, so that two can share it.
func (l *loop) addViolation(priced, largest int, violation, size, ratio vec) {
	l.accumulate(priced, l.mul(violation, l.abs(l.get("A"))))
	old := l.set.register()
	build.VMOVUPD(l.sum(largest), old)
	build.VMOVUPD(l.choose(l.compare(violation, greater, l.mul(old, size)), ratio, old), l.sum(largest))
}

func checks(set isa) {
	overGroups(set, "measuredColumns", uses(columnModel, "Dst", "A", "B", "C", "D"), func(l *loop) { l.measure(l.halpernColumns()) })
	overGroups(set, "measuredRows", uses(rowModel, "Dst", "A", "B", "C", "D"), func(l *loop) { l.measure(l.halpernRows()) })
	overGroups(set, "moves", uses(nil, "A", "B", "C"), func(l *loop) {
		l.accumulate(0, l.weighedMove())
		l.accumulate(1, l.mul(l.abs(l.get("A")), l.at("C")))
	})
	overGroups(set, "blend", uses(nil, "Dst", "A", "B", "C", "D"), func(l *loop) {
		l.put("Dst", l.add(l.mul(l.get("Alpha"), l.at("D")), l.mul(l.weighedMove(), l.at("Beta"))))
	})
	overGroups(set, "room", uses(nil, "Dst", "A", "Lower", "Upper"), func(l *loop) {
		a := l.get("A")
		size, inside := l.abs(a), l.min(l.sub(a, l.at("Lower")), l.sub(l.get("Upper"), a))
		l.put("Dst", l.add(l.min(inside, size), l.mul(size, l.at("Alpha"))))
	})
	overGroups(set, "violationColumns", uses(nil, "A", "B", "C", "Cost", "Lower", "Upper"), func(l *loop) {
		gradient := l.gradient()
		bound := l.choose(l.compare(gradient, greater, set.zero()), l.get("Lower"), l.get("Upper"))
		violation, size := l.abs(gradient), l.add(l.add(l.abs(l.get("Cost")), l.at("Alpha")), l.min(l.get("Beta"), l.get("C")))
		ratio := l.div(violation, size)
		inactive, infinite := l.compare(bound, notEqual, l.at("A")), l.isInf(bound)
		l.addViolation(activePriced, activeLargest, l.when(inactive, violation), size, l.when(inactive, ratio))
		l.addViolation(finitePriced, finiteLargest, l.when(infinite, violation), size, l.when(infinite, ratio))
	})
	overGroups(set, "violationRows", uses(nil, "A", "B", "C", "Lower", "Upper"), func(l *loop) {
		ax, size := l.get("B"), l.add(l.get("Alpha"), l.min(l.get("Beta"), l.get("C")))
		violation := l.max(set.zero(), l.max(l.sub(l.get("Lower"), ax), l.sub(ax, l.at("Upper"))))
		l.addViolation(finitePriced, finiteLargest, violation, size, l.div(violation, size))
	})
}
