package lpfile_test

import (
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/lp"
	"github.com/pdlp/pdlp/lpfile"
)

var bakeryBasis = &lp.Basis{
	Columns: []lp.BasisStatus{lp.Basic, lp.AtUpper, lp.Basic, lp.AtLower},
	Rows:    []lp.BasisStatus{lp.AtUpper, lp.Basic, lp.AtLower},
}

func TestBasisSamplesAreWhatWeReadAndWrite(t *testing.T) {
	p, folder, solution := load(t, sample("bakery.mps")), t.TempDir(), bakerySolution
	solution.Basis = bakeryBasis
	for name, write := range map[string]func(string) error{
		"bakery.bas":         func(path string) error { return lpfile.WriteBasis(path, p, bakeryBasis) },
		"bakery-vertex.json": func(path string) error { return lpfile.WriteSolution(path, p, &solution) },
	} {
		path := filepath.Join(folder, name)
		if err := write(path); err != nil || contents(t, path) != contents(t, sample(name)) {
			t.Errorf("%s: wrote %s, %v", name, contents(t, path), err)
		}
		s, warnings, err := lpfile.ReadSolution(t.Context(), sample(name), p)
		if err != nil || len(warnings) > 0 || !reflect.DeepEqual(s.Basis, bakeryBasis) {
			t.Errorf("%s: got %+v, %q, %v", name, s, warnings, err)
		}
	}
}

func TestBasisReadings(t *testing.T) {
	const right = "&{[basic upper basic lower] [upper basic lower]}"
	const slacks = "&{[lower lower free lower] [basic basic basic]}"
	p := load(t, sample("bakery.mps"))
	for _, r := range []reading{
		{"loose", "* note|name|xu\tbread flour 3.5||UL cake _dummy_ 3|XL stock balance|LL delivery|endata|* end", right, ""},
		{"no NAME", " XU bread flour| UL cake| XL stock balance|ENDATA", right, ""},
		{"the bound that exists", "NAME| XL bread flour| UL cake| XL stock balance|ENDATA", right, ""},
		{"slacks", "NAME|ENDATA", slacks, ""},
		{"a row has gone", "NAME| XU bread sugar|ENDATA", slacks, `no row "sugar"`},
		{"HiGHS", contents(t, sample("highs.bas")), "&{[basic upper basic lower] [upper basic lower]}", ""},
		{"HiGHS 1", "HiGHS v1|Valid|# Columns 4|1 2 1 0|# Rows 3|2 1 0", right, ""},
		{"HiGHS, other size", "HiGHS v1|Valid|# Columns 3|1 2 1", "m.bas:4: the basis has 3 columns, and the model has 4", ""},
		{"HiGHS, none", "HiGHS_basis_file v2|None", "m.bas:2: the file holds no basis", ""},
		{"cut short", "NAME| XU bread flour", "m.bas:2: there is no ENDATA", ""},
		{"twice", "NAME| XU bread flour| XL cake flour|ENDATA", `m.bas:3: row "flour" has a status already`, ""},
		{"no row", "NAME| XU bread|ENDATA", "m.bas:2: expected a column and a row", ""},
		{"a model", "NAME|ROWS| N profit", `m.bas:2: expected XL, XU, UL, LL or BS, found "ROWS"`, ""},
		{"too many", "NAME| BS bread|ENDATA", "m.bas: basis has 4 basic entries, want 3", ""},
		{"another model", "NAME| XU a b|ENDATA", "m.bas: no name in the file is in the model", ""},
		{"after the end", "NAME|ENDATA| UL cake", `m.bas:3: "UL cake" follows ENDATA`, ""},
		{"JSON by name", `{"row_status": ["lower", "Basic", "upper"], "row_names": ["balance", "oven", "flour"],
			"column_status": ["basic", "upper", "basic", null]}`, right, ""},
		{"JSON, bad word", `{"column_status": ["nonbasic"]}`, `m.bas:1: "nonbasic" is not basic, lower, upper or free`, ""},
		{"JSON, unsuited", `{"x": [1, 1, 1, 1], "column_status": ["basic", "basic", "basic", "basic"], "row_status": [null, null, null]}`,
			"<nil>", "the basis is ignored"},
	} {
		t.Run(r.name, func(t *testing.T) {
			s, warnings, err := lpfile.ReadSolution(t.Context(), saved(t, "m.bas", strings.ReplaceAll(r.text, "|", "\n")), p)
			if strings.HasPrefix(r.want, "m.bas") {
				checkError(t, err, r.want)
			} else if err != nil || fmt.Sprint(s.Basis) != r.want {
				t.Fatalf("got %+v, %v, want %s", s, err, r.want)
			}
			checkWarning(t, warnings, r.warning)
		})
	}
}

func TestABasisSurvivesAnyNames(t *testing.T) {
	p := load(t, sample("bakery.mps"))
	for _, names := range [][]string{
		nil, {"a b", "a", "b", "a  b", "b a", "a", "b"}, {"a long name", "a_long_name", "*", "x\ny", "NAME", "ENDATA", "a b"},
		{"same", "same", "same", "", "same", "same", ""}, {"a", "a b", "a b c", "d", "b", "c", "b c"},
	} {
		if p.ColNames, p.RowNames = nil, nil; names != nil {
			p.ColNames, p.RowNames = names[:4], names[4:]
		}
		path := filepath.Join(t.TempDir(), "b.bas.gz")
		if err := lpfile.WriteBasis(path, p, bakeryBasis); err != nil {
			t.Fatal(err)
		}
		s, warnings, err := lpfile.ReadSolution(t.Context(), path, p)
		if err != nil || len(warnings) > 0 || !reflect.DeepEqual(s.Basis, bakeryBasis) {
			t.Errorf("%q: got %+v, %q, %v", names, s, warnings, err)
		}
	}
}

func TestWriteRanging(t *testing.T) {
	p, path, inf := load(t, sample("bakery.mps")), filepath.Join(t.TempDir(), "r.csv"), math.Inf(1)
	p.ColNames[1] = "=a,b"
	r := &lp.Ranging{Cost: make([]lp.Range, 4), RowLower: make([]lp.Range, 3), RowUpper: make([]lp.Range, 3)}
	r.Cost[1], r.RowUpper[0], r.RowLower[1] = lp.Range{From: 2.5, To: inf}, lp.Range{From: 3, To: inf}, lp.Range{From: -inf, To: 9.5}
	const want = `field,name,value,from,to
cost,bread,5,0,0
cost,"'=a,b",4,2.5,inf
cost,stock,-1,0,0
cost,delivery,-1,0,0
row_upper,flour,10,3,inf
row_lower,oven,1,-inf,9.5
rhs,balance,0,0,0
`
	if err := lpfile.WriteRanging(path, p, r); err != nil || contents(t, path) != want {
		t.Errorf("wrote %s, %v", contents(t, path), err)
	}
	checkError(t, lpfile.WriteRanging(path, p, &lp.Ranging{}), "not those of the problem")
	checkError(t, lpfile.WriteBasis(path, p, &lp.Basis{}), "basis has 0 columns")
}
