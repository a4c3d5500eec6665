"""Jinja2 templates for LaTeX tables."""
