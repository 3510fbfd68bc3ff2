// What comes before the first section.
#import "look.typ": *

#let masthead() = {
  block(below: 9pt, text(size: tight(21pt, 18pt), weight: "bold", fill: brand, report.title))
  text(fill: quiet, report.details.join(" · "))
  line(length: 100%, stroke: 1.2pt + brand)
}

#let cover-page(cover) = page(header: none, footer: none, margin: 72pt, {
  set par(justify: false)
  set align(center)
  if report.logo != "" { block(below: 16pt, image(bytes(report.logo), format: "svg", alt: "Logo")) }
  text(size: 15pt, weight: "bold", fill: brand, cover.program)
  if cover.contact != "" { block(above: 8pt, text(size: 10pt, fill: quiet, cover.contact)) }
  if cover.number != "" { block(above: 10pt, text(size: 12pt, cover.number)) }
  v(2fr)
  line(length: 100%, stroke: 1.2pt + brand)
  block(above: 22pt, below: 22pt, text(size: 23pt, weight: "bold", fill: brand, if cover.title == "" { report.title } else { cover.title }))
  line(length: 100%, stroke: 1.2pt + brand)
  block(above: 26pt, text(size: 13pt, cover.authors.join(linebreak())))
  block(above: 24pt, text(size: 13pt, cover.issued))
  v(3fr)
  if report.details != () {
    block(below: 8pt, text(size: 13pt, weight: "bold", report.details.first()))
    text(size: 10pt, fill: quiet, report.details.slice(1).join(" · "))
  }
  if cover.citation != "" {
    set align(left)
    set text(size: 10pt)
    block(above: 28pt, width: 100%, stroke: (top: 0.5pt + quiet), inset: (top: 9pt), {
      block(below: 6pt, strong[Suggested citation])
      par(hanging-indent: 18pt, cover.citation)
    })
  }
})

#let entry-line(entry, is-section) = {
  let target = label(at-place(entry.place))
  let is-chapter = is-section and entry.level == 1
  let is-inline = is-section and (entry.number == "" or entry.number.len() > 6)
  let indent = if not is-section { 0pt } else { (entry.level - 1) * 18pt }
  let number-width = if is-inline { 0pt } else if not is-section { 54pt } else if is-chapter { 18pt } else { 26pt }
  let words = if is-inline and entry.number != "" { entry.number + " " + entry.text } else { entry.text }
  set text(size: if is-section { 10.5pt } else { 10pt }, weight: if is-chapter { "bold" } else { "regular" })
  set par(justify: false, leading: 0.45em)
  block(above: if is-chapter { 9pt } else { 5.5pt }, below: 0pt, breakable: false, inset: (left: indent), link(target, grid(
    columns: (number-width, 1fr, 20pt),
    if not is-inline { entry.number },
    [#words #box(width: 1fr, text(weight: "regular", fill: quiet, repeat(gap: 2.5pt)[.]))],
    align(right + bottom, context str(counter(page).at(target).first())),
  )))
}

#let contents() = for listing in report.listings {
  heading(listing.title)
  for entry in listing.entries { entry-line(entry, listing.series == "") }
  if listing.series == "Figure" { block(above: 12pt, note(report.figures_note)) }
}
