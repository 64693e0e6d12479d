//! `rcsp completions`

use anyhow::Result;
use clap::Args;
use clap_complete::Shell;

use crate::output;

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  rcsp completions bash > ~/.local/share/bash-completion/completions/rcsp
  rcsp completions fish > ~/.config/fish/completions/rcsp.fish")]
pub(crate) struct Completions {
    /// The shell to complete in
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self, mut grammar: clap::Command) -> Result<()> {
        // The generator panics if a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar, "rcsp", &mut script);
        output::Destination::stdout().write_whole(&script)
    }
}
