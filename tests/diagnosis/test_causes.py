"""The table of causes, held against the page that describes it."""

import importlib
import pkgutil
import re

from support.places import CAPTURES

from ledtrace.core import causes
from ledtrace.core.cause import Cause
from ledtrace.diagnosis.explaining import rank

PAGE = CAPTURES.parent / "docs" / "warnings.md"
OF_THE_PLUGINS = {("lost-burst", "doubt")}


def all_causes():
    parts = pkgutil.iter_modules(causes.__path__, causes.__name__ + ".")
    modules = [importlib.import_module(part.name) for part in parts]
    return {row for module in modules for row in vars(module).values() if isinstance(row, Cause)}


def test_the_page_has_each_code_with_each_of_its_grades():
    pattern = r"(?m)^\| (?:`([a-z-]+)` )?\| (fail|doubt|unchecked|harmless) \|"
    described, code = set(), None
    for named, grade in re.findall(pattern, PAGE.read_text("utf-8")):
        code = named or code
        described.add((code, grade))
    assert described == {(cause.code, cause.grade) for cause in all_causes()} | OF_THE_PLUGINS


def test_a_cause_ranks_after_those_that_it_follows():
    for cause in all_causes():
        assert cause.hides_all or all(rank(earlier) < rank(cause) for earlier in cause.follows)
