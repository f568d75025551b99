"""What counts as working: the aim, the months in the box, and the spells that it must stand."""

import streamlit as st

from pvdesign.base.labels import labels
from pvdesign.design.aim import Aim
from pvdesign.design.design import Design
from pvdesign.ui import fields
from pvdesign.wording.inputs import AIMS, SHIPPING


def goal(design: Design) -> None:
    fields.choice(
        "Aim", "aim.goal", "What counts as working. The verdict, the sizing and the fix follow it.", AIMS
    )
    if design.aim.counts_runs:
        fields.number("aim.runs_a_day", placeholder="any")


def shipping(design: Design) -> None:
    label = labels(Aim)["shipping"]
    if design.aim.shelf_s:
        fields.choice(label.name, "aim.shipping", label.help, SHIPPING)
    else:
        st.empty()


def spells(design: Design) -> None:
    """The dark spell and, for a radio, the network outage. Each is required only where it is given."""
    stress = design.stress
    dark_days = stress.dark_days if stress.is_given("dark_days") else None
    fields.number("stress.dark_days", value=dark_days, placeholder="not required")
    if design.load.demand.offline or stress.network_down_days is not None:
        fields.number("stress.network_down_days", placeholder="not required")
