"""What people do on the pages."""

from tests.classroom import PASSWORD

PHONE = {"viewport": {"width": 390, "height": 800}}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def field(page, cell):
    return page.locator(f'#answers [name="{cell}"]')


def fill(page, typed):
    page.wait_for_load_state()
    for cell, text in typed.items():
        field(page, cell).fill(text)


def choose_password(page):
    page.get_by_label("New password", exact=True).fill(PASSWORD)
    page.get_by_label("The new password again").fill(PASSWORD)
