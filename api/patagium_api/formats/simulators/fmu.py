"""An FMI 2.0 co-simulation FMU: fixed C sources, and the model's numbers in a header."""

import uuid
from collections.abc import Iterator
from importlib.resources import files
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from patagium_api.formats.archive import Member, write_zip
from patagium_api.formats.simulators.modal import ModalModel, modal_model
from patagium_api.formats.stored import Stored

_BASE_UNITS = {
    "1": {},
    "m": {"m": "1"},
    "m/s": {"m": "1", "s": "-1"},
    "m/s2": {"m": "1", "s": "-2"},
    "rad": {"rad": "1"},
    "rad/s": {"rad": "1", "s": "-1"},
    "rad/s2": {"rad": "1", "s": "-2"},
}


def write_fmu(stored: Stored) -> Iterator[bytes]:
    model = modal_model(stored.document)
    numbers = _numbers(model)
    guid = f"{{{uuid.uuid5(uuid.NAMESPACE_OID, numbers)}}}"
    sources = files(__package__) / "fmu_sources"
    contents = {
        "modelDescription.xml": _description(model, guid),
        "sources/model.h": f'/* {model.summary} */\n\n#define GUID "{guid}"\n{numbers}'.encode(),
        **{f"sources/{name}": (sources / name).read_bytes() for name in ("patagium.c", "wing.h")},
    }
    return write_zip(Member(name, len(data), [data], True) for name, data in contents.items())


def _numbers(model: ModalModel) -> str:
    constants = {
        "MODES": len(model.poles),
        "INPUTS": len(model.inputs),
        "OUTPUTS": len(model.outputs),
        "MODEL_CHORD": model.chord,
        "MODEL_AIRSPEED": model.airspeed,
        "SLOWEST_AIRSPEED": model.slowest_airspeed,
    }
    tables = {
        "int METRES[INPUTS]": [each.metres for each in model.inputs],
        "int SECONDS[INPUTS]": [each.seconds for each in model.inputs],
        "Complex POLES[MODES]": model.poles,
        "Complex STEADY[MODES][INPUTS]": model.steady,
        "Complex WEIGHTS[OUTPUTS][MODES]": model.weights,
        "double FEEDTHROUGH[OUTPUTS][INPUTS]": model.feedthrough,
    }
    lines = [f"#define {name} {value!r}" for name, value in constants.items()]
    for declaration, table in tables.items():
        rows = ",\n    ".join(map(_initializer, np.asarray(table).tolist()))
        lines.append(f"\nstatic const {declaration} = {{\n    {rows}\n}};")
    return "\n".join(lines) + "\n"


def _initializer(value: Any) -> str:
    if isinstance(value, complex):
        value = [value.real, value.imag]
    return f"{{{', '.join(map(_initializer, value))}}}" if isinstance(value, list) else repr(value)


def _description(model: ModalModel, guid: str) -> bytes:
    root = Element(
        "fmiModelDescription",
        fmiVersion="2.0",
        modelName="patagium",
        guid=guid,
        description=model.summary,
        generationTool=f"Patagium {model.version}",
    )
    interface = SubElement(
        root,
        "CoSimulation",
        modelIdentifier="patagium",
        canHandleVariableCommunicationStepSize="true",
        canInterpolateInputs="true",
        canNotUseMemoryManagementFunctions="true",
        canGetAndSetFMUstate="true",
    )
    SubElement(SubElement(interface, "SourceFiles"), "File", name="patagium.c")
    units = SubElement(root, "UnitDefinitions")
    for name, powers in _BASE_UNITS.items():
        SubElement(SubElement(units, "Unit", name=name), "BaseUnit", powers)
    SubElement(SubElement(root, "LogCategories"), "Category", name="logStatusError")
    semichord_time = model.chord / 2 / model.airspeed
    SubElement(
        root,
        "DefaultExperiment",
        startTime="0",
        stopTime=f"{100 * semichord_time:.2g}",
        stepSize=f"{0.05 * semichord_time:.1g}",
    )
    root.append(_variables(model))
    structure = SubElement(root, "ModelStructure")
    for group in ("Outputs", "InitialUnknowns"):
        unknowns = SubElement(structure, group)
        for index in range(1, len(model.outputs) + 1):
            SubElement(unknowns, "Unknown", index=str(index))
    indent(root)
    description: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return description


def _variables(model: ModalModel) -> Element:
    """In the order of the value references in wing.h."""
    variables = Element("ModelVariables")

    def add(name: str, causality: str, description: str, kind: str = "Real", **facts: str) -> None:
        variable = SubElement(
            variables,
            "ScalarVariable",
            name=name,
            valueReference=str(len(variables)),
            description=description,
            causality=causality,
            variability="fixed" if causality == "parameter" else "continuous",
        )
        SubElement(variable, kind, facts)

    for each in model.outputs:
        add(each.name, "output", each.description, unit=each.unit)
    for each in model.inputs:
        add(each.name, "input", each.description, unit=each.unit, start="0")
    airspeed = (
        "Sets the time scale; the tension coefficient stays fixed. "
        f"Values below {model.slowest_airspeed:g} count as that."
    )
    add("airspeed", "input", airspeed, unit="m/s", start=repr(model.airspeed))
    add("chord", "parameter", "Chord of the wing", unit="m", start=repr(model.chord))
    steady = "Start in the steady state of the first inputs, not from rest"
    add("start_steady", "parameter", steady, "Boolean", start="false")
    return variables
