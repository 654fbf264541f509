"""The figures of the kinds of redundancy. None is named in words, since some problems ask the student to name it."""

from collections.abc import Sequence

from calculators.render.diagrams.figures import FRAME_PADDING, GAP, NOTE_SIZE, Figure, chain
from calculators.render.diagrams.pen import ACCENT, FILL, Pen
from calculators.render.diagrams.text import label

BRANCH_GAP = 12
CONTACT = 22
POOL_DISTANCE = 38


def parallel(branches: Sequence[Figure], *, switched: bool = False, warm: bool = False) -> Figure:
    """Branches between two rails. If `switched`, the first is on a closed contact and the others on open ones.

    If `warm`, a dashed wire bridges each open contact: the spare bears a part of the load.
    """
    if len(branches) == 1:
        return branches[0]
    levels, height = [], 0.0
    for branch in branches:
        levels.append(height + branch.above)
        height += branch.height + BRANCH_GAP
    axis = (levels[0] + levels[-1]) / 2
    # A wire that would just miss a branch looks like a slip of the pen.
    axis = next((level for level in levels if abs(level - axis) < 10), axis)
    switch = CONTACT + GAP - 4 if switched else 0
    width = switch + max(branch.width for branch in branches) + 2 * GAP

    def draw(pen: Pen, x: float, y: float) -> None:
        top = y - axis
        for number, (branch, level) in enumerate(zip(branches, levels, strict=True)):
            start = x + switch + (width - switch - branch.width) / 2
            if branch.boxes:  # An omission is not wired.
                pen.line((x + switch, top + level), (start, top + level))
                pen.line((start + branch.width, top + level), (x + width, top + level))
                if switched:
                    _contact(pen, x, x + switch, top + level, closed=number == 0, warm=warm)
            branch.draw(pen, start, top + level)
        for rail in (x, x + width):
            pen.line((rail, top + levels[0]), (rail, top + levels[-1]))
            pen.dot(rail, y)

    return Figure(width, axis, height - BRANCH_GAP - axis, draw, sum(branch.boxes for branch in branches))


def _contact(pen: Pen, rail: float, end: float, y: float, *, closed: bool, warm: bool) -> None:
    pivot = end - CONTACT
    pen.line((rail, y), (pivot, y))
    pen.line((pivot, y), (end, y) if closed else (end - 2, y - 12), colour=ACCENT, width=2)
    if warm and not closed:
        pen.line((pivot, y), (end, y), colour=ACCENT, dashed=True)
    pen.dot(pivot, y, colour=ACCENT)
    pen.dot(end, y, colour=ACCENT)


def majority(branches: Sequence[Figure], needed: int, total: int) -> Figure:
    caption = label(f"{needed}/{total}", NOTE_SIZE)
    radius = max(18, round(caption.width / 2) + 6)

    def draw_voter(pen: Pen, x: float, y: float) -> None:
        pen.circle(x + radius, y, radius, ACCENT, FILL)
        pen.write(caption, x + radius, y, colour=ACCENT)

    return chain([parallel(branches), Figure(2 * radius, radius, radius, draw_voter)])


def sliding(working: Sequence[Figure], spares: Sequence[Figure]) -> Figure:
    """The working chain over a pool of spares, whose arrow can slide to any of the working units."""
    line = chain(working)
    if not spares:
        return line
    pool = chain(spares, wired=False)
    pool_width, pool_height = pool.width + 2 * FRAME_PADDING, pool.height + 2 * FRAME_PADDING
    width = max(line.width, pool_width)
    inset = (width - line.width) / 2

    def draw(pen: Pen, x: float, y: float) -> None:
        pen.line((x, y), (x + inset, y))
        line.draw(pen, x + inset, y)
        pen.line((x + width - inset, y), (x + width, y))
        middle, tips, pool_top = x + width / 2, y + line.below + 3, y + line.below + POOL_DISTANCE
        rail, left, targets = tips + 19, x + inset, []
        for unit in working:
            if unit.boxes:
                targets.append(left + unit.width / 2)
            left += unit.width + GAP
        for target in targets:
            pen.line((target, rail), (target, tips + 6), colour=ACCENT)
            pen.arrowhead(target, tips, (0, -1), ACCENT)
        pen.line((targets[0], rail), (targets[-1], rail), colour=ACCENT)
        pen.line((middle, rail), (middle, pool_top), colour=ACCENT)
        pen.frame(middle - pool_width / 2, pool_top, pool_width, pool_height, ACCENT)
        pool.draw(pen, middle - pool.width / 2, pool_top + FRAME_PADDING + pool.above)

    return Figure(width, line.above, line.below + POOL_DISTANCE + pool_height, draw, line.boxes + pool.boxes)
