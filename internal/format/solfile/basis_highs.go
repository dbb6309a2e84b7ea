package solfile

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

// highsStatuses are HiGHS's codes. The last is nonbasic at no stated bound.
var highsStatuses = map[string]lp.BasisStatus{"0": lp.AtLower, "1": lp.Basic, "2": lp.AtUpper, "3": lp.Free, "4": lp.AtLower}

// readHiGHSBasis reads what HiGHS writes under the name .bas: a line with a name
// and a code for each entry or, in version 1, all the codes on one line.
func (c *collector) readHiGHSBasis() error {
	r, err := c.newBasisReader()
	if err != nil {
		return err
	}
	var a *axis
	var statuses []lp.BasisStatus
	named := false
	return c.eachLine(func(line []byte) error {
		switch text := string(line); {
		case strings.HasPrefix(text, "# Columns"):
			a, statuses = &c.cols, c.s.Basis.Columns
		case strings.HasPrefix(text, "# Rows"):
			a, statuses = &c.rows, c.s.Basis.Rows
		case a == nil && text == "None":
			return errors.New("the file holds no basis")
		case a == nil:
			named = named || strings.HasPrefix(text, "HiGHS_basis_file")
		case named:
			name, code := cutLast(line)
			return r.assignCode(a, statuses, r.locate(a, name), string(code))
		default:
			codes := strings.Fields(text)
			if len(codes) != a.count {
				return fmt.Errorf("the basis has %d %ss, and the model has %d", len(codes), a.what, a.count)
			}
			for k, code := range codes {
				if err := r.assignCode(a, statuses, k, code); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func (r basisReader) assignCode(a *axis, statuses []lp.BasisStatus, k int, code string) error {
	status, ok := highsStatuses[code]
	if !ok {
		return fmt.Errorf("expected a status from 0 to 4, found %s", textfile.Quote(code))
	}
	return r.assign(a, statuses, k, status)
}
