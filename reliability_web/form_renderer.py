from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting


class BootstrapField(forms.BoundField):
    def build_widget_attrs(self, attrs: dict[str, Any], widget: forms.Widget | None = None) -> dict[str, Any]:
        attrs = super().build_widget_attrs(attrs, widget)
        widget = widget or self.field.widget
        if isinstance(widget, forms.CheckboxInput | forms.RadioSelect | forms.CheckboxSelectMultiple):
            return attrs
        look = "form-select" if isinstance(widget, forms.Select) else "form-control"
        classes = [look, widget.attrs.get("class", ""), "is-invalid" if self.errors else ""]
        return attrs | {"class": " ".join(filter(None, classes))}


class BootstrapRenderer(TemplatesSetting):
    """Gives every Django form the site's look, so that a template needs only `{{ form }}`."""

    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
    bound_field_class = BootstrapField
