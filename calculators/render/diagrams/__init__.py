"""Diagrams as SVG, for pages and for print."""

from calculators.render.diagrams.blocks import block_diagram, with_path
from calculators.render.diagrams.one_line import designations, one_line_diagram

__all__ = ["block_diagram", "designations", "one_line_diagram", "with_path"]
