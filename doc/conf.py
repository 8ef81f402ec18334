# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx settings for building this manual on its own."""

project = "cell-free"
author = "the cell-free maintainers"
root_doc = "cell-free"
highlight_language = "cpp"
html_show_copyright = False
