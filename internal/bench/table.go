package main

import (
	"fmt"
	"math"
	"strings"
)

// A column of a table of results shows a contender's speed or, if it has a
// base, how many times faster than the base it is.
type column struct{ title, name, base string }

// resultTable returns a row for each result, and one for the ratios' means.
func resultTable(results []result, columns ...column) string {
	head, means := []string{"Document"}, []string{"**geometric mean**"}
	for _, c := range columns {
		mean, _ := meanRatio(results, c.name, c.base)
		head = append(head, c.title)
		if math.IsNaN(mean) {
			means = append(means, "")
		} else {
			means = append(means, "**"+formatRatio(mean)+"**")
		}
	}
	rows := [][]string{head}
	for _, r := range results {
		row := []string{r.name}
		for _, c := range columns {
			if c.base == "" {
				row = append(row, formatSpeed(r.speed(c.name)))
			} else {
				row = append(row, formatRatio(r.ratio(c.name, c.base)))
			}
		}
		rows = append(rows, row)
	}
	return markdown(1, append(rows, means))
}

// markdown returns a table whose first row is its head. The columns after the
// first textColumns hold numbers and align right.
func markdown(textColumns int, rows [][]string) string {
	var b strings.Builder
	for i, row := range rows {
		b.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			b.WriteString("|" + strings.Repeat("---|", textColumns) + strings.Repeat("--:|", len(row)-textColumns) + "\n")
		}
	}
	return b.String()
}

const absent = "–"

func formatSpeed(speed float64) string {
	if math.IsNaN(speed) {
		return absent
	}
	return fmt.Sprintf("%.0f", speed)
}

func formatRatio(ratio float64) string {
	switch {
	case math.IsNaN(ratio):
		return absent
	case ratio < 3:
		return fmt.Sprintf("%.2f×", ratio)
	}
	return fmt.Sprintf("%.1f×", ratio)
}
