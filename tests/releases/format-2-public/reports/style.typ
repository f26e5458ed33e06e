{% if results.simulated %}
#set page(header: align(right, text(8pt, fill: rgb("#b00020"), weight: "bold")[SIMULATED DATA]))
{% endif %}
#show heading: set text(fill: rgb("#004c77"))
#show heading: set block(above: 1.3em, below: 0.8em)
#show heading.where(level: 2): set text(size: 14pt)
#show heading.where(level: 3): set text(size: 11.5pt)
#show quote.where(block: true): it => block(
  width: 100%, inset: 7pt, fill: rgb("#fdecef"), stroke: 1pt + rgb("#b00020"),
  text(fill: rgb("#70001a"), it.body),
)
#show figure: set block(breakable: true)
#set table(
  inset: (x: 4pt, y: 3.5pt),
  fill: (_, row) => if row > 0 and calc.even(row) { rgb("#f2f5f8") },
)
#show table: set text(size: 9pt, hyphenate: false)
#show table: set par(justify: false)
#show table.cell.where(y: 0): strong
