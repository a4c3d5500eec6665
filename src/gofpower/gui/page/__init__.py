"""The Shiny page.

Each reactive value is given a name: Shiny would otherwise search the call stack for one, which slows every page load.
"""
