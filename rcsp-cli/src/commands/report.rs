//! What `rcsp compare` and `rcsp paper` share: the report's files.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueHint};
use rcsp_bench::Report;

use crate::output::{Content, Destination, Output};

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(super) struct ReportArgs {
    /// Write one self-contained HTML page with the tables and plots
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    report: Option<PathBuf>,

    /// Write each of the report's plots into DIR as an SVG file
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    plots: Option<PathBuf>,
}

/// Where a report goes.
pub(super) struct ReportFiles<'a> {
    page: Option<Destination>,
    plots: Option<&'a Path>,
    inputs: &'a [&'a Path],
}

impl ReportArgs {
    pub(super) fn is_wanted(&self) -> bool {
        self.report.is_some() || self.plots.is_some()
    }

    /// Makes sure, before any work is done, that the files can be written. `other` is where the
    /// rest of the output goes.
    pub(super) fn check<'a>(
        &'a self,
        inputs: &'a [&'a Path],
        other: &Destination,
    ) -> Result<ReportFiles<'a>> {
        if let Some(directory) = &self.plots {
            fs::create_dir_all(directory)
                .with_context(|| format!("cannot create the directory {}", directory.display()))?;
        }
        let page = self
            .report
            .as_deref()
            .map(|path| Destination::new(Some(path), Content::Html, inputs))
            .transpose()?;
        let is_taken = |page: &Destination| {
            page.clashes_with(other) || page.clashes_with(&Destination::stdout())
        };
        ensure!(
            !page.as_ref().is_some_and(is_taken),
            "--report needs a file of its own"
        );
        Ok(ReportFiles {
            page,
            plots: self.plots.as_deref(),
            inputs,
        })
    }
}

impl ReportFiles<'_> {
    /// `finish` puts each file in its place.
    pub(super) fn write(
        &self,
        report: &Report,
        mut finish: impl FnMut(Output) -> io::Result<()>,
    ) -> Result<()> {
        let mut write = |destination: &Destination, text: &str| {
            let mut output = destination.open()?;
            output.write_all(text.as_bytes())?;
            anyhow::Ok(finish(output)?)
        };
        if let Some(page) = &self.page {
            write(page, &report.html())?;
        }
        if let Some(directory) = self.plots {
            for (name, svg) in report.plots() {
                let path = directory.join(name).with_extension("svg");
                write(
                    &Destination::new(Some(&path), Content::Svg, self.inputs)?,
                    &svg,
                )?;
            }
        }
        Ok(())
    }
}

/// Adds this process's command line, quoted for a shell.
pub(super) fn with_command(report: Report) -> Report {
    let mut command = "rcsp".to_owned();
    for word in std::env::args_os().skip(1) {
        let word = word.to_string_lossy();
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./:,=+".contains(c);
        command += &if !word.is_empty() && word.chars().all(is_plain) {
            format!(" {word}")
        } else {
            format!(" '{}'", word.replace('\'', r"'\''"))
        };
    }
    report.fact("Command", command)
}
