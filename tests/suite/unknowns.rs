//! `hdlgen prove` on random RTL that is full of X, beside Icarus Verilog on every input.

use std::process::Output;

use fastrand::Rng;
use rayon::prelude::*;

use crate::command::{command, text};
use crate::rtl::{assert_ends, assert_passes, check};
use crate::tools::{folder_with, run};

/// Tables of each kind that Yosys reads in its own way, with gaps and bounds to run into.
const TABLES: &str = "
  wire [5:0] bits = 6'b101101;
  wire [7:2] upper = {d, 2'b01};
  wire [2:0] floating;
  reg [2:0] rom [1:6];
  integer i;
  initial for (i = 1; i < 6; i = i + 1) rom[i] = 3 * i;
  wire [2:0] list [0:3];
  assign list[0] = 5, list[1] = d[2:0], list[2] = 0, list[3] = 6;
  wire [2:0] grid [0:1][0:2];
  assign grid[0][0] = 1, grid[0][1] = 2, grid[0][2] = 3;
  assign grid[1][0] = 4, grid[1][1] = d[3:1], grid[1][2] = 7;
";

/// Statements that make the three-bit `Y` from `A`, `B` and `C`, which have three bits too.
const STATEMENTS: [&str; 41] = [
    "Y = A & B;",
    "Y = A | ~B;",
    "Y = A ^ B;",
    "Y = A ^ A;",
    "Y = A & ~A;",
    "Y = A + B;",
    "Y = A - A;",
    "Y = -A;",
    "Y = A * B;",
    "Y = A * 0;",
    "Y = A / B;",
    "Y = A % B;",
    "Y = $signed(A) / $signed(B);",
    "Y = $signed(A) % $signed(B);",
    "Y = {A < B, A >= C, $signed(B) > $signed(C)};",
    "Y = {A == B, A != C, A == A};",
    "Y = {&A, |B, ^C};",
    "Y = {A && B, A || C, !B};",
    "Y = A << B;",
    "Y = A >> B[1:0];",
    "Y = $signed(A) >>> B;",
    "Y = A[0] ? B : C;",
    "Y = A ? B : B;",
    "Y = {bits[A], bits[B[1:0]], upper[C]};",
    "Y = bits[A +: 3];",
    "Y = upper[A -: 3];",
    "Y = bits[$signed(A)];",
    "Y = rom[A];",
    "Y = rom[$signed(A)];",
    "Y = list[A];",
    "Y = list[A[1:0]];",
    "Y = list[$signed(A[1:0])];",
    "Y = A == 3 ? 3'bx1z : B;",
    "Y = A > 5 ? floating : B;",
    "Y = {A === B, A !== C, B === 3'b1x0};",
    "Y = grid[A[0]][B[1:0]];",
    "begin Y = A; Y[B[1:0]] = C[0]; end",
    "if (A[1]) Y = B; else Y = C;",
    "case (A[0]) 0: Y = B; 1: Y = B; default: Y = 3'bx; endcase",
    "case (A[1:0]) 0: Y = B; 1: Y = C; 2: Y = 1; 3: Y = 6; endcase",
    "casez (A) 3'b1??: Y = B; 3'b?1?: Y = C; 3'b001: Y = 2; default: Y = 3'bx; endcase",
];
/// From here on a statement can turn an X into a 0 or a 1 in simulation, though not in hardware.
/// Icarus also lets an index run from one row of `grid` into the next.
const FIRST_HIDING: usize = 34;

/// Logic that makes `r` from `d`, and whether it may hide an X.
fn random_logic(random: &mut Rng) -> (String, bool) {
    let (mut logic, mut hides) = (String::from(TABLES), false);
    logic += "  wire [2:0] v0 = d[2:0], v1 = d[3:1], v2 = {d[0], d[3:2]};\n";
    let last = random.usize(3..7);
    for at in 3..=last {
        let choice = random.usize(..STATEMENTS.len());
        hides |= choice >= FIRST_HIDING;
        let mut operands = [at - 1, random.usize(..at), random.usize(..at)];
        operands.swap(0, random.usize(..2));
        let names = ["A", "B", "C", "Y"].into_iter().zip(operands.into_iter().chain([at]));
        let statement = names.fold(STATEMENTS[choice].to_owned(), |text, (name, value)| {
            text.replace(name, &format!("v{value}"))
        });
        // The first statement makes the block run, whatever the second reads.
        logic += &format!(
            "  reg [3:0] t{at}; reg [2:0] v{at}; always @* begin t{at} = d; {statement} end\n"
        );
    }
    (logic + &format!("  wire [2:0] r = v{last};\n"), hides)
}

/// `r` in Icarus, for each `d`.
fn simulated(logic: &str) -> Vec<String> {
    let bench = format!(
        "module bench; reg [3:0] d; integer n; {logic}
           initial for (n = 0; n < 16; n = n + 1) begin #1 d = n; #1 $display(\"%b\", r); end
         endmodule"
    );
    let folder = folder_with("bench.v", &bench);
    run(folder.path(), "iverilog -g2012 bench.v");
    run(folder.path(), "vvp a.out").lines().map(String::from).collect()
}

/// With only Yosys on the PATH, so that the verdict is the proof's alone.
fn proof_alone(words: &str, rtl: &str) -> Output {
    let folder = folder_with("mine.v", rtl);
    let yosys = std::env::var("HDLGEN_TEST_YOSYS").unwrap_or("yosys".into());
    std::os::unix::fs::symlink(which::which(yosys).unwrap(), folder.path().join("yosys")).unwrap();
    let mut prove = command(&format!("prove {words} --rtl mine.v --top mine"));
    prove.current_dir(&folder).env("PATH", folder.path()).output().unwrap()
}

/// A parity encoder that is right where the bits of `r` under each input's mask are as claimed.
fn encoder(logic: &str, claims: &[(u8, u8)]) -> String {
    let table = |part: fn(&(u8, u8)) -> u8| -> String {
        claims.iter().rev().map(|claim| format!("{:03b}", part(claim))).collect()
    };
    format!(
        "module mine(input [3:0] data_in, output [4:0] code_out);
           wire [3:0] d = data_in; {logic}
           wire [2:0] mask = 48'b{} >> 3 * d, claim = 48'b{} >> 3 * d;
           assign code_out = {{^d ^ |((r ^ claim) & mask), d}};
         endmodule",
        table(|claim| claim.0),
        table(|claim| claim.1),
    )
}

/// Tells whether the right claims were proved, and whether a claim on an X was refuted.
fn trial(seed: u64) -> (bool, bool) {
    let random = &mut Rng::with_seed(seed);
    let (logic, hides) = random_logic(random);
    let number =
        |word: &str, one: &[char]| word.chars().fold(0, |n, c| n << 1 | u8::from(one.contains(&c)));
    let claims: Vec<(u8, u8)> =
        simulated(&logic).iter().map(|r| (number(r, &['0', '1']), number(r, &['1']))).collect();
    let right = encoder(&logic, &claims);
    let outcome = proof_alone("parity --k 4", &right);
    let proved = outcome.status.success();
    assert!(proved || hides, "seed {seed}\n{right}\n{}", text(&outcome.stderr));

    // One bit is claimed to have a value: an X if there is one, else the wrong value.
    let places = (0..16).flat_map(|input| [1, 2, 4].map(|bit| (input, bit)));
    let unknown: Vec<_> =
        places.clone().filter(|&(input, bit)| claims[input].0 & bit == 0).collect();
    let (input, bit) =
        random.choice(unknown.clone()).or(random.choice(Vec::from_iter(places))).unwrap();
    let values = if unknown.is_empty() { vec![!claims[input].1 & bit] } else { vec![0, bit] };
    for value in values {
        let mut wrong = vec![(0, 0); 16];
        wrong[input] = (bit, value);
        let wrong = encoder(&logic, &wrong);
        let message = text(&proof_alone("parity --k 4", &wrong).stderr);
        let named = message.contains("FAIL") && message.contains(&format!("data_in = {input:#x}"));
        assert!(named, "seed {seed}\n{wrong}\n{message}");
    }
    (proved, !unknown.is_empty())
}

#[test]
fn the_proof_agrees_with_icarus_on_random_rtl() {
    let seeds: u64 = std::env::var("HDLGEN_TEST_SEEDS").map_or(80, |count| count.parse().unwrap());
    let outcomes: Vec<_> = (0..seeds).into_par_iter().map(trial).collect();
    let proved = outcomes.iter().filter(|outcome| outcome.0).count();
    let unknown = outcomes.iter().filter(|outcome| outcome.1).count();
    println!("of {seeds}: {proved} proved, {unknown} with an X");
    assert!(proved * 4 > outcomes.len() * 3 && unknown * 3 > outcomes.len());
}

#[test]
fn an_x_on_one_input_among_trillions_is_found() {
    for (declarations, zero) in [
        ("wire [1:0] t = 0;", "t[{rare, data_in[0]}]"),
        ("wire t [0:1]; assign t[0] = 0, t[1] = 0;", "t[{rare, data_in[0]}]"),
        ("typedef logic [0:0] one; one t [2]; assign t[0] = 0, t[1] = 0;", "t[{rare, data_in[0]}]"),
        ("reg t [0:3]; initial begin t[0] = 0; t[1] = 0; end", "t[{rare, data_in[0]}]"),
        ("wire t = 1'b0 / !rare;", "t"),
        ("wire t = rare ? 1'bz : data_in[0];", "t ^ t"),
    ] {
        let rtl = |rare: &str| {
            format!(
                "module mine(input [39:0] data_in, output [40:0] code_out);
                   wire rare = {rare}; {declarations}
                   assign code_out = {{^data_in ^ {zero}, data_in}};
                 endmodule"
            )
        };
        assert_passes(&proof_alone("parity --k 40", &rtl("0")));
        let outcome = proof_alone("parity --k 40", &rtl("data_in == 40'hc0ffee1234"));
        assert_ends(&outcome, 1, &["FAIL", "data_in = 0xc0ffee1234"]);
    }
}

#[test]
fn what_only_a_simulator_sees_is_no_pass() {
    let rtl = |body: &str| {
        format!(
            "module mine(input [23:0] data_in, output [24:0] code_out);
              wire [1:0] d = data_in[1:0]; wire rare = data_in[23:2] == 22'h2abcde; reg a, z;
              {body}
              assign code_out = {{^data_in, data_in}} ^ (rare & z);
            endmodule
            module sub; wire w; endmodule"
        )
    };
    for (body, verdict) in [
        ("always @* z = 0;", "never runs"),
        ("always @(d[0]) a = d[1]; always @* z = a ^ d[1];", "list of events lacks"),
        ("always @(d) begin z = a ^ d[1]; a = d[1]; end", "before it assigns"),
        (
            "function f(input x); f = x ^ d[1]; endfunction function g(input x); g = f(x); endfunction
             wire w = g(d[0]); always @* z = w ^ d[0] ^ d[1];",
            "g reads d, which is no argument",
        ),
        ("always @* z = d[0] ^ d[0]; sub s(); assign s.w = rare;", "hierarchical name s.w"),
        ("always @* begin z = d[0] ^ d[0];\n`ifndef SYNTHESIS\n z = d[1];\n`endif\n end", "FAIL"),
        (
            "always @* begin z = d[0] ^ d[0];\n// synthesis translate_off\n z = 1'bx;\n// synthesis translate_on\n end",
            "FAIL",
        ),
    ] {
        assert_ends(&check("prove parity --k 24", &rtl(body)), 1, &[verdict]);
    }
    let sound = "always @(d or rare) begin a = d[1] & rare; z = a & !d[1]; end";
    assert_passes(&check("prove parity --k 24", &rtl(sound)));
    assert!(text(&proof_alone("parity --k 24", &rtl(sound)).stdout).contains("not simulated"));
    let stale = "module mine(input [1:0] data_in, output reg [2:0] code_out);
        always @(data_in[1]) code_out = {^data_in, data_in}; endmodule";
    assert_ends(&check("prove parity --k 2", stale), 1, &["FAIL", "--sim icarus"]);
}

#[test]
fn a_proof_says_which_reading_of_the_text_it_holds_for() {
    let rtl = "module mine(input [23:0] data_in, output [24:0] code_out);
          wire rare = data_in == 24'habcdef;
          function keep(input x); keep = x; endfunction
          `include \"fault.vh\"
          assign code_out = {keep(^data_in) ^ `FAULT, data_in};
        endmodule";
    let folder = folder_with("mine.v", rtl);
    let run = |action: &str, test: &str| {
        let header = format!(
            "`ifndef GUARD\n`define GUARD\n`{test}\n`define FAULT rare\n`else\n`define FAULT 1'b0\n`endif\n`endif\n"
        );
        std::fs::write(folder.path().join("fault.vh"), header).unwrap();
        let mut run = command(&format!("{action} parity --k 24 --top mine --rtl"));
        run.arg(folder.path().join("mine.v")).output().unwrap()
    };
    let report = text(&run("prove", "ifdef VERILATOR").stdout);
    assert!(report.contains("holds for the text as synthesis reads it"), "{report}");
    assert!(report.ends_with("it tests VERILATOR\n"), "{report}");
    assert_ends(&run("prove", "ifndef SYNTHESIS"), 1, &["FAIL", "data_in = 0xabcdef"]);
    let simulated = run("verify --sim icarus --vectors 100", "ifdef SYNTHESIS");
    assert!(text(&simulated.stdout).ends_with("it tests SYNTHESIS\n"));
}

#[test]
fn a_rom_is_proved_from_its_file() {
    let rtl = "module mine(input [1:0] data_in, output [2:0] code_out);
          reg [2:0] rom [0:3];
          initial $readmemh(\"tables/rom.hex\", rom);
          assign code_out = rom[data_in];
        endmodule";
    let folder = folder_with("mine.v", rtl);
    std::fs::create_dir(folder.path().join("tables")).unwrap();
    let prove = |words: &str| {
        std::fs::write(folder.path().join("tables/rom.hex"), words).unwrap();
        let mut prove = command("prove parity --k 2 --top mine --rtl");
        prove.arg(folder.path().join("mine.v")).output().unwrap()
    };
    assert!(text(&prove("0 5 6 3").stdout).contains("Icarus Verilog agrees"));
    assert_ends(&prove("0 5 6"), 1, &["FAIL", "data_in = 0x3"]);
}
