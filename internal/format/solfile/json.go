package solfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

const jsonVersion = 1

// jsonReader decodes an element at a time, so it never holds a file's text.
type jsonReader struct {
	*collector
	decoder  *json.Decoder
	listings map[*axis]*listing
	// skimmed has the length in the file of each vector that came after its names,
	// of which only the matches were kept.
	skimmed map[string]int
	// statuses holds the basis as numbers, for the code that puts vectors in order.
	statuses []vector
}

// listing is an array of names in the file.
type listing struct {
	length  int
	matches []match
}

// match is an entry of the file, and its index in the model.
type match struct {
	entry int
	index int32
}

// number takes null for NaN.
type number float64

func (n *number) UnmarshalJSON(word []byte) error {
	v, ok := textfile.Number(word)
	if string(word) == "null" {
		v = math.NaN()
	} else if !ok {
		return textfile.NotANumber(word)
	}
	*n = number(v)
	return nil
}

func (c *collector) readJSON() error {
	r := jsonReader{c, json.NewDecoder(c.text), map[*axis]*listing{}, map[string]int{}, []vector{
		{key: "column_status", values: new([]float64)}, {key: "row_status", byRow: true, values: new([]float64)},
	}}
	if err := r.object(); err != nil {
		return r.describe(err)
	}
	for _, v := range append(vectorsOf(&c.s), r.statuses...) {
		if err := r.arrange(v); err != nil {
			return err
		}
	}
	if columns, rows := *r.statuses[0].values, *r.statuses[1].values; columns != nil && rows != nil && c.cols.whole() && c.rows.whole() {
		c.s.Basis = &lp.Basis{Columns: asStatuses(columns, lp.AtLower), Rows: asStatuses(rows, lp.Basic)}
	}
	return nil
}

func asStatuses(values []float64, unknown lp.BasisStatus) []lp.BasisStatus {
	statuses := slices.Repeat([]lp.BasisStatus{unknown}, len(values))
	for k, v := range values {
		if !math.IsNaN(v) {
			statuses[k] = lp.BasisStatus(v)
		}
	}
	return statuses
}

func (r jsonReader) describe(err error) error {
	if _, located := errors.AsType[*textfile.LineError](err); located {
		return err
	}
	unread, _ := io.ReadAll(r.decoder.Buffered())
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		unread, err = bytes.TrimLeft(unread, " \t\r\n"), fmt.Errorf("invalid JSON: %w", syntax)
	} else if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("expected text in quotes, found a JSON %s", wrong.Value)
	} else if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return r.text.Errorf("the JSON ends early: the file may have been cut short")
	}
	return textfile.Errorf(r.text.LineNumber()+1-bytes.Count(unread, []byte("\n")), "%w", err)
}

func (r jsonReader) object() error {
	if _, err := r.decoder.Token(); err != nil { // the brace that chose this dialect
		return err
	}
	for r.decoder.More() {
		token, err := r.decoder.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		if err := r.member(strings.ToLower(key)); err != nil {
			return err
		}
	}
	if _, err := r.decoder.Token(); err != nil {
		return err
	}
	if _, err := r.decoder.Token(); err == nil {
		return errors.New("more follows the solution's closing brace")
	} else if !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

func (r jsonReader) member(key string) error {
	switch key {
	case "version":
		var version number
		if err := r.decoder.Decode(&version); err != nil || version == jsonVersion {
			return err
		}
		return fmt.Errorf("the file has version %v of the solution format, and this program reads version %d", version, jsonVersion)
	case "status":
		err := r.decoder.Decode(&r.s.Status)
		r.s.Status = lp.Status(strings.ToLower(strings.TrimSpace(string(r.s.Status))))
		if err == nil && r.s.Status != "" && !slices.Contains(statuses, r.s.Status) {
			return fmt.Errorf("unknown status %s", textfile.Quote(string(r.s.Status)))
		}
		return err
	case "objective":
		return r.decoder.Decode((*number)(&r.s.Objective))
	case "column_names":
		return r.names(key, &r.cols)
	case "row_names":
		return r.names(key, &r.rows)
	}
	for _, v := range vectorsOf(&r.s) {
		if v.key == key {
			return r.numbers(v, r.number)
		}
	}
	for _, v := range r.statuses {
		if v.key == key {
			return r.numbers(v, r.status)
		}
	}
	return r.decoder.Decode(new(json.RawMessage))
}

// array calls element for each element. Null stands for an absent array.
func (r jsonReader) array(key string, element func() error) (present bool, err error) {
	token, err := r.decoder.Token()
	if err != nil || token == nil {
		return false, err
	}
	if token != json.Delim('[') {
		return false, fmt.Errorf("%q must be an array", key)
	}
	for r.decoder.More() {
		if err := element(); err != nil {
			return false, err
		}
	}
	_, err = r.decoder.Token()
	return true, err
}

func (r jsonReader) number(n *number) error { return r.decoder.Decode(n) }

func (r jsonReader) status(n *number) error {
	var word *string
	if err := r.decoder.Decode(&word); err != nil || word == nil {
		*n = number(math.NaN())
		return err
	}
	var status lp.BasisStatus
	if status.UnmarshalText([]byte(strings.ToLower(strings.TrimSpace(*word)))) != nil {
		return fmt.Errorf("%s is not basic, lower, upper or free", textfile.Quote(*word))
	}
	*n = number(status)
	return nil
}

func (r jsonReader) numbers(v vector, decode func(*number) error) error {
	values, list, length := []float64{}, r.listings[r.axisOf(v)], 0
	var n number
	present, err := r.array(v.key, func() error {
		err := decode(&n)
		if list == nil || len(values) < len(list.matches) && list.matches[len(values)].entry == length {
			values = append(values, float64(n))
		}
		length++
		return err
	})
	if present {
		*v.values = values
		if list != nil {
			r.skimmed[v.key] = length
		}
	}
	return err
}

// names takes a name in its own position first, as a model's names may repeat.
func (r jsonReader) names(key string, a *axis) error {
	if r.listings[a] != nil {
		return fmt.Errorf("%q is given twice", key)
	}
	list := new(listing)
	taken := make([]bool, a.count)
	present, err := r.array(key, func() error {
		var name string
		if err := r.decoder.Decode(&name); err != nil {
			return err
		}
		i := a.at(list.length)
		if i >= 0 && (name == a.name(i) || name == asJSONStores(a.name(i))) {
			r.tally.Found++
		} else {
			i = r.locate(a, []byte(name))
		}
		if i >= 0 {
			if taken[i] {
				return fmt.Errorf("%s %s is listed twice", a.what, textfile.Quote(name))
			}
			taken[i], list.matches = true, append(list.matches, match{list.length, int32(i)})
		}
		list.length++
		return nil
	})
	if present {
		r.listings[a] = list
	}
	return err
}

// asJSONStores replaces each byte that is not UTF-8 with U+FFFD.
func asJSONStores(name string) string { return string([]rune(name)) }

// arrange puts a vector in the model's order. Without names it must be so already.
func (r jsonReader) arrange(v vector) error {
	a, values := r.axisOf(v), *v.values
	list := r.listings[a]
	length, skimmed := r.skimmed[v.key]
	if !skimmed {
		length = len(values)
	}
	switch {
	case values == nil:
		return nil
	case list == nil && length == a.total:
		*v.values = values[a.first:][:a.count]
		return nil
	case list == nil:
		return fmt.Errorf("%q has %d entries and no names, and the model has %d %ss", v.key, length, a.total, a.what)
	case length != list.length:
		return fmt.Errorf("%q has %d entries for %d %s names", v.key, length, list.length, a.what)
	}
	*v.values = unknownVector(a)
	for k, m := range list.matches {
		if !skimmed {
			k = m.entry
		}
		(*v.values)[m.index] = values[k]
	}
	return nil
}
