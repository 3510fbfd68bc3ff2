// A table, as fitting.py has cut and measured it.
#import "look.typ": *

#let caption(item, marks) = {
  set text(size: 10pt)
  set par(justify: false, leading: 0.5em)
  marks + strong(item.number + ".") + " " + item.words
}

#let row-cells(row, style) = if style == "group" {
  (table.cell(colspan: row.len(), align: left, fill: rgb("#e8f2f5"), strong(row.first())),)
} else if style == "total" {
  row.map(cell => table.cell(stroke: (top: 0.5pt + brand), strong(cell)))
} else { row }

// Typst keeps rows together only if a cell spans them, so each table starts with a column of no width.
// The note joins the last run of rows, so that it never starts a page.
#let body-cells(item) = {
  let start = 0
  for length in if item.runs == () { (0,) } else { item.runs } {
    let has-note = item.note != "" and start + length == item.rows.len()
    (table.cell(rowspan: calc.max(length + int(has-note), 1), breakable: false, inset: 0pt)[],)
    for row in range(start, start + length) { row-cells(item.rows.at(row), item.styles.at(row)) }
    if has-note {
      let words = text(size: 8.5pt, fill: quiet, item.note)
      (table.cell(colspan: item.header.len(), align: left, stroke: (bottom: none), inset: (top: 6pt, x: 3pt, bottom: 0pt), words),)
    }
    start += length
  }
}

// Above the header, on each page but the table's first.
#let continued(item, place) = context if here().page() > locate(label(at-place(place))).page() {
  std.place(bottom + left, dy: -5pt, text(size: 10pt, strong(item.number) + ", continued"))
}

#let piece(item, place, marks) = block(above: tight(16pt, 8pt), below: tight(16pt, 10pt), breakable: item.runs.len() > 1, {
  if not report.is_brief { block(sticky: true, below: 7pt, caption(item, marks)) }
  set text(size: item.size * 1pt, number-width: "tabular")
  set par(justify: false, leading: 0.45em)
  let is-long = report.is_numbered and item.runs.len() > 1
  let header-row = int(is-long)
  table(
    columns: (0pt, ..item.widths.map(width => width * 1pt)),
    align: (x, y) => (if x > 0 and item.is_number.at(x - 1) { right } else { left }) + (if y == header-row { bottom } else { top }),
    inset: (x, y) => (left: 3pt + item.gaps.at(x - 1) * 1pt, right: 3pt, y: 3.6pt),
    stroke: (x, y) => (bottom: 0.25pt + rgb("#d5dddd")),
    table.header(
      ..if is-long { (table.cell(colspan: item.header.len() + 1, stroke: (top: none), inset: 0pt, continued(item, place)),) },
      table.cell(inset: 0pt)[],
      ..item.header.map(label => table.cell(stroke: (top: 0.8pt + brand, bottom: 0.5pt + brand), text(weight: "bold", fill: brand, label))),
    ),
    ..body-cells(item),
    table.hline(y: header-row + 1 + item.rows.len(), stroke: 0.8pt + brand),
  )
})
