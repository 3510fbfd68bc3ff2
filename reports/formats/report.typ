// The look of every PDF. Its content comes from pdf.py, as JSON.
#let report = json(bytes(sys.inputs.report))
#let brand = rgb("#12404d")
#let quiet = rgb("#52646a")
#let tight(usual, brief) = if report.brief { brief } else { usual }

#set document(title: report.title)
#set text(font: ("Libertinus Serif", "DejaVu Sans", ..report.fonts), size: tight(11pt, 10pt), lang: "en", hyphenate: false)
#set page(paper: "us-letter", margin: (x: 54pt, y: tight(62pt, 48pt)), footer: context {
  set text(size: 8.5pt, fill: quiet)
  grid(
    columns: (1fr, auto),
    gutter: 12pt,
    (report.title, ..report.details.slice(0, 1)).join(" · "),
    counter(page).display("1 of 1", both: true),
  )
})
#show heading: set text(size: tight(14pt, 12pt), fill: brand)
#show heading: set block(above: tight(20pt, 15pt), below: tight(10pt, 8pt), sticky: true)

#let note(body) = block(above: 7pt, text(size: 9pt, fill: quiet, body))

#let piece(item) = block(above: tight(15pt, 8pt), below: tight(15pt, 10pt), breakable: item.rows.len() > 16, {
  set text(size: 9pt, number-width: "tabular")
  let count = item.header.len()
  let cells = for (row, style) in item.rows.zip(item.styles) {
    if style == "group" {
      (table.header(level: 2, repeat: false, table.cell(colspan: count, fill: rgb("#e8f2f5"), strong(row.first()))),)
    } else if style == "total" { row.map(strong) } else { row }
  }
  if not report.brief { block(sticky: true, below: 6pt, text(size: 10pt, strong(item.caption))) }
  table(
    columns: item.widths.map(width => width * 1pt),
    align: (x, y) => (if item.is_number.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: (x, y) => (left: if x == 0 or item.is_number.at(x) { 3pt } else { 7pt }, right: 3pt, y: 3.4pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.7pt + brand } else { 0.3pt + rgb("#c9d3d4") }),
    table.header(..item.header.map(label => text(fill: brand, label))),
    ..cells,
  )
  if item.note != "" { note(item.note) }
})

#block(below: 9pt, text(size: tight(21pt, 18pt), weight: "bold", fill: brand, report.title))
#text(fill: quiet, report.details.join(" · "))
#line(length: 100%, stroke: 1.2pt + brand)
#if report.warning != "" { note(report.warning) }

#for item in report.items {
  if item.type == "title" {
    heading(item.text)
  } else if item.type == "piece" {
    piece(item)
  } else if item.type == "picture" {
    block(above: tight(15pt, 8pt), below: tight(15pt, 6pt), breakable: false, {
      image(bytes(item.image), format: "svg", width: 100%, alt: item.caption)
      if not report.brief { block(above: 4pt, text(size: 10pt, strong(item.caption))) }
    })
  } else if item.style == "note" {
    note(item.text)
  } else {
    par(text(size: if item.style == "lead" { 13pt } else { 1em }, item.text))
  }
}
