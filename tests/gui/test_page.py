"""The tabs, in headless Chromium."""

import contextlib
import re
import shutil
import time

import numpy as np
import psutil
import pytest

import gofpower as gp
from gofpower.gui.data import LARGEST_UPLOAD

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
pytestmark = [
    pytest.mark.xdist_group("gui"),
    pytest.mark.skipif(shutil.which("chromium") is None, reason="chromium is not installed"),
]

PATIENCE_MS = 300_000  # the server may have to compile, on a busy machine


@pytest.fixture(scope="module")
def context():
    expect.set_options(timeout=PATIENCE_MS)
    with playwright.sync_playwright() as driver:
        flags = ["--disable-gpu", "--disable-quic"]
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        context = browser.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        context.set_default_timeout(PATIENCE_MS)
        yield context


@pytest.fixture
def page(context, server):
    """The opening page. Whatever a test does, it must ask nothing of another host and meet no script error."""
    with context.new_page() as page:
        requests, errors = [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.goto(server.url)
        expect(page.locator("#sample-script")).to_contain_text("gensample")
        yield page
    assert [url for url in requests if not url.startswith((server.url, "data:"))] == []
    assert errors == []


class Tab:
    """Opens a tab. Calling it finds an element of that tab."""

    def __init__(self, page, name):
        self.page, self.name = page, name
        page.locator(f".navbar [data-value={name}]").click()

    def __call__(self, selector):
        return self.page.locator(f"#{self.name}-{selector}")

    def fill(self, **texts):
        for field, text in texts.items():
            self(field).fill(text)

    def pick(self, field, search, found, shown_in=None):
        self(f"{field}-selectized").click()
        self.page.keyboard.type(search)
        expect(self.page.locator(".selectize-dropdown:visible .option.active")).to_contain_text(found)
        self.page.keyboard.press("Enter")
        expect(self(shown_in or f"{field}_rows .entry").last).to_contain_text(found)

    def view(self, name):
        self("tab").get_by_role("tab", name=name).click()

    def upload(self, field, name, content):
        self(field).set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})

    def download(self, button):
        expect(self(button)).to_have_attribute("href", re.compile("session"))
        with self.page.expect_download() as started:
            self(button).click()
        return started.value.path()

    def saved_study(self):
        with self.page.expect_download() as started:
            self("tab").get_by_role("link", name="Save").click()
        assert started.value.suggested_filename == "study.toml"
        return started.value.path().read_text("utf-8")

    def csv(self):
        return self.download("download_csv").read_text("utf-8")

    def from_script(self, name="result"):
        names = {}
        exec(self("script").text_content(), names)
        return names[name]


def test_two_clicks_give_a_power_table_and_the_script_shown_gives_it_too(page):
    power = Tab(page, "power")
    power("run").click()
    expect(power("table")).to_contain_text("Average power")
    result = power.from_script()
    assert power.csv() == result.to_csv()
    assert gp.load(power.download("download_json")) == result
    assert power.download("download_tex").read_text("utf-8") == result.to_latex()
    expect(power("figure img")).to_be_visible()
    assert power.download("download_pdf").read_bytes().startswith(b"%PDF")
    expect(power("table")).to_contain_text("Shapiro")
    assert power("result").bounding_box()["y"] < power("script").bounding_box()["y"]
    power("tab .code .script button").click()
    page.wait_for_function("navigator.clipboard.readText()")
    assert page.evaluate("navigator.clipboard.readText()") == power("script").text_content()
    power.view("Study file")
    expect(power("study")).to_have_value(re.compile(f"seed = {result.seed}"))
    power("table table").first.evaluate("table => table.remove()")
    power("run_study").click()
    expect(power("table")).to_contain_text("Average power")
    assert power.csv() == result.to_csv()
    expect(power("outdated")).to_be_empty()


def test_a_power_table_equals_that_of_the_call(page):
    power = Tab(page, "power")
    power("laws_rows").get_by_role("button", name="Remove 5. Gamma").click()
    expect(power("laws_rows .entry")).to_have_count(1)
    power.pick("laws", "8", "Student")
    expect(power("laws_rows .entry")).to_have_count(2)
    expect(power("laws_rows").get_by_label("df").last).to_have_value("1")
    power("laws_rows").get_by_label("df").last.fill("3")
    power.pick("stats", "lilliefors", "1. Lilliefors")
    power.fill(n="10 30", levels="0.1", M="2000", seed="7")
    power("run").click()
    expected = gp.powcomp_fast(["student_t(5)", "student_t(3)"], [21, 2, 7, 1], n=[10, 30], levels=0.1, M=2000, seed=7)
    assert power.csv() == expected.to_csv()
    shown = power("table > .gofpower tbody:not(.summary) td").all_text_contents()
    assert sorted(map(float, shown)) == pytest.approx(sorted(100 * expected.to_frame().power), abs=0.0501)
    power.fill(M="3000")
    expect(power("outdated")).to_contain_text("changed since")


def test_a_family_of_tests_under_a_fitted_null(page):
    power = Tab(page, "power")
    for left in (2, 1, 0):
        power("stats_rows").get_by_role("button", name="Remove").first.click()
        expect(power("stats_rows .entry")).to_have_count(left)
    power.pick("stats", "tests of the gamma law", "All 10 tests of the gamma law")
    power.pick("stats", "durbin", "66. Durbin")
    power("laws_rows").get_by_role("button", name="Remove 8.").click()
    power("tab").get_by_text("More options").click()
    power.pick("null", "any gamma", "Any gamma law, fitted")
    power("pit").check()
    power.fill(n="20", M="200", seed="7", bootstrap="39")
    expect(power("script")).to_contain_text("bootstrap=39")
    power("run").click()
    stats, null = ["gamma", gp.pit("durbin", "fitted(gamma)")], gp.fitted("gamma")
    assert power.csv() == gp.powcomp_fast("gamma", stats, n=20, M=200, null=null, bootstrap=39, seed=7).to_csv()


def test_a_comparison_with_its_envelope_layout_and_latex_source(page):
    compare = Tab(page, "compare")
    compare.pick("laws", "uniform", "7. Uniform")
    compare.pick("laws", "rounded", "A shifted, mixed")
    compare("envelope").check()
    compare.fill(M="500", seed="7")
    compare("run").click()
    expect(compare("table")).to_contain_text("Envelope")
    expect(compare("table")).to_contain_text("highest average power")
    expected = gp.compare(7, laws=["uniform", "1 + 2 * gamma(2)"], n=[20, 50], M=500, envelope=True, seed=7)
    assert compare.csv() == expected.to_csv() == compare.from_script().to_csv()

    compare("layout").select_option("tests_down")
    compare("rivals").select_option("all")
    expect(compare("script")).to_contain_text('to_latex(layout="tests_down", rivals="all")')
    expect(compare("table")).to_contain_text("Envelope")
    expect(compare("table")).not_to_contain_text("highest average power")
    compare("tab").get_by_label("LaTeX source").check()
    source = expected.to_latex(layout="tests_down", rivals="all")
    assert compare("latex").text_content() == source == compare.download("download_tex").read_text("utf-8")
    compare("table").get_by_role("button", name="Copy").click()
    expect(compare("table button")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == source


def cpu_seconds(process):
    total = 0
    for each in [process, *process.children(recursive=True)]:
        with contextlib.suppress(psutil.NoSuchProcess):
            total += sum(each.cpu_times()[:2])
    return total


def falls_idle(process):
    """Whether the server and its workers go without the CPU for a second, before patience runs out."""
    for _ in range(PATIENCE_MS // 1000):
        before = cpu_seconds(process)
        time.sleep(1)
        if abs(cpu_seconds(process) - before) < 0.03:
            return True
    return False


def test_the_page_answers_during_a_run_and_cancel_or_closing_it_stops_the_work(page, server):
    power = Tab(page, "power")
    power("tab").get_by_text("More options").click()
    power("tab").get_by_label("their own p-value formulas").check()
    power.fill(M="1e11")  # days of work
    power("run").click()
    expect(power("status")).to_contain_text("0%")
    power.fill(n="33")
    expect(power("script")).to_contain_text("n=[33]")
    power("cancel").click()
    expect(power("status")).to_have_text("Cancelled.")
    assert falls_idle(server.process)
    power("run").click()
    expect(power("status")).to_contain_text("0%")
    page.close()
    assert falls_idle(server.process)


def test_cancel_stops_a_sample_that_would_take_long(page, server):
    sample = Tab(page, "sample")
    sample.pick("law", "rounded", "A shifted, mixed")
    sample("law_rows").get_by_label("text", exact=True).fill("average_uniform(1000000)")
    sample.fill(n="1,000,000")
    sample("run").click()
    page.wait_for_timeout(2000)
    sample("cancel").click()
    expect(sample("status")).to_have_text("Cancelled.", timeout=20_000)
    assert falls_idle(server.process)
    sample.fill(n="5")
    sample("run").click()
    expect(sample("table")).to_contain_text("5 values")


def test_a_sample_is_drawn_shown_and_downloaded(page):
    sample = Tab(page, "sample")
    sample.pick("law", "2", "2. Normal")
    sample("law_rows").get_by_label("scale").fill("3")
    sample("law_rows").get_by_role("button", name="Help").click()
    expect(page.locator(".modal")).to_contain_text("scale")
    page.get_by_role("button", name="Close").click()
    sample.fill(n="200", seed="5")
    sample("run").click()
    expect(sample("figure img")).to_be_visible()
    expected = gp.gensample("normal(0, 3)", 200, seed=5)
    assert np.array_equal(np.loadtxt(sample.download("download_csv"), skiprows=1), expected)


def test_a_law_from_laws_is_typed(page):
    sample, text = Tab(page, "sample"), "mixture([normal, 3 - gamma(2)], [0.9, 0.1])"
    sample.pick("law", "rounded", "A shifted, mixed")
    sample("law_rows").get_by_label("text", exact=True).fill(text)
    sample.fill(n="200", seed="5")
    sample("run").click()
    expect(sample("figure img")).to_be_visible()
    assert np.array_equal(np.loadtxt(sample.download("download_csv"), skiprows=1), gp.gensample(text, 200, seed=5))


def test_an_upload_with_decimal_commas_and_markup_in_a_name(page, tmp_path, monkeypatch):
    x = [1.5, 2.25, 2.5, 3.125, 5.5, 8.75, 9.5, 14.25]
    rows = ["<b>x</b>;y", *(f"{value};{value * value}".replace(".", ",") for value in x)]
    monkeypatch.chdir(tmp_path)
    (file := tmp_path / "it's.csv").write_text("\n".join(rows))
    statistic = Tab(page, "statistic")
    statistic("tab").get_by_label("Upload a file").check()
    statistic.upload("upload", "large.csv", b"1\n" * (LARGEST_UPLOAD // 2 + 1))
    expect(statistic("data_problem")).to_contain_text("limit of 10 MiB")
    statistic("upload").set_input_files(file)
    expect(statistic("data_problem")).to_contain_text("choose one")
    statistic("column").select_option(label="<b>x</b>")
    expect(statistic("data_read")).to_contain_text("“<b>x</b>”: 8 values (1.5, 2.25")
    statistic.fill(seed="3")
    statistic("run").click()
    expect(statistic("table")).to_contain_text("<b>x</b>")
    assert statistic("tab b").count() == 0
    assert statistic.csv() == statistic.from_script().to_csv() == gp.battery(x, [21, 2, 7], seed=3).to_csv()


def test_errors_stand_by_their_fields_until_reset(page):
    critical = Tab(page, "critical")
    critical.pick("null", "gamma", "5. Gamma")
    critical("null_rows").get_by_label("shape").fill("-1")
    critical.fill(levels="5", n="2")
    critical("run").click()
    expect(critical("null_rows .problem")).to_contain_text("shape must be")
    expect(critical("levels_problem")).to_contain_text("write 0.05")
    expect(critical("levels")).to_have_value("5")
    critical.fill(levels="0.1")
    critical("null_rows").get_by_label("shape").fill("2")
    critical("run").click()
    expect(critical("n_problem")).to_contain_text("needs n >=")
    critical.pick("stats", "uniformity", "All 20 tests of uniformity")
    critical("stats_rows").get_by_role("button", name="List").click()
    expect(critical("stats_rows .entry")).to_have_count(23)
    critical("reset").click()
    expect(critical("n")).to_have_value("20, 50, 100")
    expect(critical("tab .entry")).to_have_count(3)
    expect(critical("tab .problem:not(:empty)")).to_have_count(0)
    critical.fill(M="1000", seed="2")
    critical("run").click()
    assert critical.csv() == gp.many_crit("normal", [21, 2, 7], n=[20, 50, 100], M=1000, seed=2).to_csv()


def test_a_study_file_is_edited_saved_loaded_and_never_executed(page, tmp_path):
    power = Tab(page, "power")
    power.view("Study file")
    expect(power("study")).to_have_value(re.compile('kind = "power"'))
    code = f"__import__('pathlib').Path({(tmp_path / 'ran').as_posix()!r}).touch()"
    study = 'format = 1\nkind = "power"\nlaws = ["{}"]\nstats = 21\nn = 15\nM = 1000\n'
    for text, problem in ((code, "not valid TOML"), (study.format(f"normal({code})"), "cannot read")):
        power.fill(study=text)
        power("run_study").click()
        expect(power("study_problem")).to_contain_text(problem)
    assert not (tmp_path / "ran").exists()

    mine = "# mine\n" + study.format("cauchy")
    power.upload("load_study", "mine.toml", mine.encode("utf-16"))
    expect(power("study")).to_have_value(mine)
    power.fill(n="44")
    power("run_study").click()
    expect(power("table")).to_contain_text("Cauchy")
    assert power.saved_study() == mine
    power.view("Python script")
    expect(power("script")).to_contain_text("study.run(seed=")
    assert power.csv() == power.from_script().to_csv()
    power.view("Study file")
    power("discard").click()
    expect(power("study")).to_have_value(re.compile(r"\b44\b"))


class Line:
    """The socket between a page and the server. What the server says can be held up, as on a busy machine."""

    def __init__(self, page):
        self.held = None
        page.route_web_socket(re.compile("websocket"), self._connect)
        page.reload()

    def _connect(self, socket):
        self._to_page = socket.send
        socket.connect_to_server().on_message(
            lambda message: socket.send(message) if self.held is None else self.held.append(message)
        )

    def hold(self):
        self.held = []

    def release(self):
        while self.held:
            self._to_page(self.held.pop(0))
        self.held = None


def test_a_late_answer_from_the_server_does_not_overwrite_what_was_typed(page):
    line = Line(page)
    power = Tab(page, "power")
    power.view("Study file")
    expect(power("study")).to_have_value(re.compile('kind = "power"'))
    line.hold()
    power.fill(n="4321")
    for _ in range(PATIENCE_MS // 50):
        if any("4321" in message for message in line.held):
            break
        page.wait_for_timeout(50)
    power.fill(study="mine")
    line.release()
    power("run_study").click()
    expect(power("study_problem")).to_contain_text("not valid TOML")
    assert power.saved_study() == "mine"
    power("discard").click()
    expect(power("study")).to_have_value(re.compile("4321"))


def test_an_example_runs_as_published_and_as_edited(page):
    examples = Tab(page, "examples")
    expect(examples("about")).to_contain_text("Lafaye de Micheaux and Tran (2016)")
    examples("run").click()
    expect(examples("table")).to_contain_text("of 140 cells agree")
    assert examples.csv() == examples.from_script().to_csv()
    examples.pick("example", "yen critical", "Critical values of the Laplace Anderson-Darling", shown_in="about")
    examples.view("Study file")
    expect(examples("study")).to_have_value(re.compile("Yen"))
    examples.fill(study=re.sub(r"(?m)^M = .*", "M = 1000", examples("study").input_value()))
    examples("run_study").click()
    expect(examples("table caption").first).to_contain_text("Critical values")
    assert examples.csv() == gp.run_study("yen1988_table1", M=1000).to_csv()
