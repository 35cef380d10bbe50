//! Filter files, in and out.

use super::yaml::{Cursor, key, scalar};
use crate::base::names::Names;
use crate::filter::{Filter, FilterBuilder, StateId};

/// `None` if too much is missing for later checks to say anything useful.
pub(super) fn read_filter(at: Cursor) -> Option<FilterBuilder> {
    let [initial, states] = at.fields(["initial", "states"]);
    let initial = at.require("initial", initial).map(|initial| initial.names()).unwrap_or_default();
    let mut filter = FilterBuilder { initial, states: Vec::new() };
    let states = at.require("states", states)?;
    for (name, state) in states.entries() {
        let [outputs, next] = state.fields(["outputs", "next"]);
        let outputs = state.require("outputs", outputs).map(|outputs| outputs.names()).unwrap_or_default();
        let mut transitions = Vec::new();
        for (observation, targets) in next.iter().flat_map(Cursor::entries) {
            let names = targets.names();
            if names.is_empty() && !targets.is_map() {
                targets.error(|| "the target state is missing".into());
            }
            transitions.extend(names.into_iter().map(|target| (observation.to_owned(), target)));
        }
        filter.state(name.to_owned(), outputs, transitions);
    }
    (states.is_map() || states.is_null()).then_some(filter)
}

/// Writes `items` with commas between them.
fn join<T>(text: &mut String, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut String, T)) {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            *text += ", ";
        }
        write(text, item);
    }
}

/// Each name as one syntax writes it. Names recur, so each is quoted once.
struct Spelling<'a> {
    filter: &'a Filter,
    states: Vec<String>,
    outputs: Vec<String>,
    observation_keys: Vec<String>,
    outputs_key: &'static str,
    next_key: &'static str,
}

impl Spelling<'_> {
    fn write_state(&self, text: &mut String, state: StateId) {
        text.extend(["{", self.outputs_key, " ["]);
        join(text, self.filter.accepted(state), |text, &output| *text += &self.outputs[output as usize]);
        *text += "]";
        let transitions = self.filter.transitions(state);
        if !transitions.is_empty() || self.next_key.starts_with('"') {
            text.extend([", ", self.next_key, " {"]);
            join(text, transitions, |text, edge| {
                text.extend([
                    &self.observation_keys[edge.observation as usize],
                    " ",
                    &self.states[edge.target as usize],
                ]);
            });
            *text += "}";
        }
        *text += "}";
    }
}

fn spell(names: &Names, spelling: impl Fn(&str) -> String) -> Vec<String> {
    names.iter().map(spelling).collect()
}

/// `filter` as a filter file.
pub fn filter_to_yaml(filter: &Filter) -> String {
    let spelling = Spelling {
        filter,
        states: spell(filter.states(), |name| scalar(name).into()),
        outputs: spell(filter.outputs(), |name| scalar(name).into()),
        observation_keys: spell(filter.observations(), |name| key(name, "      ")),
        outputs_key: "outputs:",
        next_key: "next:",
    };
    let mut text = format!("format: {}\nfilter:\n  initial: {}\n  states:\n", super::FIRST_FORMAT, spelling.states[0]);
    for (state, name) in (0..).zip(filter.states().iter()) {
        text.extend(["    ", &key(name, "    "), " "]);
        spelling.write_state(&mut text, state);
        text += "\n";
    }
    text
}

/// The body of `filter`'s file, as one JSON object.
pub fn filter_to_json(filter: &Filter) -> String {
    with_filter_as_json(String::new(), filter)
}

/// Writes on after `text`, so that a large filter is not copied.
pub(crate) fn with_filter_as_json(mut text: String, filter: &Filter) -> String {
    let string = |name: &str| serde_json::Value::from(name).to_string();
    let spelling = Spelling {
        filter,
        states: spell(filter.states(), string),
        outputs: spell(filter.outputs(), string),
        observation_keys: spell(filter.observations(), |name| string(name) + ":"),
        outputs_key: "\"outputs\":",
        next_key: "\"next\":",
    };
    text.extend(["{\"initial\": ", &spelling.states[0], ", \"states\": {"]);
    join(&mut text, (0..).zip(&spelling.states), |text, (state, name)| {
        text.extend([name, ": "]);
        spelling.write_state(text, state);
    });
    text + "}}"
}
