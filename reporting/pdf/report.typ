// The frame of the report: the manager's page, the contents, then the sections.
#import "blocks.typ": *

#let report = json(bytes(sys.inputs.report))
#let words = report.words
#let side = if report.paper == "a4" { 51pt } else { 59.5pt }

#set document(title: report.title, author: if report.author == "" { () } else { report.author }, date: none)
#set text(8.5pt, font: "DejaVu Sans", fill: ink, lang: report.language, hyphenate: false, ligatures: false)
#set par(leading: 0.62em, spacing: 1.1em)
#set page(
  paper: report.paper,
  margin: (x: side, top: 62pt, bottom: 58pt),
  header: context if here().page() > 1 {
    set text(7.2pt, fill: muted)
    grid(columns: (1fr, auto), report.short_title, words.kind)
  },
  footer: context {
    set text(7.2pt, fill: muted)
    grid(columns: (1fr, auto), report.footer, counter(page).display("1 / 1", both: true))
  },
  background: context if here().page() == 1 { place(top, rect(width: 100%, height: 14pt, fill: deep)) },
)
// A name with no spaces must still wrap.
#show regex("[^\\s]{" + str(report.unbroken + 1) + ",}"): word => {
  word.text.clusters().chunks(4).map(part => box(part.join())).join()
}
#show heading.where(level: 1): it => block(above: 28pt, below: 12pt, sticky: true, width: 100%, stroke: (bottom: 0.6pt + rule), inset: (bottom: 7pt), {
  set text(17pt, font: serif, weight: "semibold", fill: deep)
  if it.numbering != none { text(fill: accent, counter(heading).display(it.numbering)); h(0.55em) }
  it.body
})
#show heading.where(level: 2): it => block(above: 19pt, below: 9pt, sticky: true, text(12.5pt, font: serif, weight: "semibold", fill: accent, it.body))

#let kicker(words) = text(7.8pt, weight: "bold", tracking: 0.09em, fill: accent, upper(words))

#let is-warning(item) = item.kind == "Notes" and item.tone == "warning"

#let manager-page(warning-count) = {
  grid(
    columns: (1fr, auto), column-gutter: 18pt, align: horizon,
    kicker(words.kind),
    if report.logo.len() > 0 { box(width: 130pt, align(right, image(bytes(report.logo), format: "png", height: 38pt))) },
  )
  let length = report.title.clusters().len()
  let size = if length > 110 { 15pt } else if length > 45 { 21pt } else { 28pt }
  block(above: 14pt, below: 16pt, par(leading: 0.45em, text(size, font: serif, weight: "bold", fill: deep, report.title)))
  block(stroke: (y: 0.6pt + rule), inset: (y: 9pt), below: 21pt, grid(
    columns: (1fr, 1fr, 1fr), column-gutter: 7pt,
    ..report.parties.map(((label, value)) => { text(7.4pt, fill: muted, label); linebreak(); value }),
  ))
  block(below: 10pt, kicker(report.decision.title))
  for item in report.decision.blocks {
    if item.kind == "KeyFigures" { key-figures(item, large: true) }
    else if is-warning(item) and item.items.len() > warning-count {
      notes(item + (items: item.items.slice(0, warning-count) + (words.more,)))
    } else if item.kind != "Chart" { set-block(item, words) }
  }
}

// Page one stays one page. For want of room its later charts are dropped, and then its first chart and its last
// warnings move to the next page.
#layout(size => {
  let fits(body) = measure(body, width: size.width).height < size.height
  let charts = report.decision.blocks.filter(item => item.kind == "Chart").map(chart)
  let warnings = report.decision.blocks.find(is-warning)
  let all = if warnings == none { 0 } else { warnings.items.len() }
  let count = (range(all, 0, step: -1).find(count => fits(manager-page(count))), 0).find(it => it != none)
  let first = manager-page(count)
  let kept = range(charts.len()).filter(last => fits(first + charts.slice(0, last + 1).join())).len()
  state("moved").update({
    if count < all { notes(warnings + (items: warnings.items.slice(count))) }
    if kept == 0 and charts.len() > 0 { charts.first() }
  })
  first
  charts.slice(0, kept).join()
})
#pagebreak()

#heading(outlined: false, words.contents)
#show outline.entry: it => block(above: 8.5pt, link(it.element.location(), grid(
  columns: (20pt, 1fr, 18pt),
  text(fill: accent, report.sections.at(counter(heading).at(it.element.location()).first() - 1).number),
  { it.body(); h(5pt); box(width: 1fr, repeat(text(fill: rule.darken(20%))[.], gap: 2.5pt)) },
  align(right, it.page()),
)))
#outline(title: none, depth: 1)
#block(above: 14pt, text(7.2pt, fill: muted, report.imprint))
#context state("moved").final()

#for (position, section) in report.sections.enumerate() {
  if section.appendix and not report.sections.at(position - 1).appendix { pagebreak(weak: true) }
  let number = if section.appendix { words.appendix + " " + section.number } else { section.number }
  heading(numbering: (..) => number, section.title)
  for (at, item) in section.blocks.enumerate() {
    let introduces = at < calc.min(2, section.blocks.len() - 1) and item.kind == "Paragraph" and item.text.len() < 900
    if introduces { block(sticky: true, set-block(item, words)) } else { set-block(item, words) }
  }
}
