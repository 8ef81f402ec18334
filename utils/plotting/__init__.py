# SPDX-License-Identifier: GPL-2.0-only
"""Figures from the files that the cell-free programs write. utils/plot runs it."""
