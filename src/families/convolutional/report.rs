//! `hdlgen info` for a convolutional code.

use itertools::Itertools;
use serde_json::json;

use super::model::Convolutional;
use crate::family::{Inquiry, Lines};
use crate::options::spelled;
use crate::report::{columns, labelled};

/// A larger code shows its table only on request.
const MOST_STATES_SHOWN: usize = 16;

impl Convolutional {
    /// The newest bit first.
    pub(super) fn spell_state(&self, state: usize) -> String {
        format!("{state:0width$b}", width = self.memory())
    }

    /// What a window sends in a step, with a dot for what is left out.
    pub(super) fn spell_outputs(&self, window: usize, mask: usize) -> String {
        let label = self.label(window) ^ self.inversions();
        let digit = |at: usize| if mask >> at & 1 == 0 { '.' } else { ['0', '1'][label >> at & 1] };
        (0..self.outputs()).map(digit).collect()
    }

    /// For each state and input: those, the outputs, and the next state.
    fn transitions(&self) -> impl Iterator<Item = [String; 4]> {
        itertools::iproduct!(0..self.states(), 0..2).map(|(state, input)| {
            let window = input * self.states() + state;
            let outputs = self.spell_outputs(window, usize::MAX);
            [self.spell_state(state), input.to_string(), outputs, self.spell_state(window >> 1)]
        })
    }
}

/// `lines` are those of a header.
pub(super) fn info(code: &Convolutional, mut lines: Lines, inquiry: &Inquiry) -> String {
    let (spectrum, (bits, coded)) = (code.spectrum(), code.rate());
    let has_table = code.states() <= MOST_STATES_SHOWN || inquiry.tables.table;
    if inquiry.json {
        let row = |[state, input, output, next]: [String; 4]| json!({"state": state, "input": u8::from(input == "1"), "output": output, "next": next});
        let object = json!({
            "name": code.name,
            "constraint_length": code.memory() + 1,
            "states": code.states(),
            "generators": code.spelled_generators(),
            "pattern": code.pattern(),
            "rate": format!("{bits}/{coded}"),
            "termination": spelled(&code.termination),
            "dfree": spectrum[0].weight,
            "spectrum": spectrum,
            "traceback": code.default_traceback(),
            "fingerprint": code.hash(),
            "table": has_table.then(|| code.transitions().map(row).collect_vec()),
        });
        return format!("{object}\n");
    }
    let gain = 10.0 * libm::log10(spectrum[0].weight as f64 * bits as f64 / coded as f64);
    let facts = [
        ("states", code.states().to_string()),
        ("free distance", spectrum[0].weight.to_string()),
        ("coding gain", format!("{gain:.2} dB at the most, with soft values and very few errors")),
        ("traceback", format!("{} steps by default", code.default_traceback())),
    ];
    lines.extend(facts.map(|(label, text)| (label.into(), text)));
    let terms = spectrum.iter().map(|term| {
        [term.weight as u64, term.paths, term.bit_errors].map(|count| count.to_string())
    });
    let mut text = labelled(&lines) + "\n" + &columns(["weight", "paths", "bit errors"], terms);
    if code.masks.len() > 1 {
        text += &format!("These are sums over the {} steps of the pattern.\n", code.masks.len());
    }
    if has_table {
        text += &format!("\n{}", columns(["state", "input", "output", "next"], code.transitions()));
        text += "A state is the last inputs, the newest first.\n";
    }
    text
}
