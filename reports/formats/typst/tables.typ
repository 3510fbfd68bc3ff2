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
#let body-cells(item) = {
  let start = 0
  for length in item.runs {
    (table.cell(rowspan: length, breakable: false, inset: 0pt)[],)
    for row in range(start, start + length) { row-cells(item.rows.at(row), item.styles.at(row)) }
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
  let across(..options, body) = table.cell(colspan: item.header.len() + 1, align: left, stroke: none, ..options, body)
  let is-long = report.is_numbered and item.runs.len() > 1
  let cells = body-cells(item)
  if item.note != "" and item.runs != () {
    // The note joins the last run of rows, so that it never starts a page.
    cells = body-cells(item + (runs: item.runs.slice(0, -1)))
    let last = item.runs.last()
    cells.push(table.cell(rowspan: last + 1, breakable: false, inset: 0pt)[])
    for (row, style) in item.rows.zip(item.styles).slice(-last) { cells += row-cells(row, style) }
    cells.push(across(colspan: item.header.len(), inset: (top: 6pt, x: 3pt, bottom: 0pt), text(size: 8.5pt, fill: quiet, item.note)))
  }
  let header-row = int(is-long)
  let rule(y, weight) = table.hline(y: y, stroke: weight + brand)
  table(
    columns: (0pt, ..item.widths.map(width => width * 1pt)),
    align: (x, y) => (if x > 0 and item.is_number.at(x - 1) { right } else { left }) + (if y == header-row { bottom } else { top }),
    inset: (x, y) => (left: if x < 2 or item.is_number.at(x - 1) { 3pt } else { 5pt }, right: 3pt, y: 3.6pt),
    stroke: (x, y) => (bottom: 0.25pt + rgb("#d5dddd")),
    table.header(
      ..if is-long { (across(inset: 0pt, continued(item, place)),) },
      table.cell(inset: 0pt)[],
      ..item.header.map(label => table.cell(stroke: (top: 0.8pt + brand, bottom: 0.5pt + brand), text(weight: "bold", fill: brand, label))),
    ),
    ..cells,
    rule(header-row + 1 + item.rows.len(), 0.8pt),
  )
  if item.runs == () and item.note != "" { note(item.note) }
})
