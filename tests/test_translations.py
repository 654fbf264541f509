import re
from collections import Counter
from functools import cache

import polib
import pytest

from reliability_web.translations import catalogues
from tests.messages import Message, messages_in, source_files

pytestmark = pytest.mark.parametrize("language", ["ru", "uk"])


@pytest.fixture(scope="module")
def used():
    return {message for path in source_files() for message in messages_in(path)}


@cache
def entries(language):
    return [entry for path in catalogues(language) for entry in polib.pofile(str(path))]


def message_of(entry):
    return Message(entry.msgid, entry.msgid_plural, entry.msgctxt)


def test_every_text_is_translated(language, used):
    assert used - {message_of(entry) for entry in entries(language) if entry.translated()} == set()


def test_every_translation_is_used_and_stands_once(language, used):
    counts = Counter(map(message_of, entries(language)))
    assert [message.text for message, count in counts.items() if count > 1 or message not in used] == []


def test_translations_keep_their_placeholders_and_formulas(language):
    def shape(text):
        return set(re.findall(r"%\(\w+\)", text)), text.count("$") % 2

    for entry in entries(language):
        for text in entry.msgstr_plural.values() or [entry.msgstr]:
            assert shape(text) == shape(entry.msgid_plural or entry.msgid), text


def test_neither_language_has_the_letters_of_the_other(language):
    foreign = {"ru": "[іїєґ]", "uk": "[ыэъё]"}[language]
    texts = [text for entry in entries(language) for text in (entry.msgstr, *entry.msgstr_plural.values())]
    assert [text for text in texts if re.search(foreign, text, re.IGNORECASE)] == []
