from xml.etree import ElementTree

from calculators.notation import parse
from calculators.render.diagrams import block_diagram, with_path


def test_each_block_and_unit_is_a_group_with_its_path_and_a_hit_area():
    system = parse("series(series(0.9, 0.8), parallel(2*0.7), sliding(exp(rate=1), working=1, spares=1))")
    svg = ElementTree.fromstring(block_diagram(system, dress=with_path).as_svg(header=""))
    groups = svg.findall(".//*[@data-path]")
    assert [group.get("data-path") for group in groups] == ["", "0", "0.0", "0.1", "1", "1.0", "1.0", "2", "2.0", "2.0"]
    assert {group[0].get("class") for group in groups} == {"hit"}
