// Text, formulas, pictures and tables. `linked` holds the anchors that some link goes to.

#let rule = 0.4pt + rgb("#777")
#let shade = rgb("#f0f0f0")
#let quiet = rgb("#444")

#let mark(linked, anchor) = if anchor in linked [#metadata(none)#label(anchor)]

#let link-to(linked, target, body) = if target in linked {
  link(label(target), text(fill: rgb("#1a4f86"), body))
} else { body }

#let script(body, shift) = text(size: 0.72em, baseline: shift, body)

#let symbol-of(spelt) = {
  let base = spelt.base.map(((letters, slopes)) => if slopes { text(style: "italic", letters) } else { letters }).join()
  if spelt.barred { overline(base, offset: -0.62em, stroke: 0.5pt, evade: false) } else { base }
  spelt.primes
  if spelt.sub != "" { script(if spelt.sub == "i" { emph("i") } else { spelt.sub }, 0.28em) }
  if spelt.sup != "" { script(spelt.sup, -0.52em) }
  spelt.stars
}

#let words(linked, pieces) = for piece in pieces {
  if type(piece) == str { piece } else if "base" in piece { symbol-of(piece) } else {
    link-to(linked, piece.target, piece.words)
  }
}

#let formula-line(line) = {
  let (width, ascent, descent) = line.size
  if line.indent > 0 { box(width: line.indent * 1em) }
  box(baseline: descent * 1em, image(bytes(line.svg), format: "svg", width: width * 1em, height: (ascent + descent) * 1em))
}

#let formula(lines) = lines.map(formula-line).join(linebreak())

#let picture(data, widest, tallest) = context {
  let of-width(width) = image(bytes(data.svg), format: "svg", width: width)
  let size = measure(of-width(if data.points == none { auto } else { data.points * 1pt }))
  box(of-width(size.width * calc.min(1, widest / size.width, tallest / size.height)))
}

#let cell-of(linked, cell) = {
  let body = if "lines" in cell { formula(cell.lines) } else if "sketch" in cell { picture(cell.sketch, 45mm, 20mm) } else {
    words(linked, cell.text)
  }
  if "target" in cell { body = link-to(linked, cell.target, body) }
  if "bold" in cell { body = strong(body) }
  if "anchor" in cell { body = mark(linked, cell.anchor) + body }
  let align = (left: left, center: center, right: right).at(cell.align) + horizon
  if cell.at("failed", default: false) { table.cell(align: align, fill: black, text(fill: white, body)) } else {
    table.cell(align: align, breakable: false, body)
  }
}

// The first column has no width. Its cells tie the first two rows together, and the last two, so that none is left alone.
#let ruled(linked, data) = {
  set text(size: data.size * 1em)
  let count = data.rows.len()
  let tie(rows) = table.cell(rowspan: rows, breakable: false, stroke: none, inset: 0pt, none)
  let ties(index) = if count < 4 { (tie(count),) * int(index == 0) } else if index in (0, count - 2) { (tie(2),) } else {
    (tie(1),) * int(index not in (1, count - 1))
  }
  let heading((title, unit, is-beside)) = table.cell(align: center + horizon, fill: shade, {
    words(linked, title)
    if unit != "" { if is-beside { " " } else { linebreak() } + unit }
  })
  table(
    columns: (0pt, ..data.widths.map(width => width * 1em)),
    stroke: rule,
    inset: (x: 0.4em, y: 0.08em),
    table.header(tie(1), ..data.headings.map(heading)),
    ..data.rows.enumerate().map(((index, row)) => ties(index) + row.map(cell-of.with(linked))).flatten(),
  )
}
