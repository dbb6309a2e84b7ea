package main

import "slices"

var (
	rowModel    = []string{"Lower", "Upper", "Metric"}
	columnModel = []string{"Cost", "Lower", "Upper", "Metric"}
)

func uses(model []string, vectors ...string) []string { return slices.Concat(vectors, model) }

func (l *loop) gradient() vec { return l.sub(l.get("Cost"), l.at("B")) }
func (l *loop) length() vec   { return l.mul(l.get("Alpha"), l.at("Metric")) }

func (l *loop) clamp(v vec) vec { return l.min(l.get("Upper"), l.max(l.get("Lower"), v)) }

func (l *loop) primalStep(x, gradient vec) vec {
	return l.clamp(l.sub(x, l.mul(l.length(), gradient)))
}

func (l *loop) dualStep(y, activity vec) vec {
	length := l.length()
	towards := func(bound string) vec { return l.add(y, l.mul(length, l.sub(l.get(bound), activity))) }
	return l.min(l.max(l.set.zero(), towards("Lower")), towards("Upper"))
}

// square returns move²/m.
func (l *loop) square(move vec) vec { return l.div(l.mul(move, move), l.at("Metric")) }

// addToTotal adds βA to C, and returns A.
func (l *loop) addToTotal() vec {
	z := l.get("A")
	l.put("C", l.add(l.mul(z, l.at("Beta")), l.at("C")))
	return z
}

// halpernColumns and halpernRows advance Dst, and return the two ends of the PDHG step.
func (l *loop) halpernColumns() (x, next vec) {
	anchor := l.get("A")
	x = l.add(anchor, l.mul(l.sub(l.get("Dst"), anchor), l.at("Beta")))
	next = l.primalStep(x, l.gradient())
	l.put("Dst", l.sub(l.add(next, next), x))
	return x, next
}

func (l *loop) halpernRows() (y, next vec) {
	anchor, y := l.get("A"), l.get("Dst")
	next = l.dualStep(y, l.get("B"))
	reflected := l.sub(l.add(next, next), y)
	l.put("Dst", l.add(anchor, l.mul(l.sub(reflected, anchor), l.at("Beta"))))
	return y, next
}

func steps(set isa) {
	overGroups(set, "stepColumns", uses(columnModel, "Dst", "A", "B"), func(l *loop) {
		l.put("Dst", l.primalStep(l.get("A"), l.gradient()))
	})
	overGroups(set, "stepRows", uses(rowModel, "Dst", "A", "B"), func(l *loop) {
		l.put("Dst", l.dualStep(l.get("A"), l.get("B")))
	})
	overGroups(set, "halpernColumns", uses(columnModel, "Dst", "A", "B"), func(l *loop) { l.halpernColumns() })
	overGroups(set, "halpernRows", uses(rowModel, "Dst", "A", "B"), func(l *loop) { l.halpernRows() })
	overGroups(set, "pdhgColumns", uses(columnModel, "Dst", "A", "B", "C"), func(l *loop) {
		x := l.addToTotal()
		trial := l.primalStep(x, l.gradient())
		l.put("Dst", trial)
		l.accumulate(0, l.square(l.sub(trial, x)))
	})
	overGroups(set, "pdhgRows", uses(rowModel, "Dst", "A", "B", "C", "D"), func(l *loop) {
		y, trialAX := l.addToTotal(), l.get("B")
		change := l.sub(trialAX, l.at("D"))
		trial := l.dualStep(y, l.add(trialAX, change))
		l.put("Dst", trial)
		move := l.sub(trial, y)
		l.accumulate(0, l.square(move))
		l.accumulate(1, l.mul(move, change))
	})
}
