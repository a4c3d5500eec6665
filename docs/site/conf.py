"""Sphinx's settings. docs/make_site.py gathers the pages and runs it."""

import sys
from pathlib import Path

from numpydoc.xref import DEFAULT_LINKS

import gofpower

sys.path.insert(0, str(Path(__file__).parent))

project = "gofpower"
release = gofpower.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "numpydoc",
    "sphinx_copybutton",
    "api_links",
    "typesetting",
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
highlight_language = "none"
smartquotes = False  # they would turn --flags into dashes
default_role = "code"

autodoc_typehints = "none"  # the docstrings give the types in words
autodoc_member_order = "groupwise"
autosummary_generate = False
add_module_names = False
toc_object_entries_show_parents = "hide"
numpydoc_show_class_members = False
numpydoc_xref_param_type = True
numpydoc_xref_ignore = "all"
numpydoc_xref_aliases = {word: word for word in DEFAULT_LINKS}  # its own links lead to other sites
numpydoc_xref_aliases |= {name: f"gofpower.{name}" for name in gofpower.__all__ if name[0].isupper()}

html_theme = "furo"
html_title = f"gofpower {release}"
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_math_renderer = "mathml"
html_show_search_summary = False  # a browser may not fetch the pages from a folder
html_copy_source = False
html_show_copyright = False
copybutton_prompt_text = r">>> |\.\.\. "
copybutton_prompt_is_regexp = True
