//! The ports of a run, as a value change dump (IEEE 1364).

use crate::check::{Interface, Level};

/// Each clock takes 10 ns, with its rising edge in the middle.
pub(super) fn dump(top: &str, interface: &Interface, clocks: &[(Vec<bool>, Vec<Level>)]) -> String {
    let pins = Vec::from_iter(interface.inputs.iter().chain(&interface.outputs).enumerate());
    let mut text = format!("$timescale 1ns $end\n$scope module {top} $end\n");
    text += &format!("$var wire 1 c {} $end\n", interface.clock_name);
    for (at, pin) in &pins {
        let range = if pin.scalar { String::new() } else { format!(" [{}:0]", pin.bits.len() - 1) };
        text += &format!("$var wire {} p{at} {}{range} $end\n", pin.bits.len(), pin.name);
    }
    text += "$upscope $end\n$enddefinitions $end\n";
    let mut shown = vec![String::new(); pins.len()];
    for (clock, (inputs, outputs)) in clocks.iter().enumerate() {
        text += &format!("#{}\n0c\n", 10 * clock);
        for &(at, pin) in &pins {
            let level = |bit: usize| {
                if at < interface.inputs.len() { Some(inputs[bit]) } else { outputs[bit] }
            };
            let digit = |bit: usize| level(bit).map_or('x', |high| if high { '1' } else { '0' });
            let digits = String::from_iter(pin.bits.clone().rev().map(digit));
            if digits != shown[at] {
                text += &if pin.scalar {
                    format!("{digits}p{at}\n")
                } else {
                    format!("b{digits} p{at}\n")
                };
                shown[at] = digits;
            }
        }
        text += &format!("#{}\n1c\n", 10 * clock + 5);
    }
    text + &format!("#{}\n", 10 * clocks.len())
}
