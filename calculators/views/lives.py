"""An uploaded or pasted table of lives, as the texts of a form's two lists."""

from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculators.core.refusal import Refusal
from calculators.inputs.lives import read_lives
from calculators.numbers.writing import typeable
from calculators.uploads import MAX_BYTES
from calculators.wording import explain


@require_POST
def read_table(request: HttpRequest) -> JsonResponse:
    """Needs no gate: it calculates nothing, and keeps nothing."""
    upload = request.FILES.get("table")
    try:
        table = read_lives(upload.read(MAX_BYTES + 1) if upload else b"")
    except Refusal as refusal:
        return JsonResponse({"message": explain(refusal)})
    counts = _("Failures: %(failures)s; censored: %(censored)s.") % {
        "failures": len(table.failures),
        "censored": len(table.censored),
    }
    lists = {name: "; ".join(map(typeable, getattr(table, name))) for name in ("failures", "censored")}
    return JsonResponse({"message": f"{table.layout} {counts}", "lists": lists})
