//! Faults of a text that no netlist can have.

use super::{Rtl, Settings, Simulator, simulate};
use crate::tool::Scratch;
use crate::{Design, ErrorKind};

#[test]
fn a_list_of_events_that_lacks_any_bit_fails() {
    let scratch = Scratch::new().unwrap();
    let rtl = Rtl { files: vec![scratch.path().join("mine.v")], top: Some("mine".into()) };
    let (simulator, vectors) = (Some(Simulator::Icarus), Some(256));
    let settings = Settings { simulator, vectors, rtl, ..Settings::default() };
    // Every input of the first is tried, and only some of the second. There is no bit k.
    for (k, missing) in [(2, 0), (2, 1), (2, 2), (24, 0), (24, 11), (24, 23), (24, 24)] {
        let design: Design = format!("parity --k {k}").parse().unwrap();
        let listed = (0..k).filter(|&bit| bit != missing).map(|bit| format!("data_in[{bit}]"));
        let events = listed.collect::<Vec<_>>().join(" or ");
        let text = format!(
            "module mine(input [{k}-1:0] data_in, output reg [{k}:0] code_out);
               always @({events}) code_out = {{^data_in, data_in}};
             endmodule\n"
        );
        scratch.write("mine.v", text).unwrap();
        let fault = simulate(&design, &settings).err().map(|error| error.kind());
        assert_eq!(fault, (missing < k).then_some(ErrorKind::Check), "{events}");
    }
}
