"""The appendices that hold the long working: model rankings, software, and the terms used."""

from collections.abc import Iterator

from estimates.methods.cjs import terms as model_terms
from estimates.run_parts import StoredResult
from estimates.settings import model_in_words
from reports.document import Block, Cell, Heading, Section, Table, Text, text_column
from reports.references import words_of
from reports.sections.subject import Subject
from reports.sections.wording import Of
from surveys.glossary import terms_in


def model_rankings(subject: Subject) -> Iterator[Block]:
    for base in subject.bases:
        if (result := StoredResult.of(base.result)).models:
            yield from _ranking(result, Of.part(base, len(subject.bases)))


def _ranking(result: StoredResult, of: Of) -> Iterator[Block]:
    score = "QAICc" if any(model.qaicc for model in result.models) else "AICc"
    headings = [text_column("Capture"), text_column("Survival"), Heading("Fish")]
    headings += [Heading("Weight", "2"), Heading(score, "1"), Heading("Difference", "1")]
    headings += [Heading("Parameters"), text_column("Why it was not eligible")]
    rows: list[list[Cell]] = [
        [
            *(model_terms.in_words(model.capture), model_terms.in_words(model.survival)),
            *(model.estimate, None if model.delta is None else model.weight),
            model.qaicc if score == "QAICc" else model.aicc,
            *(model.delta, model.parameters, model.excluded),
        ]
        for model in result.models
    ]
    fit, is_used = result.goodness_of_fit, result.method.startswith("cjs")
    note = f"The lack of fit, ĉ, is {fit.c_hat:.2f}." if fit and fit.df else ""
    note += "" if is_used else " These models are for comparison, and none gave the estimate."
    yield Text(_ranking_in_words(result, of), cites=[of.key("models")])
    yield Table(
        of.title("Models"),
        headings,
        rows,
        note.strip(),
        [] if result.models[0].excluded else [0],
        key=of.key("models"),
        caption=of.caption(
            f"Cormack-Jolly-Seber models ranked by {score}",
            "Weight is a model's share of the support, and the difference is from the best score",
        ),
    ).without_empty_columns()


def _ranking_in_words(result: StoredResult, of: Of) -> str:
    best, fitted = result.models[0], f" for “{of.name}”" * bool(of.name)
    terms = model_in_words(best.capture, best.survival)
    if len(result.models) == 1:
        return f"One model was fitted{fitted} ({terms})."
    opening = f"Of the {len(result.models)} models fitted{fitted}"
    if best.excluded:
        return f"{opening}, none was sound."
    return f"{opening}, the best ({terms}) had a weight of {best.weight:.2f}."


def software(subject: Subject) -> Iterator[Block]:
    if run := subject.working:
        draws = f", with {run.settings['replicates']:,} replicates and random seed {run.settings['seed']}"
        yield Text(
            f"The figures were computed with {run.software}, as estimate {run.pk}"
            f"{draws * (run.lower is not None)}. "
            "The input is stored with the estimate, so that it can be computed again."
        )


def glossary(sections: list[Section]) -> Iterator[Block]:
    for term in sorted(terms_in(words_of(sections)), key=lambda term: term.name.casefold()):
        yield Text(f"{term.name}. {term.meaning}", "reference")
