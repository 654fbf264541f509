"""Every formula goes through the KaTeX that the pages use."""

# KaTeX draws an unknown command in red and goes on, unless it is told to throw.
TYPESET = """sources => sources.flatMap(source => {
  try { katex.renderToString(source, { throwOnError: true, strict: "ignore" }); return []; }
  catch (error) { return [[source, error.message]]; }
})"""


def test_every_formula_of_the_calculators_and_the_bank_is_typeset_without_error(open_page, every_formula):
    page = open_page()
    page.goto("/")
    assert len(page.evaluate(TYPESET, [r"\frac{1}", r"\nosuchcommand"])) == 2
    faults = page.evaluate(TYPESET, list(every_formula))
    assert [(every_formula[source], source, error) for source, error in faults] == []
