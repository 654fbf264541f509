"""The suite does not run the benchmarks, so a rename could break one unnoticed."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_whatever_a_benchmark_imports_from_the_project_exists():
    own = [
        (path, node)
        for path in ROOT.glob("tests/benchmarks/**/*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.ImportFrom) and (ROOT / node.module.partition(".")[0] / "__init__.py").exists()
    ]
    assert own
    for path, node in own:
        exec(compile(ast.Module([node], []), path, "exec"), {})
