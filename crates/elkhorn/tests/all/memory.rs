//! A run that needs more memory than it may have.

use crate::support::*;

/// Its classification needs gigabytes.
fn folder() -> Folder {
    let definition = |n| format!("EquivalentClasses(:P{n} ObjectSomeValuesFrom(:r :C{n}))");
    let step = |n| format!("SubClassOf(:C{} ObjectSomeValuesFrom(:r :C{n})) {}\n", n + 1, definition(n));
    let chain: String = (0..30_000).map(step).collect();
    let large = document(&format!("TransitiveObjectProperty(:r) {chain}"));
    Folder::with(&[("large.ofn", &large), ("small.ofn", &document("SubClassOf(:A :B)")), ("out.ofn", "old")])
}

#[track_caller]
fn assert_gave_up(folder: &Folder, code: Option<i32>, message: &str) {
    assert_eq!((code, message.lines().count()), (Some(2), 1), "{message}");
    assert!(message.starts_with("error: out of memory"), "{message}");
    assert_eq!(folder.read("out.ofn"), "old");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn max_memory_ends_the_run_and_keeps_the_old_output() {
    let folder = folder();
    let run = folder.run("classify large.ofn --max-memory 100M -o out.ofn");
    assert_gave_up(&folder, Some(run.code), &run.err);
    assert!(folder.succeeds("classify small.ofn --max-memory 1.5GiB").contains("SubClassOf"));
    for size in ["100", "lots", "0G", "NaN"] {
        folder.fails(&format!("classify small.ofn --max-memory {size}"), 2, "such as 500M or 4G");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn so_does_a_limit_of_the_system() {
    let folder = folder();
    let script = r#"ulimit -v 600000 && exec "$0" classify large.ofn --threads 2 -o out.ofn"#;
    let mut shell = std::process::Command::new("sh");
    let output =
        shell.args(["-c", script, env!("CARGO_BIN_EXE_elkhorn")]).current_dir(folder.path("")).output().unwrap();
    assert_gave_up(&folder, output.status.code(), &String::from_utf8_lossy(&output.stderr));
}
