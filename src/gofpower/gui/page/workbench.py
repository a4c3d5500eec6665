"""One tab: its form, the result beside it, and under that the script and the study file."""

import dataclasses

from htmltools import Tag, TagChild, tags
from shiny import Inputs, Outputs, Session, module, reactive, render, ui

from ..form_fields import FormError, blame
from ..plans import FilePlan, Plan
from ..scripts import latex_line
from . import browser
from .runner import Runner, runner_ui
from .study_editor import StudyEditor, editor_ui
from .tabs import Tab


@module.ui
def workbench_ui(tab: Tab) -> Tag:
    advanced = [field.ui() for field in tab.fields if field.advanced]
    form = tags.section(
        tags.p(tab.purpose, class_="purpose"),
        tags.div(*(field.ui() for field in tab.fields if not field.advanced), class_="fields"),
        tags.details(tags.summary("More options"), *advanced) if advanced else None,
        tags.div(
            ui.input_action_button("run", tab.action, class_="btn-primary"),
            ui.input_action_button("reset", "Reset"),
            class_="buttons actions",
        ),
        class_="panel form",
    )
    script = tags.div(ui.output_code("script"), browser.copy_button("script"), class_="script")
    views = [ui.nav_panel("Python script", script), *[ui.nav_panel("Study file", editor_ui())] * tab.has_study_file]
    code = tags.section(ui.navset_underline(*views), class_="panel code")
    return tags.div(form, tags.div(runner_ui(), code, class_="beside"), id=module.resolve_id("tab"), class_="workbench")


@module.server
def workbench_server(input: Inputs, output: Outputs, session: Session, tab: Tab) -> None:
    controls = {field.id: field.serve(input, session) for field in tab.fields}
    runner = Runner(input, session, tab.id, tab.action)
    editor = StudyEditor(input, session) if tab.has_study_file else None
    from_file = reactive.Value(False, name="from_file")  # whether the study file was used after the form
    asked = reactive.Value[Plan | None](None, name="asked")  # the last plan that was run, before it was given a seed

    @reactive.calc
    def form_plan() -> Plan | FormError:
        try:
            return tab.plan({field: control.read() for field, control in controls.items()})
        except FormError as error:
            return error

    @reactive.calc
    def file_plan() -> Plan | FormError | None:
        if editor is None or (text := editor.own_text()) is None:
            return None
        try:
            return FilePlan.read(text)
        except (ValueError, TypeError) as error:
            return FormError({"study": str(error)})

    def active_plan() -> Plan | FormError:
        return (file_plan() if from_file() else None) or form_plan()

    def as_run(plan: Plan) -> Plan:
        """A plan with the seed of the result on show, if that is its result."""
        ran = runner.plan()
        return dataclasses.replace(plan, seed=ran.seed) if ran is not None and plan == asked() else plan

    @reactive.effect(priority=1)
    @reactive.event(form_plan)
    def _() -> None:
        from_file.set(False)

    @reactive.effect(priority=1)
    @reactive.event(file_plan)
    def _() -> None:
        from_file.set(True)

    @reactive.effect
    def _() -> None:
        if editor is not None and isinstance(plan := form_plan(), Plan):
            editor.follow(as_run(plan).study_text())

    @render.code
    def script() -> str:
        if not isinstance(plan := active_plan(), Plan):
            return "# The script appears once the errors in red are corrected."
        return as_run(plan).script() + (latex_line(runner.looks()) if plan == asked() else "")

    @render.ui
    def outdated() -> TagChild:
        changed = runner.outcome() is not None and active_plan() != asked()
        return (
            tags.p("The settings have changed since this result. Run again to update it.", class_="caution")
            if changed
            else None
        )

    @reactive.calc
    def run_problems() -> dict[str, str]:
        if (error := runner.error()) is None:
            return {}
        if active_plan() != asked():
            return {"result": f"With the earlier settings: {blame(error)[1]}"}
        if isinstance(asked(), FilePlan):
            return {"study": str(error)}
        field, message = blame(error)
        return {next((each for each in (field, "stats") if field and each in controls), "result"): message}

    @reactive.effect
    async def _() -> None:
        problems = {"study": editor.load_problem()} if editor is not None and editor.load_problem() else {}
        for plan in (form_plan(), file_plan()):
            problems = (plan.problems if isinstance(plan, FormError) else {}) | problems
        await browser.show_problems(session, run_problems() | problems)

    @reactive.effect(priority=-1)
    @reactive.event(runner.error)
    async def _() -> None:
        await browser.reveal(session, f"{next(iter(run_problems()))}_problem")

    async def run(plan: Plan | FormError, keep_seed: bool = False) -> None:
        if isinstance(plan, FormError):
            await browser.reveal(session, f"{next(iter(plan.problems))}_problem")
            return
        from_file.set(isinstance(plan, FilePlan))
        runner.start((as_run(plan) if keep_seed else plan).seeded())
        asked.set(plan)
        await browser.reveal(session, "result")

    @reactive.effect(priority=-1)
    @reactive.event(input.run)
    async def _() -> None:
        await run(form_plan())

    @reactive.effect(priority=-1)
    @reactive.event(input.run_study)
    async def _() -> None:
        edited = file_plan()
        await run(edited or form_plan(), keep_seed=edited is None)  # the form's file states the last run's seed

    @reactive.effect
    @reactive.event(input.reset)
    async def _() -> None:
        runner.start(None)
        for control in controls.values():
            control.reset()
        if editor is not None:
            editor.discard()
        await browser.clear_uploads(session)
