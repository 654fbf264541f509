"""Correcting a quiz's key, in an item and in the variants that students already hold."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from assignments.models import Item, Submission
from assignments.submissions.item_variants import one_of_each_version
from problems.marking.verdicts import Verdict
from problems.problem import QuizQuestion, Task, Translated
from problems.variant import Variant

Keys = Mapping[str, Sequence[Sequence[Translated]]]  # a question's id → what is right in each part of its key


def option_id(option: Translated) -> str:
    return _digest(option.versions)


def question_id(question: QuizQuestion) -> str:
    """The same whatever the key."""
    labels = [part.label.versions for part in question.answer_kind.key_parts(question)]
    return _digest((question.kind, question.text.versions, labels, sorted(map(option_id, question.options))))


def key_text(question: QuizQuestion) -> str:
    return "; ".join(map(str, question.rights))


def questions_of(item: Item) -> list[QuizQuestion]:
    """The item's own, then any that only students with an earlier version were asked."""
    found: dict[str, QuizQuestion] = {}
    for task in (item.problem, *(variant.task for variant in one_of_each_version(item.works.all()))):
        for question in task.quiz:
            found.setdefault(question_id(question), question)
    return list(found.values())


def rejected_texts(item: Item) -> dict[str, Counter[str]]:
    """By question id: how many students have typed each wrong answer. Some may deserve to be let in."""

    @cache  # nearly everyone holds the same version
    def typed_questions(text: str) -> dict[str, str]:
        task = Task.from_json(json.loads(text))
        asked = zip(task.answers, task.quiz, strict=False)
        return {answer.name: question_id(question) for answer, question in asked if not question.options}

    found: dict[str, Counter[str]] = defaultdict(Counter)
    wrong: dict[int, set[tuple[str, str]]] = defaultdict(set)  # by work: the answers' names and texts
    for work_id, typed, verdicts in Submission.objects.filter(work__item=item).values_list("work", "typed", "verdicts"):
        wrong[work_id].update(
            (name, typed.get(name, "")) for name, verdict in verdicts.items() if verdict == Verdict.WRONG
        )
    for work_id, task in item.works.values_list("pk", "variant_data__task"):
        if wrong[work_id]:
            ids = typed_questions(json.dumps(task))
            for name, text in wrong[work_id]:
                if name in ids:
                    found[ids[name]][text] += 1
    return found


def corrected(question: QuizQuestion, keys: Keys) -> QuizQuestion:
    """The explanation goes, since it argued for the wrong key, unless more typed answers are merely let in."""
    kind, wanted = question.answer_kind, keys.get(question_id(question))
    if wanted is None or [set(part.right) for part in kind.key_parts(question)] == list(map(set, wanted)):
        return question
    new = kind.with_key(question, wanted)
    is_widened = not question.options and set(new.rights) > set(question.rights)
    return new if is_widened else new.model_copy(update={"explanation": Translated()})


def store(item: Item, keys: Keys) -> None:
    item.problem_data["quiz"] = [corrected(question, keys).to_json() for question in item.problem.quiz]
    item.save(update_fields=["problem_data"])


def in_variant(variant: Variant, keys: Keys) -> dict[str, Any]:
    """Its data with these keys. The options keep the order in which the student saw them."""
    data, before = variant.to_json(), variant.task.quiz
    after = [corrected(question, keys) for question in before]
    data["task"]["quiz"] = [question.to_json() for question in after]
    data["orders"] = [
        [new.options.index(old.options[index]) for index in order]
        for old, new, order in zip(before, after, variant.orders, strict=True)
    ]
    return data


def _digest(content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()[:16]
