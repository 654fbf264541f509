from tests.browser.actions import PHONE, assert_no_sideways_scroll

OVERFLOWING = "all => all.filter(element => element.scrollWidth > element.clientWidth + 1).length"


def test_givens_fit_units_stay_whole_formulas_scroll_and_the_toolbar_clears_the_legend(open_page):
    page = open_page(locale="uk", **PHONE)
    page.goto("/calculators/power-supply/")
    legend = page.locator(".plot .legend").bounding_box()
    toolbar = page.locator(".plot .modebar").bounding_box()
    assert toolbar["y"] + toolbar["height"] <= legend["y"]
    assert page.locator(".givens").count() == 1
    assert page.locator(".givens").evaluate_all(OVERFLOWING) == 0
    assert (
        page.locator(".results .unit").evaluate_all("all => Math.max(...all.map(u => u.getClientRects().length))") == 1
    )
    assert page.locator(".step-line > .tex").evaluate_all(OVERFLOWING) > 0
    assert_no_sideways_scroll(page)


def test_small_controls_have_room_for_a_finger(open_page):
    page = open_page(**PHONE)
    for name, control in ("parts-count", ".btn-close"), ("system", ".notation-help summary"), ("law", ".modebar-btn"):
        page.goto(f"/calculators/{name}/")
        box = page.locator(control).first.bounding_box()
        assert min(box["width"], box["height"]) >= 32, control
