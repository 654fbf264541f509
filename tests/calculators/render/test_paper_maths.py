"""Formulas go through the same pandoc and typst as documents do, and are read back from both."""

import io
import json
import re
import subprocess
import zipfile
from xml.etree import ElementTree

import pypandoc
import pytest
import typst

from calculators.render.paper.maths import for_paper
from calculators.wording import tex_text

OMML = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
OMML_PARTS = {"num": "⟨{}÷", "den": "{}⟩", "sup": "↑{}↓"}
NOT_ARITHMETIC = re.compile(r"[^\d.,;/⟨÷⟩↑↓]")


def pandoc(sources, to):
    maths = [{"t": "Math", "c": [{"t": "DisplayMath"}, for_paper(source)]} for source in sources]
    tree = {"pandoc-api-version": [1, 23], "meta": {}, "blocks": [{"t": "Para", "c": [math]} for math in maths]}
    command = [pypandoc.get_pandoc_path(), "--from=json", f"--to={to}", "--wrap=none", "--output=-"]
    done = subprocess.run(command, input=json.dumps(tree).encode(), capture_output=True, check=True)
    assert done.stderr.decode() == ""
    return done.stdout


def in_word(sources):
    def read(node):
        text = (node.text or "").strip("\N{ZERO WIDTH SPACE}") + "".join(map(read, node))
        return OMML_PARTS.get(node.tag.removeprefix(OMML), "{}").format(text) if text else ""

    body = zipfile.ZipFile(io.BytesIO(pandoc(sources, "docx"))).read("word/document.xml")
    return [read(math) for math in ElementTree.fromstring(body).iter(f"{OMML}oMath")]


def in_typst(sources, folder):
    def read(node):
        match node:
            case {"func": "frac"}:
                return f"⟨{read(node['num'])}÷{read(node['denom'])}⟩"
            case {"func": "attach"}:
                return read(node["base"]) + read(node.get("b")) + (f"↑{read(node['t'])}↓" if "t" in node else "")
            case dict():
                parts = ("text", "children", "child", "body", "base", "index", "radicand")
                return "".join(read(node.get(part)) for part in parts)
            case list():
                return "".join(map(read, node))
        return node or ""

    path = folder / "formulas.typ"
    path.write_bytes(pandoc(sources, "typst"))
    return [read(math) for math in json.loads(typst.query(str(path), "math.equation", ignore_system_fonts=True))]


def test_every_formula_has_the_same_numbers_fractions_and_powers_in_word_and_in_typst(every_formula, tmp_path):
    # Formulas that differ only in their digits convert alike.
    sources = list({re.sub(r"\d+", "0", source): source for source in every_formula}.values())
    for source, word, pdf in zip(sources, in_word(sources), in_typst(sources, tmp_path), strict=True):
        assert NOT_ARITHMETIC.sub("", word) == NOT_ARITHMETIC.sub("", pdf), source
        assert sorted(re.findall(r"\d", word)) == sorted(re.findall(r"\d", source)), source
        assert (word.count("÷"), word.count("/")) == (source.count("frac"), source.count("/")), source


def test_awkward_formulas_keep_their_meaning(tmp_path):
    typed = r'a<b>c \ ^ ~ #read("x") $ % & _ {} // @x *y*'
    meanings = {
        r"\frac{1}{\frac{2}{3}}": "⟨1÷⟨2÷3⟩⟩",
        r"\frac{\frac{1}{2}}{3}": "⟨⟨1÷2⟩÷3⟩",
        r"\frac{0{,}5; 2, 3}{(4}": "⟨0,5;2,3÷(4⟩",
        r"\sqrt[3]{1/2}": "31/2",
        r"T_{ср} = [0; 1)": "Tср=[0;1)",
        tex_text(typed): typed.replace(" ", ""),
    }
    for shown in (in_word(meanings), in_typst(meanings, tmp_path)):
        assert [re.sub(r"\s", "", text) for text in shown] == list(meanings.values())


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\displaystyle = 5", r"\text{}= 5"),
        ("{} = 5", r"{\text{}} = 5"),
        ("a +", r"a + \text{}"),
        ("(1 - p)^2", r"\left( 1 - p \right) ^ 2"),
        (r"\int_0^t (f * g)", r"\int _ 0 ^ t \left( f * g \right)"),
        ("(a + (b)", r"\text{(} a + ( b )"),
        ("P^*", "P ^ {\\text{\N{ASTERISK OPERATOR}}}"),
        ("0{,}95", r"\text{0,95}"),
        (r"2\ \text{1/ч}", "2  \\text{\N{NO-BREAK SPACE}1/ч}"),
    ],
)
def test_what_libreoffice_would_misread_is_reworded(source, expected):
    assert for_paper(source) == expected
