package main

import "github.com/mmcloughlin/avo/build"

// The positions of the rays' sums, as in package kernel.
const ownObjective, reducedObjective, otherViolation = 0, 2, 4

// bySign returns one operand where v is positive, another where it is negative,
// and elsewhere 0.
func (l *loop) bySign(v vec, ifPositive, ifNegative string) vec {
	positive, negative := l.sign(v)
	return l.choose(positive, l.get(ifPositive), l.when(negative, l.get(ifNegative)))
}

// calledOn returns the bound that a multiplier's sign calls on.
func (l *loop) calledOn(multiplier vec) vec { return l.bySign(multiplier, "Lower", "Upper") }

func (l *loop) blocked(change vec) vec {
	return l.when(l.or(l.sign(change)), l.unless(l.isInf(l.bySign(change, "Upper", "Lower")), change))
}

func (l *loop) addTerm(at int, term vec) {
	l.accumulate(at, term)
	l.accumulate(at+1, l.abs(term))
}

func (l *loop) noteViolation(v vec) {
	build.VMOVUPD(l.apply(build.VMAXPD, l.abs(v), l.sum(otherViolation)), l.sum(otherViolation))
}

func rays(set isa) {
	overGroups(set, "coneColumns", uses(nil, "Dst", "A", "Lower", "Upper"), func(l *loop) {
		a := l.get("A")
		l.put("Dst", l.sub(a, l.blocked(a)))
	})
	overGroups(set, "coneRows", uses(nil, "Dst", "A", "Lower", "Upper"), func(l *loop) {
		a := l.get("A")
		l.put("Dst", l.unless(l.isInf(l.calledOn(a)), a))
	})
	overGroups(set, "rayColumns", uses(nil, "A", "B", "Cost", "Lower", "Upper"), func(l *loop) {
		l.addTerm(ownObjective, l.mul(l.sub(set.zero(), l.at("Cost")), l.at("A")))
		reduced := l.sub(set.zero(), l.at("B"))
		bound := l.calledOn(reduced)
		unpriced := l.isInf(bound)
		l.noteViolation(l.when(unpriced, reduced))
		l.addTerm(reducedObjective, l.unless(unpriced, l.mul(reduced, bound)))
	})
	overGroups(set, "rayRows", uses(nil, "A", "B", "Lower", "Upper"), func(l *loop) {
		y := l.get("A")
		l.addTerm(ownObjective, l.mul(y, l.calledOn(y)))
		l.noteViolation(l.blocked(l.get("B")))
	})
}
