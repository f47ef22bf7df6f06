"""The Python in the README, the docs and the docstrings prints what it is shown to."""

import doctest
import inspect
import re

import pytest
from support import ROOT

import rainbow_matching as rm


def assert_examples_hold(text, name):
    examples = doctest.DocTestParser().get_doctest(text, {"generate": rm.generate}, name, name, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert attempted and not failed


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/python-tables.md"])
def test_the_examples_of_a_page_hold(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / page).read_text()
    assert "```python" not in text, "write examples as sessions, in pycon blocks, so that they run"
    assert_examples_hold("\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL)), page)


@pytest.mark.parametrize("documented", [rm, rm.generate])
def test_the_examples_of_a_docstring_hold(documented):
    assert_examples_hold(inspect.getdoc(documented), documented.__name__)


def test_the_stub_names_what_the_native_module_has():
    stub = (ROOT / "python/rainbow_matching/_core.pyi").read_text()
    declared = set(re.findall(r"^(?:def |class |(?=\w+:))(\w+)", stub, re.MULTILINE))
    assert declared == {name for name in dir(rm._core) if not name.startswith("_")}
