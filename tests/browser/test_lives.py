from playwright.sync_api import expect

from tests.browser.actions import press


def test_lives_are_pasted_and_uploaded_and_a_long_list_is_posted(open_page):
    page = open_page(locale="en", permissions=["clipboard-write"])
    page.goto("/calculators/fit/?law=weibull")  # no result, so no plots to wait for
    failures, censored = page.locator("[name=failures]"), page.locator("[name=censored]")
    status = page.locator("#lives-upload [role=status]")

    def upload(text):
        file = {"name": "lives.csv", "mimeType": "text/csv", "buffer": text.encode()}
        page.locator("#lives-upload input").set_input_files(file)

    page.evaluate("navigator.clipboard.writeText('10,5\\t1\\n20\\t0\\n30\\t1')")
    failures.press("ControlOrMeta+v")
    expect(failures).to_have_value("10.5; 30")
    expect(censored).to_have_value("20")

    upload("10\nsoon\n")
    expect(status).to_contain_text("Line 2")
    expect(failures).to_have_value("10.5; 30")

    upload("10\n20\n30\n40+")
    expect(status).to_contain_text("Failures: 3; censored: 1.")
    failures.fill("10;" + " " * 8000 + "20; 30")
    with page.expect_navigation() as navigation:
        press(page, "Calculate")
    assert navigation.value.request.method == "POST"
    expect(page.locator(".results")).to_be_visible()
    expect(page.locator("[data-copy-link]")).to_be_hidden()
