//! No source files import each other in a circle, and no folders do.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;

type ModulePath = Vec<String>;

/// The code of each module, without comments and tests.
fn modules(folder: &Path, at: &ModulePath, found: &mut BTreeMap<ModulePath, String>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap();
        let path = [&at[..], &[name.to_owned()][..usize::from(name != "mod")]].concat();
        if ["tests", "mutation", "lib", "main"].contains(&name) {
            continue;
        } else if file.is_dir() {
            modules(&file, &path, found);
            continue;
        }
        let text = std::fs::read_to_string(&file).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        let code = lines.map(|line| line.split("//").next().unwrap().to_owned() + "\n");
        found.insert(path, code.collect());
    }
}

/// Each path of a `use` tree. Paths that leave the crate come to nothing later.
fn paths(tree: &str, module: &ModulePath) -> Vec<ModulePath> {
    let (mut open, mut path, mut all) = (vec![module.clone()], module.clone(), Vec::new());
    for piece in tree.split_inclusive([':', '{', '}', ',', ';']) {
        let (word, mark) = piece.split_at(piece.len() - 1);
        match word.split_whitespace().next() {
            None | Some("self") => {}
            Some("crate") => path.clear(),
            Some("super") => _ = path.pop(),
            Some(name) => path.push(name.to_owned()),
        }
        if mark == "{" {
            open.push(path.clone());
        } else if mark != ":" {
            all.extend((!word.trim().is_empty()).then(|| path.clone()));
            open.truncate(open.len() - usize::from(mark == "}"));
            path = open[open.len() - 1].clone();
        }
    }
    all
}

fn circles<'a>(edges: impl Iterator<Item = (&'a [String], &'a [String])>) -> Vec<Vec<String>> {
    let components = tarjan_scc(&DiGraphMap::<_, ()>::from_edges(edges)).into_iter();
    let names = |circle: Vec<&[String]>| circle.iter().map(|path| path.join("::")).collect();
    components.filter(|component| component.len() > 1).map(names).collect()
}

#[test]
fn imports_point_one_way() {
    let mut sources = BTreeMap::new();
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Vec::new(), &mut sources);
    let (mut imports, mut exports) = (Vec::new(), BTreeMap::new());
    for (module, code) in &sources {
        for statement in code.split_inclusive(';') {
            let opens_use = |line: &&str| {
                ["use ", "pub use ", "pub(crate) use ", "pub(super) use "]
                    .iter()
                    .any(|start| line.starts_with(start))
            };
            let Some(line) = statement.lines().find(opens_use) else { continue };
            let (visibility, tree) =
                statement[statement.find(line).unwrap()..].split_once("use ").unwrap();
            for path in paths(tree, module).into_iter().filter(|path| !path.is_empty()) {
                if !visibility.is_empty() {
                    exports.insert([&module[..], &path[path.len() - 1..]].concat(), path.clone());
                }
                imports.push((module, path));
            }
        }
    }
    let mut edges = BTreeSet::new();
    for (module, mut path) in imports {
        while let Some(origin) = exports.get(&path).filter(|origin| **origin != path) {
            path = origin.clone();
        }
        let file = (1..=path.len()).rev().find_map(|length| sources.get_key_value(&path[..length]));
        // `tool::os` is one of two files, by the platform.
        edges.extend(
            file.filter(|_| !path.contains(&"os".to_owned())).map(|(file, _)| (module, file)),
        );
    }
    assert!(edges.len() > 1000, "only {} imports were found", edges.len());
    assert_eq!(circles(edges.iter().map(|(from, to)| (&from[..], &to[..]))), [[""; 0]; 0]);
    assert_eq!(circles(edges.iter().map(|(from, to)| (&from[..1], &to[..1]))), [[""; 0]; 0]);
}
