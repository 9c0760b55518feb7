from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import path

from assessments.models import Study
from assessments.studies import library, solving
from assessments.studies.tables.refusals import BY_ANSWER
from frontend.shared.pages import actor_of, needs, user_of, whole_number
from frontend.studies import canvas
from frontend.studies.editor import Editor
from frontend.studies.screen import Shown, screen_of
from frontend.studies.views.study import study_of, study_page
from riskengine import InputError
from riskengine.doors.study_files import model_class
from wells.actors import ConflictError
from wells.models import Role, Upload
from wells.tables import MAX_BYTES, QuestionError, Reading

_MOST_CELLS = 40_000


def _page(
    request: HttpRequest, study: Study, editor: Editor, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    drawn = {"canvas": canvas.opening(editor)} if editor.screen.has_canvas else {}
    return study_page(request, study, "studies/edit.html", context | drawn | {"editor": editor}, status)


def _opened(request: HttpRequest, study: Study) -> HttpResponse:
    try:
        editor = Editor(screen_of(study.kind), library.version_of(study).model)
        if sum(len(grid.rows) * len(grid.columns) for grid in editor.grids) > _MOST_CELLS:
            raise InputError(f"This model fills more than {_MOST_CELLS:,} cells, too many to edit here.")
    except InputError as error:
        messages.error(request, f"{error} Download it, and open the changed file as a study.")
        return redirect("study", study.pk)
    return _page(request, study, editor, {"version": study.version})


def _preview(request: HttpRequest, study: Study, editor: Editor) -> dict[str, Any]:
    model, result = None, None
    try:
        model = model_class(study.kind).parse(editor.model())
        result = solving.solved_if_light(model)
    except InputError as error:
        editor.refuse(error)
    context = {"solved": True, **editor.screen.context(Shown(request, study, model, result))} if result else {}
    return context | ({"canvas": canvas.news(editor, model, result)} if editor.screen.has_canvas else {})


def _import(request: HttpRequest, editor: Editor, context: dict[str, Any]) -> Editor:
    """The file is kept while questions about it are answered. Its table lands in the grids, unsaved."""
    user, what = user_of(request), request.POST.get("what", "")
    answers = {
        key.removeprefix("answer:"): request.POST.get(key, "") for key in request.POST if key.startswith("answer:")
    }
    upload = user.uploads.filter(pk=whole_number(request.POST.get("upload"))).first()
    if sent := request.FILES.getlist("file"):
        upload, answers = (
            Upload(user=user, kind="study", name=(sent[0].name or "")[:255], content=sent[0].read(MAX_BYTES + 1)),
            {},
        )
    if upload is None or what not in editor.screen.tables:
        raise InputError("Choose a file to import.")
    settings = {key: answers[key] for key in answers if key in Reading.model_fields}
    columns = {key: heading for key, heading in answers.items() if key not in settings and not key.startswith("_")}
    asked = {key.removeprefix(BY_ANSWER): answer for key, answer in answers.items() if key.startswith(BY_ANSWER)}
    try:
        reading = Reading.parse(settings | {"columns": columns, "answers": asked})
        model, notes = editor.screen.with_table(editor.model(), what, bytes(upload.content), reading, answers)
    except QuestionError as error:
        upload.save()
        answers.pop(error.question.key, None)
        context |= {"question": error.question, "answers": answers, "upload": upload, "what": what}
        return editor
    context["notes"] = [f"{upload.name} is in the tables below. Check it, then save.", *notes]
    return Editor(editor.screen, model)


@needs(Role.ENGINEER, only_to_write=True)
def edit(request: HttpRequest, study_pk: int) -> HttpResponse:
    study = study_of(request, study_pk)
    screen, typed = screen_of(study.kind), request.POST
    if request.method != "POST":
        return _opened(request, study)
    version = whole_number(typed.get("overwrite") or typed.get("version"))
    context: dict[str, Any] = {"version": version, "reason": typed.get("reason", ""), "unsaved": True}
    status = 200
    try:
        editor = Editor(screen, posted=typed)
    except InputError as error:
        messages.error(request, str(error))
        return redirect("study-edit", study_pk)
    if "arrange" in typed and screen.has_canvas:
        return JsonResponse(canvas.arrangement(editor, typed.get("arrange", "")))
    if "HX-Request" in request.headers:
        return study_page(request, study, "studies/preview.html", _preview(request, study, editor) | {"editor": editor})
    try:
        # While a question about a file is open, saving would leave that file out unnoticed.
        if typed.get("do") == "import" or ("upload" in typed and typed.get("do") != "drop"):
            editor = _import(request, editor, context)
        elif typed.get("do") in ("refresh", "drop"):
            editor = Editor(screen, editor.model())
        else:
            library.save_model(
                actor_of(request), study, {"model": editor.model(), "version": version, "reason": context["reason"]}
            )
            return redirect("study", study_pk)
    except ConflictError:
        context["theirs"], status = library.version_of(study_of(request, study_pk)), 409
    except InputError as error:
        editor.refuse(error)
        status = 400
    return _page(request, study, editor, context, status)


urlpatterns = [
    path("studies/<row:study_pk>/edit/", edit, name="study-edit"),
]
