from django.apps import AppConfig


class AssignmentsConfig(AppConfig):
    name = "assignments"

    def ready(self) -> None:
        from assignments.calculator_limits import limits_on
        from calculators import gate

        gate.sources.add(limits_on)
