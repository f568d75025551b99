"""Everything that must be said of a design, in three levels: stop, risk and note."""

from pvdesign.simulation.findings import cases
from pvdesign.studies.assessment import Assessment
from pvdesign.wording.cautions import cautions
from pvdesign.wording.findings import Message, message

_MODEL = "model-limit"
_NO_HARVEST = (*cases.UNLIT, cases.LOW_VOLTAGE)
# The codes of the notes that are warnings too.
_KEPT = ("overcharge", "shelf-life", "cold-start")


def messages(assessed: Assessment) -> tuple[Message, ...]:
    """The main cause first, and the notes last."""
    found = (message(finding, assessed.system) for finding in assessed.judgement.findings)
    return (*found, *(Message(_MODEL, "note", text) for text in cautions(assessed.system)))


def warnings_of(assessed: Assessment) -> tuple[str, ...]:
    """What the figures don't show: stops and risks other than a lack of energy, and the models' limits."""
    judgement = assessed.judgement
    found = (
        message(finding, assessed.system).text
        for finding in judgement.findings
        if (finding.is_fault or finding.code in _KEPT)
        and finding.code != cases.THIN_LIGHT.code
        and (finding is not judgement.shortfall or finding.case in _NO_HARVEST)
    )
    return (*found, *cautions(assessed.system))
