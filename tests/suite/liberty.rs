//! `hdlgen synth --liberty`.

use serde_json::Value;

use crate::command::{command, json, text};
use crate::tools::folder_with;

/// From Debian's qflow-tech-osu018.
const LIBERTY: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

/// That file gives XOR2X1 and XNOR2X1 an area of 56, and delays of 0.05 to 0.5 ns.
#[test]
fn a_tree_of_xors_has_the_area_of_its_cells_whatever_the_file_is_called() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "a \"b\"; !touch x; $c #.lib");
    std::fs::copy(LIBERTY, folder.path().join(name)).unwrap();
    let mut synth = command("synth parity --k 8 --json --out-dir out --liberty");
    let output = synth.arg(name).current_dir(&folder).assert().success();
    let report: Value = serde_json::from_slice(&output.get_output().stdout).unwrap();
    assert_eq!((&report["area"], &report["cells"]), (&(7.0 * 56.0).into(), &7.into()));
    assert!((0.1..1.5).contains(&report["delay_ns"].as_f64().unwrap()));
    assert_eq!(report["liberty"], name);
    assert!(folder.path().join("out/parity_9_8_enc.yosys.log").is_file());
}

#[test]
fn registers_count_and_wires_do_not() {
    let clocked = json(&format!("synth parity --k 2 --pipeline 1 --liberty {LIBERTY}"));
    // The codeword, and `valid_out`. DFFPOSX1 has an area of 96.
    assert_eq!(clocked["flip_flops"], 4);
    assert!(clocked["area"].as_f64().unwrap() >= 4.0 * 96.0 + 56.0);
    let wires = json(&format!("synth repetition --n 3 --liberty {LIBERTY}"));
    assert_eq!((&wires["area"], &wires["delay_ns"]), (&0.0.into(), &Value::Null));
}

#[test]
fn a_bad_library_and_options_for_an_fpga_are_refused() {
    let folder = folder_with("notes.lib", "the library is elsewhere");
    for (words, cause) in [
        ("--liberty notes.lib".into(), "no Liberty library"),
        ("--liberty absent.lib".into(), "cannot read"),
        (format!("--liberty {LIBERTY} --board icestick"), "--board"),
        (format!("--liberty {LIBERTY} --seeds 3"), "--seeds"),
        (format!("--liberty {LIBERTY} --mapped"), "leave out --mapped"),
        (format!("--liberty {LIBERTY} --emit ram --words 7000"), "--external"),
    ] {
        let mut synth = command(&format!("synth parity --k 4 {words}"));
        let refused = synth.current_dir(&folder).assert().code(2).stdout("");
        assert!(text(&refused.get_output().stderr).contains(cause), "{words}");
    }
}
