//! `completions` and `man`.

use clap::CommandFactory;
use clap_complete::Shell;

use crate::arguments::Cli;
use crate::exit::{Exit, Outcome};
use crate::session::Session;

pub fn completions(session: &mut Session, shell: Shell) -> Outcome {
    let output = session.text_output("completions", None)?;
    session.global.quiet = true;
    // The generator panics on a failed write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "elkhorn", &mut script);
    session.print(&output, script)?;
    Ok(Exit::Yes)
}

/// One page, with a section for each command.
pub fn man(session: &mut Session) -> Outcome {
    let output = session.text_output("man", None)?;
    session.global.quiet = true;
    let program = Cli::command().disable_help_subcommand(true);
    session.write(&output, |out, _| {
        let page = clap_mangen::Man::new(program.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_options_section(out)?;
        page.render_extra_section(out)?;
        for command in program.get_subcommands() {
            let (page, mut text) = (clap_mangen::Man::new(command.clone().disable_help_flag(true)), Vec::new());
            page.render_description_section(&mut text)?;
            page.render_synopsis_section(&mut text)?;
            page.render_options_section(&mut text)?;
            page.render_extra_section(&mut text)?;
            let text = String::from_utf8_lossy(&text).replace(".SH EXTRA", ".PP").replace(".SH ", ".SS ");
            write!(out, ".SH \"ELKHORN {}\"\n{text}", command.get_name().to_uppercase())?;
        }
        Ok(())
    })?;
    Ok(Exit::Yes)
}
