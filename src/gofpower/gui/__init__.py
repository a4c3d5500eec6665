"""The web interface that `gofpower gui` serves. It has no public names.

A tab's fields become a plan (`forms`), which is both run (`jobs`) and shown as a script (`plans`). Those modules know
nothing of Shiny: the page itself is in `page/`.
"""
