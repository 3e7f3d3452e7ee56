//! Faults of a text that no netlist can have.

use super::{Rtl, Settings, Simulator, simulate};
use crate::options::Format;
use crate::tool::Scratch;
use crate::{Design, ErrorKind, emit};

#[test]
fn a_list_of_events_that_lacks_any_bit_fails() {
    let design: Design = "hamming --n 7 --k 4".parse().unwrap();
    let core = emit::render(&design.modules(), Format::Verilog).unwrap();
    let scratch = Scratch::new().unwrap();
    let rtl = Rtl { files: vec![scratch.path().join("mine.v")], top: Some("mine".into()) };
    let settings = Settings { simulator: Some(Simulator::Icarus), rtl, ..Settings::default() };
    // There is no bit 4, so that list is whole.
    for missing in 0..=4 {
        let listed = (0..4).filter(|&bit| bit != missing).map(|bit| format!("data_in[{bit}]"));
        let events = listed.collect::<Vec<_>>().join(" or ");
        let shell = format!(
            "module mine(input [3:0] data_in, output [6:0] code_out);
               reg [3:0] seen;
               always @({events}) seen = data_in;
               hamming_7_4_enc core(.data_in(seen), .code_out(code_out));
             endmodule"
        );
        scratch.write("mine.v", format!("{core}{shell}\n")).unwrap();
        let fault = simulate(&design, &settings).err().map(|error| error.kind());
        assert_eq!(fault, (missing < 4).then_some(ErrorKind::Check), "{events}");
    }
}
