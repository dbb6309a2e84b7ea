package scenario

import (
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

func base(t testing.TB) *lp.Problem {
	var b lp.Builder
	for _, name := range []string{"bread", "cake", "stock", "x[1,2]", "twin", "twin"} {
		b.AddColumn(name, 1, 0, 9)
	}
	b.AddRow("flour", math.Inf(-1), 10)
	b.AddRow("oven", 1, math.Inf(1))
	b.AddRow("balance", 0, 0)
	b.AddRow("band", 1, 2)
	p, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func parse(t testing.TB, text string) ([]pdlp.Scenario, error) {
	return read(textfile.NewText(strings.NewReader(text)), base(t))
}

type values = map[int]float64

func TestSample(t *testing.T) {
	got, _, err := ReadFile(t.Context(), filepath.Join("..", "..", "..", "testdata", "formats", "bakery.csv"), base(t))
	want := []pdlp.Scenario{
		{Name: "dear cake", Cost: values{1: 4.75}, ColUpper: values{1: 2}},
		{Name: "more flour", RowUpper: values{0: 1250.5}, ColLower: values{2: -1.5}},
		{Name: "crème", RowLower: values{1: 0.25, 2: 1}, RowUpper: values{1: 12, 2: 1}},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

const header = "scenario,field,name,value\n"

var layouts = map[string]string{
	"plain":      header + "é,cost,\"x[1,2]\",1.5\nb,rhs,oven,2\né,row_upper,band,inf",
	"semicolons": "\ufeffsep=;\r\nScenario;Field;Name;Value\r\né;Cost;x[1,2];1,5\r\n;;;\r\nb;RHS;oven;2\r\né;Row upper;band;1E+30\r\n",
	"title":      "Prices, \"draft\n\n,SCENARIO , FIELD, NAME, VALUE,,\n,\xe9, cost, \"x[1,2]\", \"1,5\",,\n# b\n,b,rhs,oven,2\n,\xe9,row-upper,band,inf\n",
	"tabs":       "value\tnote\tname\tfield\tscenario\r1.5\t\tx[1,2]\tcost\té\r2\t\"two\rlines\"\toven\trhs\tb\r∞\t\tband\trow_upper\té\r",
	"joined":     header + "é,cost,\"x[1,2]\",1.5\nb,rhs,oven,2\n" + header + "é,row_upper,band,inf\nb,row_lower,oven,2",
}

func TestLayouts(t *testing.T) {
	want := []pdlp.Scenario{{Name: "é", Cost: values{3: 1.5}, RowUpper: values{3: math.Inf(1)}}, {Name: "b", RowLower: values{1: 2}}}
	for name, text := range layouts {
		if got, err := parse(t, text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestNumbers(t *testing.T) {
	for _, c := range []struct{ separator, cell, other, want string }{
		{",", "1.234", "1", "1.234"},
		{";", "1,234", "1", "1.234"},
		{";", "1.234", "0.5", "1.234"},
		{";", "1.234", "0,5", "1234"},
		{",", "1,234", "0.5", "1234"},
		{",", "1,234", "0,5", "1.234"},
		{",", "1,234,567.5", "1", "1.2345675e+06"},
		{";", "−1.234,5 €", "1", "-1234.5"},
		{";", "1\u00a0234,5", "1", "1234.5"},
		{";", "1’234.5", "1", "1234.5"},
		{",", "($1,234.50)", "1", "-1234.5"},
		{";", "1,5E-03", "1", "0.0015"},
		{";", "1.234", "1", "could be 1.234 or 1234"},
		{",", "1,234", "1", "could be 1234 or 1.234"},
		{"\t", "1,234", "1", "could be 1234 or 1.234"},
		{",", "5%", "1", "not a number"},
		{",", "1,23,4", "1", "not a number"},
		{",", "#DIV/0!", "1", "not a number"},
		{",", "NaN", "1", "not a number"},
	} {
		layout := strings.ReplaceAll(header+"a,cost,bread,\"%s\"\na,cost,cake,\"%s\"\n", ",", c.separator)
		got, err := parse(t, fmt.Sprintf(layout, c.cell, c.other))
		if err == nil && fmt.Sprint(got[0].Cost[0]) != c.want || err != nil && (!strings.Contains(c.want, " ") || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"a,cost,bread,1":                            "found no header line",
		header:                                      "the file has a header but no scenarios",
		"scenario,field,name,value,value\n":         `line 1: the header has two columns named "value"`,
		"title\n" + header + "\na,cost,pie,1":       `line 4: the model has no column "pie"`,
		header + "a,cost,Bread,1":                   `line 2: the model has no column "Bread"; it has "bread"`,
		header + "a,lower,oven,1":                   `line 2: "oven" is a row`,
		header + "a,cost,twin,1":                    `line 2: the model has several columns named "twin"`,
		header + "a,price,bread,1":                  `line 2: the field "price" is not cost`,
		header + "a,cost,bread,1,5":                 "line 2: the line has 5 cells and the header 4",
		header + "a,cost,bread":                     "line 2: the value is missing",
		header + ",cost,bread,1":                    "line 2: the scenario is missing",
		header + "a,cost,\"bread,1\n\n":             "line 2: extraneous or missing",
		header + "a,rhs,band,1":                     `line 2: row "band" has the bounds [1, 2]`,
		header + "a,cost,bread,inf":                 `line 2: the cost of "bread" cannot be infinite`,
		header + "a,rhs,balance,1e20":               "line 2: no point can meet a bound of +Inf",
		header + "a,rhs,oven,1\na,row_lower,oven,2": `line 3: scenario "a" has already set`,
	} {
		if _, err := parse(t, text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range layouts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		list, err := parse(t, text)
		if err != nil && strings.ContainsAny(err.Error(), "\n\x1b") {
			t.Errorf("the message %q is not one plain line", err)
		}
		for _, s := range list {
			if _, err := s.Apply(base(t)); err != nil {
				t.Error(err)
			}
		}
	})
}
