//! A warning for a file whose name promises another format than it gets.

use std::path::Path;

use crate::terminal;

/// What is written to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Text,
    Json,
    Csv,
    Svg,
    Html,
    Index,
}

/// Endings that other programs go by. Any other, such as `.out` or `.1`, promises nothing.
const FORMATS: [&str; 28] = [
    "bmp", "bz2", "csv", "docx", "eps", "gif", "gml", "gr", "graphml", "gz", "htm", "html", "jpeg",
    "jpg", "json", "jsonl", "parquet", "pdf", "png", "ps", "svg", "svgz", "tif", "tiff", "webp",
    "xlsx", "xz", "zip",
];

impl Content {
    /// The format's name, and the endings that suit it.
    fn format(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Text => ("plain text", &["txt"]),
            Self::Json => ("JSON", &["jsonl", "json"]),
            Self::Csv => ("CSV", &["csv"]),
            Self::Svg => ("SVG", &["svg"]),
            Self::Html => ("HTML", &["html", "htm"]),
            Self::Index => ("an index", &["rcsp"]),
        }
    }

    /// Whether the ending of `path` announces this content.
    pub(crate) fn suits(self, path: &Path) -> bool {
        self.format().1.contains(&ending(path).as_str())
    }

    pub(super) fn warn_unless_it_suits(self, path: &Path) {
        let (ending, (name, own)) = (ending(path), self.format());
        if self.suits(path) || !FORMATS.contains(&ending.as_str()) {
            return;
        }
        let advice = match self {
            Self::Text if Self::Csv.suits(path) => "add --output csv".to_owned(),
            Self::Text if Self::Json.suits(path) => "add --output json".to_owned(),
            _ => format!("name it {}", path.with_extension(own[0]).display()),
        };
        terminal::note(format_args!(
            "warning: {} will hold {name}, not {}; {advice}",
            path.display(),
            ending.to_uppercase()
        ));
    }
}

fn ending(path: &Path) -> String {
    let ending = path.extension().unwrap_or_default();
    ending.to_string_lossy().to_lowercase()
}
