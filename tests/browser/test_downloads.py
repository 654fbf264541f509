import io

from openpyxl import load_workbook
from playwright.sync_api import expect


def test_a_table_a_plot_and_the_report_download_from_a_calculators_page(open_page):
    page = open_page(locale="ru")
    page.goto("/calculators/law/")

    def download(control):
        with page.expect_download() as started:
            control.first.click()
        return started.value.path().read_bytes()

    table, svg, png = (page.locator(f"[data-download={kind}]") for kind in ("xlsx", "svg", "png"))
    cells = [cell for row in load_workbook(io.BytesIO(download(table))).active.values for cell in row]
    assert any(isinstance(cell, float) for cell in cells)
    assert "Наработка, ч" in download(svg).decode()
    assert download(png).startswith(b"\x89PNG")
    assert download(page.get_by_role("link", name="Скачать PDF")).startswith(b"%PDF")

    page.context.set_offline(True)
    table.first.click()
    expect(page.get_by_role("alert")).to_contain_text("Не удалось скачать файл")
