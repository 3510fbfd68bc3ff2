// The content, which comes from pdf.py as JSON, and what every part of a PDF shares.
#let report = json(bytes(sys.inputs.report))
#let brand = rgb("#12404d")
#let quiet = rgb("#52646a")
#let tight(usual, brief) = if report.is_brief { brief } else { usual }
#let note(body) = block(above: tight(10pt, 7pt), text(size: 9pt, fill: quiet, body))

// Marks where an item is, for the contents and for citations. It goes inside the item, so as to move with it.
#let anchor(name) = [#metadata(none)#label(name)]
#let at-place(place) = "item-" + str(place)
