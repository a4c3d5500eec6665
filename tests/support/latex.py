"""Documents around tables."""

import re


def document(*tables, kind="{article}"):
    """Tables under only the packages that their comments ask for."""
    packages = dict.fromkeys(need for table in tables for need in re.findall(r"% Needs (.*)", table))
    return "\n".join([rf"\documentclass{kind}", *packages, r"\begin{document}", *tables, r"\end{document}"])
