import re

from lectures import guide_text


def outline(language):
    paths = (guide_text.GUIDE / language).glob("*.md")
    return {path.name: re.findall(r"^#+ ", path.read_text(encoding="utf-8"), re.MULTILINE) for path in paths}


def test_the_languages_have_the_same_files_and_sections():
    assert outline("en") == outline("ru") == outline("uk") != {}
    assert len(re.findall("^# ", guide_text.source("en"), re.MULTILINE)) == 1


def test_the_manual_is_the_english_guide():
    assert guide_text.MANUAL.read_text(encoding="utf-8") == guide_text.manual(), "run python -m lectures.guide_text"
