"""What an edit brings with it: a name that follows the device, pins that follow the project, lost data."""

from contextlib import suppress

from pvdesign.base.errors import InputError
from pvdesign.design.design import Design
from pvdesign.design.examples import examples
from pvdesign.design.files import Pin
from pvdesign.room.box.shape import Box
from pvdesign.room.presets import presets
from pvdesign.wording.amounts import part_name

# What belongs to a project, and not to one of its options.
_WORDS, _MONEY = ("name", "client", "notes"), ("prices", "savings")


def _device_name(design: Design) -> str:
    load = design.load
    if load.id or load.blocks:
        return part_name(load.unedited if load.id else load)
    return load.name or str(Design.model_fields["name"].default)


def with_name_following(before: Design, after: Design) -> Design:
    """The edited design, named after its new device if the name was an example's or the old device's."""
    if after.name != before.name or _device_name(after) == _device_name(before):
        return after
    automatic = {_device_name(before), *(example.name for example in examples().values())}
    return after.replace(name=_device_name(after)) if before.name in automatic else after


def of_its_option(design: Design) -> Design:
    """The design without what belongs to its project."""
    return design.replace(**dict.fromkeys(_WORDS, ""), **{key: {} for key in _MONEY})


def pins_following(pins: tuple[Pin, ...], before: Design, after: Design) -> tuple[Pin, ...]:
    """The pins with what an edit has changed of the project, where they had the old values.

    That belongs to no one option, so restoring a pin must not take it back. A pin with another project's name
    keeps its own words.
    """
    changed = [key for key in (*_WORDS, *_MONEY) if getattr(before, key) != getattr(after, key)]
    if not (pins and changed and of_its_option(before) == of_its_option(after)):
        return pins

    def following(pin: Pin) -> Pin:
        is_ours = pin.design.name == before.name
        for key in changed:
            if getattr(pin.design, key) == getattr(before, key) and (is_ours or key in _MONEY):
                with suppress(InputError):  # the battery may be a part of the user's that the pin lacks
                    pin = pin.replace(design=pin.design.replace(**{key: getattr(after, key)}))
        return pin

    return tuple(map(following, pins))


def dropped(before: Design, after: Design) -> list[str]:
    """The names of the uploads and the drawn room that an edit has taken out of the design."""
    left = _uploads(after)
    gone = [name for name in _uploads(before) if name not in left]
    return ["the 3D room"] * _has_lost_its_box(before.room.box, after.room.box) + gone


def _uploads(design: Design) -> list[str]:
    room = design.room
    site = room.daylight and room.daylight.site
    names = [
        room.log and f"the light log '{room.log.name}'",
        site and not isinstance(site, str) and f"the site '{site.name}'",
        design.survey and "the survey",
        *(
            f"the fitting '{lamp.luminaire.name}'"
            for lamp in room.lamps
            if not isinstance(lamp.luminaire, str)
        ),
    ]
    return list(dict.fromkeys(name for name in names if isinstance(name, str)))


def _has_lost_its_box(before: Box | None, after: Box | None) -> bool:
    """A preset's box that was never edited is no loss when another preset's takes its place."""
    if not (before and after):
        return bool(before)
    ready = [box.replace(cell=None) for preset in presets().values() if (box := preset.room.box)]
    old, new = before.replace(cell=None), after.replace(cell=None)
    changes = sum(getattr(old, name) != getattr(new, name) for name in Box.model_fields)
    return new in ready and old not in ready and changes > 1
