package lpfile_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

const (
	mpsRows  = "ROWS| N z| G r|"
	mpsStart = mpsRows + "COLUMNS| x z 2 r 1|" // five lines
	mpsModel = "min 2x; r: 1x in [0,+Inf]"
	mpsMax   = "max 2x; r: 1x in [0,+Inf]"
)

var mpsReadings = []reading{
	{"sense before name", "OBJSENSE MAXIMIZE|NAME a|" + mpsStart + "ENDATA", mpsMax, ""},
	{"sense not indented", "NAME a|OBJSENSE|max|" + mpsStart + "ENDATA", mpsMax, ""},
	{"sense beats comment", "*SENSE:Maximize|OBJSENSE| MIN|" + mpsStart + "ENDATA", mpsModel, ""},
	{"objective by name", "OBJNAME| w|ROWS| N z| N w|COLUMNS| x z 2 w 3|RHS| z 9 w 1|ENDATA", "min 3x -1", `"z" is neither`},
	{"constant when maximising", "OBJSENSE MAX|" + mpsStart + "RHS| b z 3|ENDATA", "max 2x -3; r: 1x in [0,+Inf]", ""},
	{"constant from GLPK", "* Format:     Free MPS|" + mpsStart + "RHS| b z 3|ENDATA", "min 2x -3; r: 1x in [0,+Inf]", "opposite sign"},
	{"no objective", "ROWS| E r|COLUMNS| x r 1|ENDATA", "min; r: 1x in [0,0]", ""},
	{"nothing", "NAME|ENDATA", "min", ""},
	{"lower case, tabs, Fortran", "rows|\tn\tz|\tg\tr|columns|\tx\tz\t.2D+1\tr\t1d0|bounds|\tup\tb\tx\t+4.|endata", mpsModel + "; x in [0,4]", ""},
	{"nothing indented", "ROWS|N z|G r|COLUMNS|x z 2 r 1|RHS|RHS r 5|ENDATA", "min 2x; r: 1x in [5,+Inf]", ""},
	{"all indented", "  NAME a|  ROWS|   N z|   G r|  * note|  COLUMNS|   x z 2 r 1|  ENDATA", mpsModel, ""},
	{"keywords as names", "ROWS| N RHS| G ROWS|COLUMNS| BOUNDS RHS 2 ROWS 1|RHS| ROWS 5|ENDATA", "min 2BOUNDS; ROWS: 1BOUNDS in [5,+Inf]", ""},
	{"dollar comments", "ROWS| N z $ cost| G r|COLUMNS| x z 2 $ a b c d e f| x r 1|ENDATA", mpsModel, ""},
	{"dollar names", "ROWS| N z| G $r|COLUMNS| $x z 2 $r 1|ENDATA", "min 2$x; $r: 1$x in [0,+Inf]", ""},
	{"column comes back", mpsRows + " G s|COLUMNS| x r 1| y r 2 s 3| x s 4|ENDATA", "min; r: 1x 2y in [0,+Inf]; s: 4x 3y in [0,+Inf]", ""},
	{"repeated entry", mpsStart + " y r 1| x r 2|ENDATA", "min 2x; r: 3x 1y in [0,+Inf]", `"x" appears more than once in row "r"`},
	{"entries cancel", mpsStart + " x r -1|ENDATA", "min 2x; r: in [0,+Inf]", "summed"},
	{"repeated cost", mpsStart + " x z 1|ENDATA", "min 3x; r: 1x in [0,+Inf]", `in row "z"`},
	{"repeated right side", mpsStart + "RHS| r 1 r 2|ENDATA", "min 2x; r: 1x in [3,+Inf]", "more than once in RHS"},
	{"second set", mpsStart + "RHS| a r 1| b r 2|ENDATA", "min 2x; r: 1x in [1,+Inf]", "line 8 is ignored"},
	{"ranges first", mpsStart + "RANGES| r 2|RHS| r 1|ENDATA", "min 2x; r: 1x in [1,3]", ""},
	{"infinite after range", mpsStart + "RHS| r 6e19|RANGES| r 6e19|ENDATA", "min 2x; r: 1x in [6e+19,+Inf]", ""},
	{"infinite range", mpsStart + "RHS| r -1e19|RANGES| r 1e20|ENDATA", "min 2x; r: 1x in [-1e+19,+Inf]", ""},
	{"free row", mpsStart + "RHS| r -1e30|ENDATA", "min 2x; r: 1x in [-Inf,+Inf]", ""},
	{"lower after negative upper", mpsStart + "BOUNDS| UP b x -2| LO b x -5|ENDATA", mpsModel + "; x in [-5,-2]", ""},
	{"zero lower stays", mpsStart + "BOUNDS| LO b x 0| UP b x -2|ENDATA", mpsModel + "; x in [0,-2]", ""},
	{"zero upper", mpsStart + "BOUNDS| UP x 0|ENDATA", mpsModel + "; x in [0,0]", ""},
	{"MI keeps upper", mpsStart + "BOUNDS| UP x 4| MI x|ENDATA", mpsModel + "; x in [-Inf,4]", ""},
	{"idle values", mpsStart + " y z 0|BOUNDS| FR b x 0| MI y 0| PL b y|ENDATA", mpsModel + "; x in [-Inf,+Inf]; y in [-Inf,+Inf]", ""},
	{"infinity spelled", mpsStart + "BOUNDS| LO x -Infinity| UP x 1e999|ENDATA", mpsModel + "; x in [-Inf,+Inf]", ""},
	{"integer bounds", mpsStart + " y z 0|BOUNDS| BV b x| LI b y 2| UI b y 7|ENDATA", mpsModel + "; x in [0,1]; y in [2,7]", "2 integer columns"},
	{"marked with a lower bound", mpsRows + "COLUMNS| m 'MARKER' 'INTORG'| x z 2 r 1|BOUNDS| LO x 3|ENDATA", mpsModel + "; x in [3,+Inf]", "1 integer column"},
	{"lazy rows", mpsRows + "LAZYCONS| L s|USERCUTS| L c|COLUMNS| x s 1 c 1|ENDATA", "min; r: in [0,+Inf]; s: 1x in [-Inf,0]", `"c" is neither`},
	{"empty SOS", mpsStart + "SOS|ENDATA", mpsModel, ""},
	{"text after the end", mpsStart + "ENDATA|bye", mpsModel, "line 7 follows ENDATA"},
	{"fixed, continued", mpsRows + "COLUMNS|    a b       z                   2.|              r                   1.|BOUNDS| FR           a b|ENDATA",
		"min 2a b; r: 1a b in [0,+Inf]; a b in [-Inf,+Inf]", ""},
	{"fixed, also valid as free", "ROWS| G  r| G  r 1|COLUMNS|    x         r 1                 2.|RHS|              r 1                 3.|ENDATA",
		"min; r: in [0,+Inf]; r 1: 2x in [3,+Inf]", ""},
	{"fixed, in characters", mpsRows + "COLUMNS|    été éééé  z                   2.|ENDATA", "min 2été éééé; r: in [0,+Inf]", ""},
	{"fixed, numbered cards", mpsRows + "COLUMNS|" + fmt.Sprintf("%-72s00000050|", "    x         z                   2.   r                   1.") + "ENDATA", mpsModel, ""},

	{"no end", mpsStart, "m.mps:5: no ENDATA", ""},
	{"cut in a line", mpsStart + " y z", `m.mps:6: expected a name and one or two pairs`, ""},
	{"NaN", mpsStart + " y r NaN|ENDATA", `m.mps:6: "NaN" is not a number`, ""},
	{"decimal comma", mpsStart + "RHS| r 1,5|ENDATA", `m.mps:7: "1,5" is not a number: write a decimal point`, ""},
	{"infinite entry", mpsStart + " y r inf|ENDATA", "m.mps:6: a coefficient is infinite", ""},
	{"unknown row", mpsStart + " y q 1|ENDATA", `m.mps:6: row "q" is not declared`, ""},
	{"column first seen in BOUNDS", mpsStart + "BOUNDS| UP b y 1| LO b y -1|ENDATA", "min 2x; r: 1x in [0,+Inf]; y in [-1,1]", `"y" first appears in BOUNDS`},
	{"bound without a value", mpsStart + "BOUNDS| UP b x|ENDATA", "m.mps:7: expected a type of bound", ""},
	{"unknown bound", mpsStart + "BOUNDS| XX b x 1|ENDATA", `m.mps:7: "XX" is not a type of bound`, ""},
	{"unknown section", mpsStart + "RSH| b r 1|ENDATA", `m.mps:6: "RSH" is not a known section`, ""},
	{"unknown sense", "OBJSENSE| UP|", `m.mps:2: OBJSENSE must be MAX or MIN`, ""},
	{"unknown objective", "OBJNAME r|" + mpsStart + "ENDATA", `m.mps:5: OBJNAME on line 1 gives "r"`, ""},
	{"row type", "ROWS| Q r|", `m.mps:2: row type "Q"`, ""},
	{"row twice", mpsRows + " L z|", `m.mps:4: row "z" is declared twice`, ""},
	{"late rows", mpsStart + "ROWS| L s|", "m.mps:6: ROWS must come before", ""},
	{"impossible row", mpsStart + "RHS| r 1e30|ENDATA", `m.mps:7: row "r" gets the impossible bounds`, ""},
	{"impossible column", mpsStart + "BOUNDS| LO x 1e30|ENDATA", `m.mps:7: column "x" gets the impossible bounds`, ""},
	{"control codes", mpsStart + " y \u009b2J 1|", `m.mps:6: row "\u009b2J"`, ""},
	{"semi-continuous", mpsStart + "BOUNDS| SC b x 4|ENDATA", "m.mps:7: the model has a semi-continuous column", ""},
	{"quadratic row", mpsStart + "QCMATRIX r| x x 1|ENDATA", "m.mps:7: the model has quadratic constraints (QCMATRIX)", ""},
	{"quadratic after the end", mpsStart + "ENDATA|NAME a|QMATRIX| x x 1|ENDATA", "m.mps:9: the model has a quadratic objective", ""},
	{"cone", mpsStart + "CSECTION k 0 QUAD| x|ENDATA", "m.mps:7: the model has conic", ""},
	{"SOS", mpsStart + "SOS| S1 s|ENDATA", "m.mps:7: the model has special ordered sets", ""},
	{"SOS marker", mpsStart + " S2 s 'MARKER' 'SOSORG'|ENDATA", "m.mps:6: the model has special ordered sets", ""},
	{"indicator", mpsStart + "INDICATORS| IF r x 1|ENDATA", "m.mps:7: the model has indicator", ""},
	{"several objectives", "ROWS| N a 2 1 0 0|", "m.mps:2: the model has several objectives", ""},
}

func TestMPS(t *testing.T) { checkReadings(t, "m.mps", mpsReadings) }

// TestMPSInPieces has a column and a run of integers that span many pieces.
func TestMPSInPieces(t *testing.T) {
	const n = 20000
	var rows, long, short strings.Builder
	for i := range n {
		fmt.Fprintf(&rows, " L row_number_%d\n", i)
		fmt.Fprintf(&long, " long row_number_%d %d\n", i, i+1)
		fmt.Fprintf(&short, " x%d z 1 row_number_%d -1\n", i, n-1-i)
	}
	text := "ROWS\n N z\n" + rows.String() + "COLUMNS\n" + long.String() + " m 'MARKER' 'INTORG'\n" + short.String()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, threads := range []int{1, 7} {
		runtime.GOMAXPROCS(threads)
		p, warnings, err := parse(t, "m.mps", text+"ENDATA")
		if err != nil {
			t.Fatal(err)
		}
		checkWarning(t, warnings, "20000 integer columns")
		for i := range n {
			if cols, values := p.A.Row(i); len(cols) != 2 || cols[0] != 0 || int(cols[1]) != n-i || values[0] != float64(i+1) || values[1] != -1 {
				t.Fatalf("row %d has %v in %v", i, values, cols)
			}
		}
		_, _, err = parse(t, "m.mps", text+" y first 1\n"+short.String()+" y second 1\n")
		checkError(t, err, fmt.Sprintf(`m.mps:%d: row "first"`, 3*n+5))
	}
}
