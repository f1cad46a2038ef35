//! Where a result goes: pipes, links and files that must not be replaced.
#![cfg(unix)]

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::*;

fn folder() -> Folder {
    Folder::with(&[("a.ofn", &document("SubClassOf(:A :B)"))])
}

#[test]
fn a_closed_pipe_keeps_the_exit_code() {
    let folder = Folder::with(&[("a.ofn", &document("SubClassOf(:A owl:Nothing)"))]);
    for (words, code) in [("check a.ofn", 1), ("classify a.ofn", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(folder.command(words).stdout(writer).output().unwrap().status.code(), Some(code), "{words}");
    }
}

#[test]
fn standard_output_may_be_named() {
    assert!(folder().succeeds("classify a.ofn -o /dev/stdout").contains("SubClassOf"));
}

#[test]
fn a_dangling_link_is_followed() {
    let folder = folder();
    symlink("target.ofn", folder.path("link.ofn")).unwrap();
    folder.succeeds("classify a.ofn -o link.ofn");
    assert!(folder.path("link.ofn").is_symlink() && folder.read("target.ofn").contains("SubClassOf"));
}

#[test]
fn a_read_only_file_is_kept() {
    let folder = folder();
    folder.write("kept.ofn", "old");
    std::fs::set_permissions(folder.path("kept.ofn"), std::fs::Permissions::from_mode(0o444)).unwrap();
    folder.fails("classify a.ofn -o kept.ofn", 2, "kept.ofn");
    assert_eq!(folder.read("kept.ofn"), "old");
}
