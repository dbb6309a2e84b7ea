package doctor

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/internal/app/summary"
	"github.com/pdlp/pdlp/internal/backend/conformance/compare"
)

// The whole command is tested with the GPU backend.
func TestADifferenceIsAFailure(t *testing.T) {
	var g GPU
	var text string
	d := doctor{func(line string) { text += line + "\n" }}
	err := d.judge(&g, []compare.Difference{{Operation: "Inner", Size: 1e-15}, {Operation: "Halpern", Size: math.Inf(1), Where: "entry 7"}})
	if err == nil || !strings.Contains(err.Error(), "in Halpern;") || !regexp.MustCompile(`(?s)Inner +agrees.*Halpern +DIFFERS.*entry 7`).MatchString(text) {
		t.Errorf("got %v after\n%s", err, text)
	}
	const want = `{"name":"Halpern","agrees":false,"difference":null,"where":"entry 7"}`
	if line, err := summary.JSONLine(g); err != nil || !strings.Contains(line, want) {
		t.Errorf("got %s, %v", line, err)
	}
}
