"""A JSBSim system file.

JSBSim's own filters warp frequencies at coarse steps and have no steady state while it trims, so
each mode is stepped by its exact solution instead. Its state is its lag d = z − steady · u. Over
a frame in which the inputs are linear, the lag relaxes towards a constant g:

    g = steady · (du/dt) / pole        d ← g + e^(pole × step) (d − g)
    y = (feedthrough + Re(weights steady)) u + Re(Σ weight d)

JSBSim initialises and trims with a step of zero, and the lags are then zero: the steady state.
"""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from patagium_api.formats.simulators.modal import Channel, ModalModel, modal_model
from patagium_api.formats.stored import Stored

_Operand = Element | str | float
"""An operation, a property's name or a constant."""

_SUFFIXES = {
    "1": "",
    "rad": "-rad",
    "rad/s": "-rad_sec",
    "rad/s2": "-rad_sec2",
    "m/s": "-m_sec",
    "m/s2": "-m_sec2",
}
_AIRSPEED = "patagium/airspeed-m_sec"
_CHORD = "patagium/chord-m"
_INTERNAL = "patagium/internal"
_STEP = f"{_INTERNAL}/step"


def write_jsbsim(stored: Stored) -> Iterator[bytes]:
    model = modal_model(stored.document)
    system = Element("system", name="patagium")
    system.append(Comment(_legend(model)))
    declared = {_AIRSPEED: model.airspeed, _CHORD: model.chord}
    for name, value in (declared | dict.fromkeys(map(_property, model.inputs), 0.0)).items():
        SubElement(system, "property", value=repr(value)).text = name
    channel = SubElement(system, "channel", name="patagium")
    for name, expression in (*_inputs(model), *_modes(model), *_outputs(model)):
        SubElement(channel, "fcs_function", name=name).append(_apply("function", expression))
    indent(system)
    yield tostring(system, encoding="UTF-8", xml_declaration=True)


def _legend(model: ModalModel) -> str:
    lines = [
        model.summary,
        f"Made by Patagium {model.version}. Inputs are in SI units.",
        "",
        f"{_AIRSPEED}: Sets the time scale; counts as at least {model.slowest_airspeed:g}",
        f"{_CHORD}: Chord of the wing",
        *(f"{_property(each)}: {each.description}" for each in model.inputs),
        "",
        *(f"{_property(each)}: {each.description}" for each in model.outputs),
    ]
    return "".join(f"\n    {line}".rstrip(" ") for line in lines) + "\n  "


def _property(channel: Channel) -> str:
    return f"patagium/{channel.name.replace('_', '-')}{_SUFFIXES[channel.unit]}"


def _internal(channels: list[Channel], part: str) -> list[str]:
    return [f"{_INTERNAL}/{each.name.replace('_', '-')}/{part}" for each in channels]


def _inputs(model: ModalModel) -> Iterator[tuple[str, _Operand]]:
    semichord, rate = f"{_INTERNAL}/semichord", f"{_INTERNAL}/semichords-per-second"
    yield semichord, _apply("product", 0.5, _CHORD)
    yield rate, _apply("quotient", _apply("max", _AIRSPEED, model.slowest_airspeed), semichord)
    yield _STEP, _apply("product", rate, "simulation/dt")
    names = (_internal(model.inputs, part) for part in ("reduced", "slope", "previous"))
    for each, reduced, slope, previous in zip(model.inputs, *names, strict=True):
        scales = _apply("pow", rate, each.seconds), _apply("pow", semichord, -each.metres)
        yield reduced, _apply("product", _property(each), *scales)
        change = _apply("difference", reduced, previous)
        yield slope, _while_running(_apply("quotient", change, _STEP))
        yield previous, reduced


def _modes(model: ModalModel) -> Iterator[tuple[str, _Operand]]:
    slopes = _internal(model.inputs, "slope")
    for index, pole in enumerate(model.poles):
        mode = f"{_INTERNAL}/mode-{index}"
        gains = model.steady[index] / pole
        parts = {"real": gains.real, "imag": gains.imag} if pole.imag else {"real": gains.real}
        for part, gain in parts.items():
            target = f"{mode}/target-{part}"
            yield target, _weighted_sum(zip(gain, slopes, strict=True))
            yield f"{mode}/offset-{part}", _apply("difference", f"{mode}/lag-{part}", target)
        real, imag = f"{mode}/offset-real", f"{mode}/offset-imag"
        turned: dict[str, _Operand] = {"real": real}
        if pole.imag:
            cos, sin = (_apply(f, _apply("product", pole.imag, _STEP)) for f in ("cos", "sin"))
            turned["real"] = _weighted_sum([(cos, real), (sin, f"-{imag}")])
            turned["imag"] = _weighted_sum([(sin, real), (cos, imag)])
        decay = _apply("exp", _apply("product", pole.real, _STEP))
        for part, offset in turned.items():
            lag = _apply("sum", f"{mode}/target-{part}", _apply("product", decay, offset))
            yield f"{mode}/lag-{part}", _while_running(lag)


def _outputs(model: ModalModel) -> Iterator[tuple[str, _Operand]]:
    static = model.feedthrough + (model.weights @ model.steady).real
    for each, gains, weights in zip(model.outputs, static, model.weights, strict=True):
        terms = list(zip(gains, _internal(model.inputs, "reduced"), strict=True))
        for index, weight in enumerate(weights):
            terms.append((weight.real, f"{_INTERNAL}/mode-{index}/lag-real"))
            if model.poles[index].imag:
                terms.append((-weight.imag, f"{_INTERNAL}/mode-{index}/lag-imag"))
        yield _property(each), _weighted_sum(terms)


def _while_running(expression: Element) -> Element:
    return _apply("ifthen", _apply("gt", _STEP, 0.0), expression, 0.0)


def _weighted_sum(terms: Iterable[tuple[_Operand, _Operand]]) -> Element:
    return _apply("sum", *(_apply("product", *term) for term in terms))


def _apply(operation: str, *operands: _Operand) -> Element:
    element = Element(operation)
    for operand in operands:
        if isinstance(operand, Element):
            element.append(operand)
        elif isinstance(operand, str):
            SubElement(element, "property").text = operand
        else:
            SubElement(element, "value").text = repr(float(operand))
    return element
