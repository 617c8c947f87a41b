// How each kind of block in reporting/blocks.py is set.
#let ink = rgb("#16252e")
#let muted = rgb("#52636e")
#let rule = rgb("#d3dce2")
#let deep = rgb("#0e2c3b")
#let accent = rgb("#0b6b8a")
#let soft = rgb("#e9f3f7")
#let serif = ("Libertinus Serif", "DejaVu Sans")
#let tones = ("": deep, good: rgb("#17693f"), bad: rgb("#b0261d"))

#let caption(words) = if words != "" { block(above: 6pt, text(7.4pt, fill: muted, words)) }
#let label-above(words) = if words != "" { block(sticky: true, below: 6pt, text(weight: "bold", fill: deep, words)) }

#let paragraph(item) = {
  if item.tone == "lead" {
    let size = if item.text.clusters().len() > 320 { 11.5pt } else { 15pt }
    block(below: 14pt, par(leading: 0.5em, text(size, font: serif, weight: "semibold", fill: deep, item.text)))
  } else if item.tone == "muted" {
    par(text(7.6pt, fill: muted, item.text))
  } else { par(item.text) }
}

#let notes(item) = {
  let title = if item.tone != "plain" { label-above(item.title) } else if item.title != "" {
    block(sticky: true, below: 6pt, text(fill: muted, item.title))
  }
  let body = { title; list(spacing: 7pt, marker: text(fill: muted)[•], ..item.items) }
  if item.tone == "plain" { return block(body) }
  let (bar, fill) = if item.tone == "warning" { (rgb("#b97a0a"), rgb("#fdf6e4")) } else { (accent, soft) }
  block(width: 100%, fill: fill, stroke: (left: 2.5pt + bar), inset: (x: 11pt, y: 9pt), breakable: item.items.len() > 4, body)
}

#let key-figures(item, large: false) = block(above: 13pt, below: 14pt, breakable: false, grid(
  columns: (1fr, 1fr, 1fr),
  gutter: if large { 7pt } else { 12pt },
  fill: (x, y) => if large and 3 * y + x < item.items.len() { soft },
  stroke: (x, y) => if not large and 3 * y + x < item.items.len() { (left: 1.5pt + rule) },
  inset: if large { (x: 10pt, y: 11pt) } else { (left: 8pt, y: 2pt) },
  ..item.items.map(each => {
    let long = each.amount.number.clusters().len() + each.amount.unit.clusters().len() > 15
    let size = if large and not long { 23pt } else { 17pt }
    block(below: 8pt, text(7.6pt, fill: muted, each.label))
    block(above: 0pt, below: 7pt, {
      text(size, font: serif, weight: "bold", fill: tones.at(each.tone), each.amount.number)
      text(8.6pt, fill: tones.at(each.tone), " " + each.amount.unit)
    })
    if each.note != "" { block(above: 0pt, text(7.2pt, fill: muted, each.note)) }
  }),
))

#let facts(items) = block(breakable: items.len() > 12, grid(
  columns: (36%, 1fr),
  inset: (y: 3.6pt, right: 8pt),
  stroke: (_, y) => if y > 0 { (top: 0.4pt + rule) },
  ..items.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
))

#let scripted(parts) = for (mark, words) in parts {
  if mark == "sub" { sub(typographic: false, words) } else if mark == "super" { super(typographic: false, words) } else { words }
}

#let formula(item, source-word) = block(above: 13pt, below: 8pt, breakable: false, {
  label-above(item.title)
  block(width: 100%, fill: rgb("#f3f6f8"), inset: (x: 9pt, y: 7pt), below: 6pt, text(11pt, font: serif, scripted(item.equation)))
  if item.text.len() > 0 { block(below: 5pt, text(7.8pt, scripted(item.text))) }
  if item.source != "" { caption(source-word + ": " + item.source) }
})

#let data-table(item) = block(above: 15pt, below: 15pt, breakable: item.breakable, {
  let last = item.rows.len()
  let first-cell(row, words) = if item.colors.len() == 0 or words == "" { words } else {
    grid(columns: (1.15em, 1fr), square(size: 0.7em, radius: 1pt, fill: rgb(item.colors.at(row))), words)
  }
  label-above(item.title)
  set text(item.font_size_pt * 1pt)
  set par(leading: 0.5em)
  set table.cell(breakable: false)
  table(
    columns: item.shares.map(share => share * 1fr),
    inset: (x, _) => (left: if x > 0 and item.numeric.at(x - 1) and not item.numeric.at(x) { 1.3em } else { 0.5em }, right: 0.5em, y: 0.52em),
    align: (x, y) => (if item.numeric.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
    fill: (_, y) => if item.marked == y - 1 { soft },
    // A row that starts blank continues the one above.
    stroke: (_, y) => if y == 0 { (bottom: 0.8pt + deep) } else if y <= last {
      (top: if y > 1 and item.rows.at(y - 1).first() != "" { 0.4pt + rule }, bottom: if y == last { 0.4pt + rule })
    },
    table.header(..item.headings.map(((label, unit)) => {
      text(fill: deep, label)
      if unit != "" { linebreak(); text(fill: muted, unit) }
    })),
    ..item.rows.enumerate().map(((row, cells)) => (first-cell(row, cells.first()), ..cells.slice(1))).flatten(),
    // As a footer, the caption cannot be left alone on the next page.
    ..if item.caption != "" {
      (table.footer(repeat: false, table.cell(colspan: item.shares.len(), align: left, inset: (x: 0pt, top: 6pt, bottom: 0pt), caption(item.caption))),)
    },
  )
})

#let chart(item) = block(above: 15pt, below: 15pt, breakable: false, {
  label-above(item.title)
  image(bytes(item.svg), format: "svg", width: 100%, alt: item.title)
  caption(item.caption)
})

#let set-block(item, words) = (
  Heading: item => heading(level: 2, item.text),
  Paragraph: paragraph,
  Notes: notes,
  KeyFigures: key-figures,
  Facts: item => facts(item.items),
  Formula: item => formula(item, words.source),
  Table: data-table,
  Chart: chart,
).at(item.kind)(item)
