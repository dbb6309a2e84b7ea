// Package scenario reads the CSV file that describes a batch: lines of
// scenario, field, name and value, each changing one number of a base model.
package scenario

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/pdlp/pdlp"
	"github.com/pdlp/pdlp/internal/format/assemble"
	"github.com/pdlp/pdlp/internal/format/names"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// ReadFile reads the scenarios of a valid base model, in the order in which the
// file first names them, and returns any warnings.
func ReadFile(ctx context.Context, path string, base *lp.Problem) (list []pdlp.Scenario, warnings []string, err error) {
	err = textfile.ReadFile(ctx, path, func(text *textfile.Text) (err error) {
		list, err = read(text, base)
		warnings = text.Warnings()
		return err
	})
	return list, warnings, err
}

type builder struct {
	base       *lp.Problem
	rows, cols *names.Index
	list       []pdlp.Scenario
	position   map[string]int
}

func read(text *textfile.Text, base *lp.Problem) ([]pdlp.Scenario, error) {
	t, err := readTable(text)
	if err != nil {
		return nil, err
	}
	if len(t.changes) == 0 {
		return nil, errors.New("the file has a header but no scenarios")
	}
	b := builder{
		base: base, position: map[string]int{},
		rows: names.NewIndex(base.A.Rows, base.RowName), cols: names.NewIndex(base.A.Cols, base.ColName),
	}
	style := styleOf(t)
	for _, c := range t.changes {
		v, err := style.parse(c.value)
		if err == nil {
			err = b.apply(c, v)
		}
		if err != nil {
			return nil, textfile.Errorf(c.line, "%w", err)
		}
	}
	return b.list, nil
}

var fieldSpelling = strings.NewReplacer(" ", "_", "-", "_")

func (b *builder) apply(c change, v float64) error {
	k, ok := b.position[c.scenario]
	if !ok {
		k = len(b.list)
		b.list, b.position[c.scenario] = append(b.list, pdlp.Scenario{Name: c.scenario}), k
	}
	s := &b.list[k]
	switch field := fieldSpelling.Replace(strings.ToLower(c.field)); field {
	case "cost", "lower", "upper":
		j, err := b.find(c, false)
		switch {
		case err != nil:
			return err
		case field == "lower":
			return setBound(&s.ColLower, nil, j, c, v)
		case field == "upper":
			return setBound(nil, &s.ColUpper, j, c, v)
		case math.IsInf(v, 0):
			return fmt.Errorf("the cost of %s cannot be infinite", textfile.Quote(c.name))
		}
		return set(&s.Cost, j, c, v)
	case "row_lower", "row_upper", "rhs":
		i, err := b.find(c, true)
		switch {
		case err != nil:
			return err
		case field == "row_lower":
			return setBound(&s.RowLower, nil, i, c, v)
		case field == "row_upper":
			return setBound(nil, &s.RowUpper, i, c, v)
		}
		return b.setRightSide(s, i, c, v)
	}
	return fmt.Errorf("the field %s is not cost, lower, upper, row_lower, row_upper or rhs", textfile.Quote(c.field))
}

// setRightSide changes the one bound that the base row has, or both of an equality.
func (b *builder) setRightSide(s *pdlp.Scenario, i int, c change, v float64) error {
	lower, upper := lp.Bound(b.base.RowLower[i]), lp.Bound(b.base.RowUpper[i])
	switch noLower, noUpper := math.IsInf(lower, 0), math.IsInf(upper, 0); {
	case lower == upper:
		return setBound(&s.RowLower, &s.RowUpper, i, c, v)
	case noLower == noUpper:
		return fmt.Errorf("row %s has the bounds [%v, %v], so rhs could mean either: use row_lower or row_upper",
			textfile.Quote(c.name), lower, upper)
	case noUpper:
		return setBound(&s.RowLower, nil, i, c, v)
	}
	return setBound(nil, &s.RowUpper, i, c, v)
}

// setBound sets the sides that are not nil.
func setBound(lower, upper *map[int]float64, i int, c change, v float64) error {
	v = lp.Bound(v)
	if lower != nil && !assemble.PossibleBounds(v, 0) || upper != nil && !assemble.PossibleBounds(0, v) {
		return fmt.Errorf("no point can meet a bound of %v as %s of %s", v, textfile.Quote(c.field), textfile.Quote(c.name))
	}
	for _, side := range []*map[int]float64{lower, upper} {
		if side != nil {
			if err := set(side, i, c, v); err != nil {
				return err
			}
		}
	}
	return nil
}

func set(values *map[int]float64, i int, c change, v float64) error {
	if earlier, ok := (*values)[i]; ok && earlier != v {
		return fmt.Errorf("scenario %s has already set %s of %s, to %v",
			textfile.Quote(c.scenario), textfile.Quote(c.field), textfile.Quote(c.name), earlier)
	}
	if *values == nil {
		*values = map[int]float64{}
	}
	(*values)[i] = v
	return nil
}

func (b *builder) find(c change, isRow bool) (int, error) {
	what, other, index, otherIndex, count, name := "column", "row", b.cols, b.rows, b.base.A.Cols, b.base.ColName
	if isRow {
		what, other, index, otherIndex, count, name = other, what, otherIndex, index, b.base.A.Rows, b.base.RowName
	}
	quoted := textfile.Quote(c.name)
	switch i := index.Find([]byte(c.name)); {
	case i >= 0:
		return i, nil
	case i == names.Ambiguous:
		return 0, fmt.Errorf("the model has several %ss named %s", what, quoted)
	case otherIndex.Find([]byte(c.name)) != -1:
		return 0, fmt.Errorf("%s is a %s, and the field %s belongs to a %s", quoted, other, textfile.Quote(c.field), what)
	}
	for i := range count {
		if strings.EqualFold(name(i), c.name) {
			return 0, fmt.Errorf("the model has no %s %s; it has %s, and letter case counts", what, quoted, textfile.Quote(name(i)))
		}
	}
	return 0, fmt.Errorf("the model has no %s %s", what, quoted)
}
