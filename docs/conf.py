"""The manual's Sphinx configuration. The build needs no network."""

import sys
from pathlib import Path

import quatalg

sys.path.append(str(Path(__file__).parent))

project = html_title = "quatalg"
release = quatalg.__version__
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinx.ext.mathjax",
    "sphinx-mathjax-offline",
    "sphinx_copybutton",
    "_pages",
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "force"
nb_execution_timeout = 300
nb_execution_raise_on_error = True
nb_output_stderr = "error"
nb_merge_streams = True
smartquotes = False

default_role = "py:obj"
autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_use_ivar = True

copybutton_prompt_text = r">>> |\.\.\. |\$ "
copybutton_prompt_is_regexp = True

html_theme = "pydata_sphinx_theme"
html_theme_options = {"header_links_before_dropdown": 4, "footer_start": [], "footer_end": []}
html_sidebars = {"index": []}
html_show_sourcelink = False
# Summaries are fetched, which a page that is opened from disk may not do.
html_show_search_summary = False
html_static_path = ["_static"]
html_css_files = ["site.css"]
