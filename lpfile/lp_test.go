package lpfile_test

import "testing"

const (
	lpStart = "min|2 x|st|r: x >= 1|" // four lines
	lpModel = "min 2x; r: 1x in [1,+Inf]"
)

var lpReadings = []reading{
	{"keywords share lines", "MAXIMISE z : 2 x - y + 3|such that r: x + y < 4|End", "max 2x -1y +3; r: 1x 1y in [-Inf,4]", ""},
	{"no spaces", "min|2x+3.5e-1y-e1|s.t.|r:x-2E2y=>-1e1|end", "min 2x 0.35y -1e1; r: 1x -200y in [-10,+Inf]", ""},
	{"a token a line", "min|z:|+2|x|st|r:|x|>=|1|end", lpModel, ""},
	{"comments", `\ a|min \ b|2 x \ c||st\ d|r: x >= 1 \ e|end`, lpModel, ""},
	{"colour codes", "\x1b[1;34mmin\x1b(B\x1b[m|2 x|st|r: \x1b[01;31m\x1b[Kx\x1b[m\x1b[K >= 1|end", lpModel, "line 1 has a terminal's colour codes"},
	{"signs and stars", "min|- -2 * x|st|r: +x >= + 1|end", lpModel, ""},
	{"unnamed rows", "min|st|x >= 1|-x + y = 2|end", "min; R0: 1x in [1,+Inf]; R1: -1x 1y in [2,2]", ""},
	{"empty rows", "min|st|a: >= -1|- x <= 3|b: 0 x = 0|c: 2 <= 5|end", "min; a: in [-1,+Inf]; R1: -1x in [-Inf,3]; b: in [0,0]; c: in [-Inf,3]", ""},
	{"ranges", "min|st|a: -2 <= x + 1 <= 5|b: 7 >= x >= 3|c: 2 <= 3 x|end", "min; a: 1x in [-3,4]; b: 1x in [3,7]; c: 3x in [2,+Inf]", ""},
	{"infinite sides", "min|st|a: x <= +inf|b: x >= -1e20|end", "min; a: 1x in [-Inf,+Inf]; b: 1x in [-Inf,+Inf]", ""},
	{"odd names", "min|x[a-b,1] + y(-1) + q.r#{}|st|10: x[a-b,1]>=1|max-t: y(-1) <= 2|end",
		"min 1x[a-b,1] 1y(-1) 1q.r#{}; 10: 1x[a-b,1] in [1,+Inf]; max-t: 1y(-1) in [-Inf,2]", ""},
	{"Gurobi's names", `\ LP format - for model browsing.|min|2 a-b + 1st|st|end`, "min 2a-b 11st", ""},
	{"keywords as names", "min| end + st + bin|st| st + max >= 1| bounds: bin <= 2|bounds| end <= 4|bin| bin|end",
		"min 1end 1st 1bin; R0: 1st 1max in [1,+Inf]; bounds: 1bin in [-Inf,2]; end in [0,4]; bin in [0,1]", "1 integer column"},
	{"bounds", lpStart + "bounds|a FREE|b = 2|3 >= c|9 >= d >= -INFINITY|f >= -1|f <= 1e30|end",
		lpModel + "; a in [-Inf,+Inf]; b in [2,2]; c in [0,3]; d in [-Inf,9]; f in [-1,+Inf]", ""},
	{"negative upper", lpStart + "bounds|x <= -1|end", lpModel + "; x in [0,-1]", "negative upper bound"},
	{"integers", lpStart + "bounds|b >= 1|generals|x|binaries|a b|semi|end", lpModel + "; b in [1,1]; a in [0,1]", "3 integer columns"},
	{"repeats", "min|st|r: y + x + 2 y >= 1|end", "min; r: 3y 1x in [1,+Inf]", `"y" appears more than once`},
	{"lazy rows and cuts", lpStart + "lazy constraints|s: x <= 3|user cuts|c: x <= 2|end", lpModel + "; s: 1x in [-Inf,3]", `cut "c" is dropped`},
	{"edited upper side", lpStart + `\ pdlp: the upper bound of the row above|s: 2 x <= 3|end`, lpModel + "; s: 2x in [-Inf,3]", ""},
	{"edited constant", `\ pdlp: the last column stands for the objective's constant|` + lpStart + "bounds|x = 1|end", lpModel + "; x in [1,1]", ""},

	{"no end", lpStart, "m.lp:4: expected End, and the file ends", ""},
	{"cut in a row", lpStart + "s: x +", "m.lp:5: expected the name of a column, and the file ends", ""},
	{"no sense", "st|x >= 1|end", "m.lp:1: expected Minimize or Maximize", ""},
	{"lp_solve", "max: 2x;|", "m.lp:1: a colon after \"max\" belongs to lp_solve", ""},
	{"no operator", lpStart + "s: x y >= 1|end", `m.lp:5: expected +, -, <=, >= or =, found "y"`, ""},
	{"no right side", lpStart + "s: x >=|t: x <= 1|end", `m.lp:6: expected a number, found "t" (after line 5)`, ""},
	{"column on the right", lpStart + "s: x >= 2 y|+ x >= 1|end", "m.lp:5: expected the end of the line", ""},
	{"digits as a name", "min|2 100|end", `m.lp:2: "100" follows another number`, ""},
	{"decimal comma", lpStart + "s: 2,5 x >= 1|end", `m.lp:5: "2,5" is not a number: write a decimal point`, ""},
	{"typographic minus", lpStart + "s: −x >= 1|end", `m.lp:5: "−x" starts with a typographic symbol`, ""},
	{"NaN", lpStart + "s: x + NaN >= 1|end", `m.lp:5: "NaN" is not a number`, ""},
	{"infinite entry", lpStart + "s: inf x >= 1|end", "m.lp:5: a coefficient is infinite", ""},
	{"mixed range", lpStart + "s: 1 <= x >= 2|end", "m.lp:5: the two comparisons", ""},
	{"impossible row", lpStart + "s: x >= inf|end", `m.lp:5: row "s" gets the impossible bounds`, ""},
	{"impossible column", lpStart + "bounds|x <= -inf|end", `m.lp:6: column "x" gets the impossible bounds`, ""},
	{"quadratic objective", "min|x + [ x ^ 2 ] / 2|end", "m.lp:2: the model has quadratic terms", ""},
	{"product", lpStart + "s: x * y <= 1|end", "m.lp:5: the model has quadratic terms", ""},
	{"indicator", lpStart + "s: b = 1 -> x <= 1|end", "m.lp:5: the model has indicator", ""},
	{"SOS", lpStart + "sos|s: S1:: x:1|end", "m.lp:6: the model has special ordered sets", ""},
	{"semi-continuous", lpStart + "semi-continuous|x|end", "m.lp:6: the model has semi-continuous", ""},
	{"general constraints", lpStart + "General Constraints|g: y = ABS ( x )|end", "m.lp:6: the model has general", ""},
	{"several objectives", "Minimize multi-objectives|a: x|end", "m.lp:1: the model has several objectives", ""},
}

func TestLP(t *testing.T) { checkReadings(t, "m.lp", lpReadings) }
