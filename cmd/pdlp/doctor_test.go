package main

import (
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/internal/app/console"
	"github.com/pdlp/pdlp/internal/backend/conformance/compare"
)

func TestDoctorFailsOnADifference(t *testing.T) {
	var output strings.Builder
	d := doctor{con: console.New(&output, io.Discard, true)}
	err := d.judge([]compare.Difference{{Operation: "Inner", Size: 1e-15}, {Operation: "Halpern", Size: 1e-3, Where: "entry 7"}})
	if err == nil || !strings.Contains(err.Error(), "in Halpern;") || !regexp.MustCompile(`(?s)Inner +agrees.*Halpern +DIFFERS.*entry 7`).MatchString(output.String()) {
		t.Errorf("got %v after\n%s", err, &output)
	}
}
