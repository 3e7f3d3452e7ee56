//! Runs the commands that the manual and the help texts show.
//!
//! In an `sh` block that is each line that starts with `hdlgen`. In a `console` block it is each
//! `$` line, whose output must match the lines below it; `...` stands for any lines. A `verilog`
//! block that opens with a file's name in a comment is saved under it.

use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;

use crate::command::{BINARY, stdout, text};

fn commands(page: &str) -> Vec<(String, Option<Vec<String>>)> {
    let mut found: Vec<(String, Option<Vec<String>>)> = Vec::new();
    let mut block = None;
    for line in page.replace("\\\n", " ").lines() {
        match (line.strip_prefix("```"), block) {
            (Some(language), None) => block = Some(language),
            (Some(_), Some(_)) => block = None,
            (None, Some("sh")) if line.starts_with("hdlgen ") => found.push((line.into(), None)),
            (None, Some("verilog")) if line.starts_with("// ") && line.ends_with(".v") => {
                found.push((format!("cat > {} <<'END'\nEND", &line[3..]), None));
                block = Some("file");
            }
            (None, Some("file")) => {
                let command = &mut found.last_mut().unwrap().0;
                command.insert_str(command.len() - "END".len(), &format!("{line}\n"));
            }
            (None, Some("console")) => match line.strip_prefix("$ ") {
                Some(command) => found.push((command.into(), Some(Vec::new()))),
                None => found.last_mut().unwrap().1.as_mut().unwrap().push(line.into()),
            },
            _ => {}
        }
    }
    found
}

fn fits(expected: &[String], got: &[&str]) -> bool {
    match expected.split_first() {
        None => got.is_empty(),
        Some((line, rest)) if line == "..." => (0..=got.len()).any(|skip| fits(rest, &got[skip..])),
        Some((line, rest)) => {
            got.first().is_some_and(|first| first == line) && fits(rest, &got[1..])
        }
    }
}

fn run(folder: &Path, command: &str, expected: Option<&[String]>) {
    let path = format!(
        "{}:{}",
        Path::new(BINARY).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let result = Command::new("sh")
        .args(["-c", command])
        .env("PATH", path)
        .current_dir(folder)
        .output()
        .unwrap();
    let printed = text(&result.stdout) + &text(&result.stderr);
    match expected.filter(|lines| !lines.is_empty()) {
        Some(lines) => {
            assert!(fits(lines, &printed.lines().collect::<Vec<_>>()), "{command}\n{printed}")
        }
        None => assert!(result.status.success(), "{command}\n{printed}"),
    }
}

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([root.join("README.md")])
        .collect()
}

#[test]
fn the_manual_s_commands_run() {
    let counts = pages().into_par_iter().map(|page| {
        let folder = tempfile::tempdir().unwrap();
        let commands = commands(&std::fs::read_to_string(page).unwrap());
        commands
            .iter()
            .for_each(|(command, expected)| run(folder.path(), command, expected.as_deref()));
        commands.len()
    });
    assert!(counts.sum::<usize>() > 20);
}

/// The anchors of a page's headings, as GitHub makes them.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let title = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        title.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    let text = std::fs::read_to_string(page).unwrap();
    text.lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn the_manual_s_links_lead_somewhere() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let found =
                file.exists() && (anchor.is_empty() || anchors(&file).contains(&anchor.into()));
            assert!(found, "{}: {target}", page.display());
        }
    }
}

#[test]
fn every_help_ends_with_examples_and_the_quick_ones_run() {
    let overview = stdout("--help");
    let listed = overview.lines().skip_while(|line| !line.starts_with("Codes")).skip(1);
    let names: Vec<&str> = listed
        .map_while(|line| line.split_whitespace().next())
        .filter(|&name| name != "help")
        .collect();
    assert!(names.len() > 20);
    let families = &names[..names.iter().position(|&name| name == "completions").unwrap()];
    let of_model = ["info", "encode", "decode"]
        .iter()
        .flat_map(|action| families.iter().map(move |f| format!("{action} {f}")));
    let folder = tempfile::tempdir().unwrap();
    for name in names.iter().map(|name| name.to_string()).chain(of_model) {
        let help = stdout(&format!("{name} --help"));
        let examples = help.split_once("Examples:\n").unwrap_or_else(|| panic!("{name}")).1;
        if !["verify", "prove", "synth"].contains(&&name[..]) {
            examples.lines().for_each(|example| run(folder.path(), example, None));
        }
    }
}
