"""A pytest plug-in: where the variable CI is set, a skip for a missing tool is a failure."""

import os
import re

import pytest

MISSING_TOOL = re.compile(r"is not installed|could not import")
"""How a test that skips for want of a program or a package words its reason."""


def pytest_addoption(parser):
    parser.addoption("--allow-missing-tools", action="store_true", help="skip for a missing tool even where CI is set")


def failed_in_ci_if_a_tool_is_missing(report, config):
    strict = os.environ.get("CI", "").lower() not in ("", "0", "false") and not config.getoption("allow_missing_tools")
    if strict and report.skipped and MISSING_TOOL.search(reason := str(report.longrepr)):
        report.outcome, report.longrepr = "failed", f"CI may not skip for a missing tool: {reason}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return failed_in_ci_if_a_tool_is_missing((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return failed_in_ci_if_a_tool_is_missing((yield), collector.config)
