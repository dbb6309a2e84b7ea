package main

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/pdlp/pdlp/internal/app/bench"
	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/safetext"
)

func benchText(tables []bench.Table) string {
	var text strings.Builder
	atLeast := false
	for k, table := range tables {
		if k > 0 {
			text.WriteString("\n")
		}
		width := len("setting")
		for _, line := range table.Lines {
			width = max(width, utf8.RuneCountInString(safetext.Line(line.Name)))
		}
		const row = "%-*s  %6s  %16s  %13s%s\n"
		fmt.Fprintf(&text, "Tolerance %s, %s\n", bench.ToleranceText(table.Tolerance), human.Counted(table.Models, "model"))
		fmt.Fprintf(&text, row, width, "setting", "solved", "SGM10 KKT passes", "SGM10 seconds", "")
		for _, line := range table.Lines {
			passes, seconds, remark := "-", "-", fmt.Sprintf("  (%d of %d run)", len(line.Runs), table.Models)
			if table.Complete(&line) {
				passes = meanText(line.Passes, human.Grouped(int(math.Round(line.Passes.Value))))
				seconds, remark = meanText(line.Seconds, fmt.Sprintf("%.3f", line.Seconds.Value)), ""
			}
			atLeast = atLeast || line.Passes.AtLeast || line.Seconds.AtLeast
			fmt.Fprintf(&text, row, width, safetext.Line(line.Name), human.Grouped(line.Solved), passes, seconds, remark)
		}
		writeDisagreements(&text, table.Lines)
	}
	if atLeast {
		text.WriteString("\n>= marks a mean with no limit, in which unsolved models count as the work spent.\n")
	}
	return text.String()
}

func meanText(mean bench.Mean, value string) string {
	if mean.AtLeast {
		return ">= " + value
	}
	return value
}

func writeDisagreements(text *strings.Builder, lines []bench.Line) {
	const indent = 6
	heading := "\nWith another status than expected, or an objective further off than " + bench.ToleranceText(bench.ObjectiveTolerance) + ":\n"
	for _, line := range lines {
		var items []string
		for _, d := range line.Disagreements {
			how := fmt.Sprintf("%.1e", d.Error)
			if d.Status != d.Expected {
				how = fmt.Sprintf("%s, not %s", d.Status, d.Expected)
			}
			items = append(items, fmt.Sprintf("%s (%s)", safetext.Line(d.Model), how))
		}
		if items != nil {
			text.WriteString(heading)
			writeEntry(text, safetext.Line(line.Name)+":", strings.Join(items, ", "), indent)
			heading = ""
		}
	}
}
