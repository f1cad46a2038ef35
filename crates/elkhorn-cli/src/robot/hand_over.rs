//! Runs the real ROBOT, and never ourselves.

use std::env;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use elkhorn_reasoner::escape::one_line;

use super::Words;
use crate::exit::Exit;

/// The programs that the processes above this one ran as ROBOT. One of them may be a script that calls us.
const TRIED: &str = "ELKHORN_ROBOTS_TRIED";

fn is_program(path: &Path) -> bool {
    #[cfg(unix)]
    let may_run = |file: std::fs::Metadata| std::os::unix::fs::PermissionsExt::mode(&file.permissions()) & 0o111 != 0;
    #[cfg(not(unix))]
    let may_run = |_| true;
    path.is_file() && path.metadata().is_ok_and(may_run)
}

/// `ELKHORN_ROBOT` is a path, or a name to look for in place of `robot`.
fn candidates() -> Vec<PathBuf> {
    let name = PathBuf::from(env::var_os("ELKHORN_ROBOT").filter(|name| !name.is_empty()).unwrap_or("robot".into()));
    if name.components().count() > 1 {
        return vec![name];
    }
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .map(|folder| Path::new(".").join(folder).join(&name))
        .collect()
}

fn exit_code(status: ExitStatus) -> u8 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal as u8;
    }
    status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(Exit::Failed as u8)
}

fn say(text: &str) {
    _ = writeln!(std::io::stderr(), "{}", one_line(text));
}

/// The ROBOT to run, and all programs that have then been tried.
fn find() -> Option<(PathBuf, Vec<PathBuf>)> {
    let mut tried: Vec<PathBuf> = env::var_os(TRIED).iter().flat_map(env::split_paths).collect();
    tried.extend(env::current_exe().and_then(|own| own.canonicalize()));
    let mut programs = candidates().into_iter().filter(|path| is_program(path));
    let (real, robot) =
        programs.find_map(|path| Some((path.canonicalize().ok().filter(|real| !tried.contains(real))?, path)))?;
    tried.push(real);
    Some((robot, tried))
}

pub fn is_at_hand() -> bool {
    find().is_some()
}

/// Gives ROBOT's exit code. `reason` is what we lack.
pub fn hand_over(words: &Words, reason: &str, is_quiet: bool) -> u8 {
    let Some((robot, tried)) = find() else {
        say(&format!(
            "error: {reason}, and there is no ROBOT to hand over to: put robot on the PATH, or set ELKHORN_ROBOT"
        ));
        return Exit::Failed as u8;
    };
    if !is_quiet {
        let own: Vec<_> = words.own.iter().map(|word| word.to_string_lossy()).collect();
        let without = if own.is_empty() { String::new() } else { format!(", without {}", own.join(" ")) };
        say(&format!("elkhorn: {reason}, so ROBOT runs this line{without}"));
    }
    #[cfg(target_os = "linux")]
    crate::pages::allow_huge_ones();
    let tried = env::join_paths(tried).map_err(std::io::Error::other);
    match tried.and_then(|tried| Command::new(&robot).args(&words.robots).env(TRIED, tried).status()) {
        Ok(status) => exit_code(status),
        Err(error) => {
            say(&format!("error: cannot run {}: {error}", robot.display()));
            Exit::Failed as u8
        }
    }
}
