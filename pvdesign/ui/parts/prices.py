"""One table of the user's prices, for the parts of the design and of its options, and all that have one."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from pvdesign.base.formats import capitalised
from pvdesign.design.design import Design
from pvdesign.design.prices import Price
from pvdesign.studies.candidates import offered_cells
from pvdesign.ui import fields, kept, text
from pvdesign.ui.consequences import of_its_option
from pvdesign.wording.handover.materials import price_names

_LISTED = "prices.listed"


def prices(design: Design, others: Sequence[Design] = ()) -> None:
    with st.expander("Your prices", key="prices"):
        text.caption(
            "The price of one of each. They are saved with the design; pvdesign knows no prices itself."
        )
        tie = fields.bound("prices.currency", design.prices.currency or "", _in_currency)
        st.text_input(
            "Currency",
            help="It only labels your prices.",
            max_chars=20,
            placeholder="such as EUR",
            width=160,
            **tie,
        )
        with st.container(key="price-list"):
            for key, name in _in_their_places(design, others).items():
                st.number_input(
                    text.label(name),
                    value=None,
                    placeholder="no price",
                    help="What you pay for one.",
                    **fields.limits(Price, "price"),
                    **fields.bound(f"price.{key}", design.prices.of(key), partial(_priced, key)),
                )


def _in_their_places(design: Design, others: Sequence[Design]) -> dict[str, str]:
    """A price may change the options. Their new parts then come last, so that no field moves mid-typing."""
    table, names = (of_its_option(design), bool(others)), _names(design, others)
    earlier, listed = kept.value(_LISTED, (None, {}))
    if earlier == table:
        names = listed | {key: name for key, name in names.items() if key not in listed}
    kept.keep(_LISTED, (table, names))
    return names


def _names(design: Design, others: Sequence[Design]) -> dict[str, str]:
    """The parts of these designs, and then each other part that has a price."""
    names = price_names([design, *others])
    entries = design.harvester.available | design.storage.available
    known = {key: entry.name for key, entry in entries.items() if key != "diode"}
    known |= {key: cell.name for key, cell in offered_cells(design).items()}
    rest = sorted(entry.part for entry in design.prices.each if entry.part not in names)
    return names | {key: known.get(key) or _as_sold(key) for key in rest}


def _as_sold(key: str) -> str:
    """A key is a part's number, such as "bss138", or else its name."""
    return key.upper() if key.isalnum() and not key.isalpha() else capitalised(key)


def _in_currency(design: Design, currency: str) -> Design:
    return design.replace(prices=design.prices.replace(currency=currency.strip() or None))


def _priced(part: str, design: Design, price: float | None) -> Design:
    return design.replace(prices=design.prices.with_price(part, price))
