// The look of every PDF.
#import "look.typ": *
#import "front.typ": contents, cover-page, masthead
#import "tables.typ": caption, piece

#let margin-text(left, right) = text(size: 8.5pt, fill: quiet, grid(columns: (1fr, auto), gutter: 12pt, left, right))
#let folio(pattern) = context align(center, text(size: 9.5pt, counter(page).display(pattern)))

#set document(title: report.title, author: if report.cover == none { () } else { report.cover.authors })
#set text(font: ("Libertinus Serif", "DejaVu Sans", ..report.fonts), size: tight(11pt, 10pt), lang: "en", hyphenate: false)
#set page(paper: "us-letter", margin: (x: 54pt, y: tight(62pt, 48pt)), footer: context margin-text(
  (report.title, ..report.details.slice(0, 1)).join(" · "),
  counter(page).display("1 of 1", both: true),
))
// The head stands clear of the words that go above a continued table.
#set page(header: margin-text(..report.head), header-ascent: 24pt, footer: folio("1")) if report.is_numbered
#show heading: set text(fill: brand)
#show heading: set block(above: tight(18pt, 15pt), below: tight(10pt, 8pt), sticky: true)
#show heading.where(level: 1): set text(size: tight(15pt, 12pt))
#show heading.where(level: 1): set block(above: tight(24pt, 15pt))
#show heading.where(level: 2): set text(size: 12.5pt)
#show heading.where(level: 3): set text(size: 11pt, style: "italic")
#show heading.where(level: 3): set block(above: 15pt, below: 8pt)

#let title(item, marks) = {
  if item.starts_page { pagebreak(weak: true) }
  heading(level: item.level, marks + if item.number != "" { item.number + "\u{2002}" } + item.text)
}

#let styled(run) = {
  let words = if run.is_link { box(link(label(run.text), run.text)) } else { run.text }
  if run.is_bold { words = strong(words) }
  if run.is_italic { emph(words) } else { words }
}

#let passage(item, leads-in) = {
  let words = item.runs.map(styled).join()
  if item.style == "note" {
    note(words)
  } else if item.style == "caution" {
    block(width: 100%, fill: rgb("#fdf1d8"), stroke: (left: 2.5pt + rgb("#74490a")), inset: (x: 10pt, y: 8pt), words)
  } else if item.style == "reference" {
    block(below: 9pt, par(hanging-indent: 24pt, words))
  } else if item.style in ("bullet", "number") {
    let marker = if item.style == "bullet" [•] else { str(item.count) + "." }
    block(spacing: 8pt, grid(columns: (22pt, 1fr), column-gutter: 6pt, align(right, marker), words))
  } else {
    block(sticky: leads-in, par(text(size: if item.style == "lead" { 12.5pt } else { 1em }, words)))
  }
}

#let formula(item, is-explained) = block(spacing: 10pt, breakable: false, sticky: is-explained, grid(
  columns: (1fr, auto, 1fr),
  align: (left, center, right + horizon),
  [],
  image(bytes(item.image), format: "svg", width: item.width * 1pt, alt: item.alt),
  if item.number != "" { "(" + item.number + ")" },
))

#let picture(item, marks) = block(above: tight(16pt, 8pt), below: tight(16pt, 6pt), breakable: false, {
  image(bytes(item.image), format: "svg", width: tight(490pt, 100%), alt: item.number + ". " + item.words)
  if not report.is_brief { block(above: 5pt, caption(item, marks)) }
})

#let set-item(item, following, place) = {
  let marks = anchor(at-place(place))
  if item.type in ("piece", "picture") and not item.at("is_continued", default: false) { marks += anchor(item.number) }
  if item.type == "title" {
    title(item, marks)
  } else if item.type == "piece" {
    piece(item, place, marks)
  } else if item.type == "picture" {
    picture(item, marks)
  } else if item.type == "formula" {
    formula(item, following.at("style", default: "") == "where")
  } else {
    passage(item, item.leads_in or following.type == "formula")
  }
}

#if report.cover == none { masthead() } else {
  cover-page(report.cover)
  page(footer: folio("i"), [#contents()])
  counter(page).update(1)
}
#if report.warning != "" { note(report.warning) }

#let place = 0
#for pages in report.pages {
  set page(flipped: true) if pages.is_landscape
  for (item, following) in pages.items.zip(pages.items.slice(1) + ((type: ""),)) {
    set-item(item, following, place)
    place += 1
  }
}
