package main

import (
	"bytes"
	"fmt"
	"math"
)

// The chart has no background, so its colours are mid-tones that stand out
// from both white and black.
const ink = "#737b85"

var chartSeries = []struct{ name, label, color string }{
	{described, "x, fully checked", "#2f81f7"},
	{byHand, "hand-written on gosax, unchecked", "#d9822b"},
	{standard, "xml.Unmarshal", "#8c959f"},
}

// The chart's layout, in pixels.
const (
	chartWidth = 720
	barsLeft   = 76
	barsTop    = 70
	longestBar = 530
	barHeight  = 13
	barPitch   = 15
	groupGap   = 13
)

// drawChart returns an SVG image of decoding speeds: a group of bars for each document.
func drawChart(results []result) []byte {
	var body bytes.Buffer
	draw := func(format string, args ...any) { fmt.Fprintf(&body, format+"\n", args...) }

	title := fmt.Sprintf("Decoding %s documents into structs, MB/s", documentOrigin())
	draw(`<title>%s</title>`, title)
	draw(`<text x="%d" y="22" font-size="16" font-weight="600">%s</text>`, barsLeft, title)
	left, fastest := barsLeft, 0.0
	for _, s := range chartSeries {
		draw(`<rect x="%d" y="38" width="11" height="11" rx="2" fill="%s"/><text x="%d" y="48">%s</text>`, left, s.color, left+16, s.label)
		left += 40 + 13*len(s.label)/2
		for _, r := range results {
			if speed := r.speed(s.name); speed > fastest {
				fastest = speed
			}
		}
	}

	y := barsTop
	for _, r := range results {
		top := y
		for _, s := range chartSeries {
			speed := r.speed(s.name)
			if math.IsNaN(speed) {
				continue
			}
			width := speed / fastest * longestBar
			label := formatSpeed(speed)
			if s.name == described {
				label = fmt.Sprintf(`<tspan font-weight="600" fill="%s">%s (%s)</tspan>`, s.color, label, formatRatio(r.ratio(s.name, standard)))
			}
			draw(`<rect x="%d" y="%d" width="%.1f" height="%d" rx="2" fill="%s"/><text x="%.1f" y="%d">%s</text>`,
				barsLeft, y, width, barHeight, s.color, barsLeft+width+6, y+barHeight-2, label)
			y += barPitch
		}
		draw(`<text x="%d" y="%d" text-anchor="end" font-size="13" font-weight="600">%s</text>`, barsLeft-10, (top+y)/2+3, r.name)
		y += groupGap
	}
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d"`+
		` font-family="system-ui, Helvetica, Arial, sans-serif" font-size="12" fill="%s">`+"\n%s</svg>\n", chartWidth, y, ink, body.Bytes())
}
