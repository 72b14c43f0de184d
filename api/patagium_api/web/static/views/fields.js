// Ties each control that has a setting's name to that setting, both ways.

import { change, onChange, settings } from "../state/settings.js";

const TYPING_PAUSE_MS = 350;

export function startFields() {
  for (const name of Object.keys(settings)) document.getElementsByName(name).forEach(bind);
  showSettings(Object.keys(settings));
  onChange(({ changed }) => showSettings(changed));
}

export function showSettings(names) {
  for (const name of names) {
    for (const control of document.getElementsByName(name)) {
      if (control.type === "radio") control.checked = control.value === settings[name];
      else if (control.type === "checkbox") control.checked = settings[name] === "true";
      else if (control.value !== settings[name]) control.value = settings[name];
    }
  }
}

function bind(control) {
  let timer;
  const commit = (sliding) => {
    clearTimeout(timer);
    const text = control.type === "checkbox" ? String(control.checked) : control.value;
    change({ [control.name]: text }, { sliding });
  };
  control.addEventListener("change", () => commit(false));
  control.addEventListener("input", () => {
    clearTimeout(timer);
    if (control.type === "range") commit(true);
    else timer = setTimeout(commit, TYPING_PAUSE_MS, false);
  });
}
