from collections.abc import Iterable, Iterator, Sequence

from django import forms
from django.http import QueryDict

from assignments.forms.fields import PercentField
from assignments.forms.merging import MergingForm
from assignments.marks import model_keys, quiz_keys
from assignments.models import Item
from calculators.core.refusal import Refusal
from calculators.notation.numbers.manner import as_typed_on_page
from calculators.wording import explain
from problems.marking.questions import Question
from problems.problem import QuizQuestion, Translated

REJECTED_SHOWN = 20
MAX_MODEL = 20_000
MAX_KEY = 2000  # characters of all the typed answers that one question accepts


class QuizKeyForm(MergingForm, forms.Form):
    """A field for each part of each question's key: its options, or lines of text if it has none."""

    def __init__(self, item: Item, data: QueryDict | None) -> None:
        super().__init__(data)
        self.item = item
        self.names: dict[QuizQuestion, list[str]] = {}
        for question in quiz_keys.questions_of(item):
            for number, (label, right, takes_several) in enumerate(question.answer_kind.key_parts(question)):
                name = quiz_keys.question_id(question) + f"-{number}" * bool(number)
                self.fields[name] = _key_field(question.options, right, takes_several)
                self.fields[name].label = str(label)
                self.names.setdefault(question, []).append(name)
        self.wanted: dict[str, list[list[Translated]]] = {}
        self.merge()

    def rows(self) -> Iterator[tuple[QuizQuestion, list[forms.BoundField], list[tuple[str, int]]]]:
        rejected = quiz_keys.rejected_texts(self.item)
        for question, names in self.names.items():
            yield question, [self[name] for name in names], rejected[names[0]].most_common(REJECTED_SHOWN)

    def clean(self) -> None:
        for question, names in self.names.items():
            if any(name in self.errors for name in names):
                continue
            self.wanted[quiz_keys.question_id(question)] = [self._right(question, name) for name in names]
            try:
                if (corrected := quiz_keys.corrected(question, self.wanted)) != question:
                    with as_typed_on_page():
                        corrected.check()
            except Refusal as refusal:
                self.add_error(names[0], explain(refusal))

    def _right(self, question: QuizQuestion, name: str) -> list[Translated]:
        if question.options:
            chosen = self.cleaned_data[name]
            return [option for option in question.options if quiz_keys.option_id(option) in chosen]
        kept = {" ".join(str(right).split()): right for right in question.rights}  # with their translations
        lines = dict.fromkeys(" ".join(line.split()) for line in self.cleaned_data[name].splitlines())
        return [kept.get(line) or Translated.here(line) for line in lines if line]


def _key_field(options: Iterable[Translated], right: Sequence[Translated], takes_several: bool) -> forms.Field:
    choices = sorted((quiz_keys.option_id(option), str(option)) for option in options)
    ids = list(map(quiz_keys.option_id, right))
    if not choices:
        area = forms.Textarea({"rows": len(right) + 1})
        return forms.CharField(initial="\n".join(map(str, right)), widget=area, max_length=MAX_KEY)
    if takes_several:
        return forms.MultipleChoiceField(choices=choices, initial=ids, widget=forms.CheckboxSelectMultiple)
    return forms.ChoiceField(choices=choices, initial=ids[0], widget=forms.RadioSelect)


class ModelKeyForm(MergingForm, forms.Form):
    """`wanted` are the keys that were changed."""

    def __init__(self, item: Item, data: QueryDict | None) -> None:
        super().__init__(data)
        self.item, self.wanted = item, dict[str, str]()
        self.ids = {}
        for place, (id_, answer) in enumerate(model_keys.answers_of(item).items()):
            area = forms.Textarea({"rows": 2, "class": "font-monospace", "spellcheck": "false"})
            label, name = str(answer.label or answer.name), f"key-{place}"
            self.fields[name] = forms.CharField(label=label, initial=answer.key, widget=area, max_length=MAX_MODEL)
            self.ids[name] = id_
        self.merge()

    def clean(self) -> None:
        for name, text in list(self.cleaned_data.items()):
            if (key := text.replace("\r\n", "\n")) != self.fields[name].initial.strip():
                try:
                    model_keys.check(self.item, self.ids[name], key)
                    self.wanted[self.ids[name]] = key
                except Refusal as refusal:
                    self.add_error(name, explain(refusal))


class TolerancesForm(MergingForm, forms.Form):
    def __init__(self, item: Item, standard: Iterable[Question], data: QueryDict | None) -> None:
        """`standard` are the item's questions as they would be with no tolerance changed."""
        super().__init__(data, initial=item.tolerances)
        self.questions = [question for question in standard if question.kind.is_measured]
        for question in self.questions:
            self.fields[question.name] = PercentField(label=question.label, required=False)
        self.merge()

    def rows(self) -> list[tuple[Question, forms.BoundField]]:
        return [(question, self[question.name]) for question in self.questions]

    @property
    def wanted(self) -> dict[str, float]:
        return {name: share for name, share in self.cleaned_data.items() if share is not None}
