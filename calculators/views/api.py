from django.http import HttpRequest, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from calculators.json_requests import read_object, reply
from calculators.registry import calculator_named, calculators


@csrf_exempt  # changes nothing, and is meant for scripts
@require_POST
def calculate(request: HttpRequest, name: str) -> JsonResponse:
    answer = reply(lambda: {"results": calculator_named(name).run(read_object(request.body)).results()})
    status = 200 if "results" in answer else 400 if name in calculators() else 404
    return JsonResponse(answer, status=status)
