//! What the comments and titles above a network's first arc say of the problem.

use crate::error::quote;
use crate::spelling::words;
use crate::vocabulary::{has_word, is_among};
use crate::{Dataset, Error, ErrorKind, Location, Options};

/// The first words of SNAP's and KONECT's comments, and whether they declare the network undirected.
const DECLARATIONS: [(&str, bool); 4] = [
    ("undirected", true),
    ("sym", true),
    ("directed", false),
    ("asym", false),
];

const BOTH_WAYS: &str =
    "undirected bidirectional bidirected symmetric twoway bothways bothdirections";

/// Follows a comment that declares the network undirected, and refuses one that only may, or that sets a limit.
pub(crate) fn heed_comments(
    comments: &[(Location, String)],
    dataset: &mut Dataset,
    options: &Options,
) -> Result<(), Error> {
    if options.ordinary_table {
        return Ok(());
    }
    let refuse = |(place, comment): &(Location, String), kind, meaning: &str| {
        let message = format!("the comment {} {meaning}", quote(comment.trim()));
        Err(Error::new(kind, message).at(place.clone()))
    };
    if let Some(comment) = comments.iter().find(|(_, text)| sets_limit(text)) {
        let meaning = "may set a limit, which only a query can";
        return refuse(comment, ErrorKind::Unaccounted, meaning);
    } else if let Some(comment) = comments
        .first()
        .filter(|(_, text)| text.starts_with("% bip "))
    {
        let meaning =
            "is KONECT's for two sets of nodes that use the same numbers; name them apart";
        return refuse(comment, ErrorKind::Malformed, meaning);
    }
    let declared = comments.iter().find_map(|(_, text)| declaration(text));
    let mention = comments.iter().find(|(_, text)| mentions_both_ways(text));
    let is_settled = options.undirected || dataset.ways.is_some() || !dataset.two_way.is_empty();
    if is_settled || !declared.unwrap_or(mention.is_some()) {
        return Ok(());
    }
    match mention {
        _ if dataset.lists_ways_back(0..dataset.arc_count()) => {}
        Some(comment) if declared.is_none() => {
            let meaning = "may mean that each row leads both ways";
            return refuse(comment, ErrorKind::Direction, meaning);
        }
        _ => dataset.make_undirected(),
    }
    Ok(())
}

/// `# Undirected graph: ...` and `% sym unweighted` declare it, but `# undirected: false` and `# directed=0` do not.
fn declaration(comment: &str) -> Option<bool> {
    let text = comment.trim().strip_prefix(['#', '%', 'c'])?.to_lowercase();
    let mut parts = text.split_whitespace();
    let (first, second) = (parts.next()?, parts.next());
    let (_, is_undirected) = DECLARATIONS.iter().find(|(word, _)| *word == first)?;
    let is_konect = first.ends_with("sym") && comment.starts_with('%');
    let is_kind = |word: &str| {
        words(word)
            .first()
            .is_some_and(|it| is_among(it, "graph network weighted"))
    };
    (is_konect || second.is_none_or(is_kind)).then_some(*is_undirected)
}

fn mentions_both_ways(comment: &str) -> bool {
    let words = words(comment);
    let joined = words.windows(2).map(<[String]>::concat);
    let denies_direction =
        |pair: &String| is_among(pair, "notdirected nondirected directedfalse directedno");
    words.iter().any(|word| is_among(word, BOTH_WAYS))
        || joined
            .into_iter()
            .any(|pair| is_among(&pair, BOTH_WAYS) || denies_direction(&pair))
}

/// As `limit: 40` and `delay budget <= 40` do.
fn sets_limit(comment: &str) -> bool {
    let Some((name, value)) = comment.rsplit_once([':', '=', '≤']) else {
        return false;
    };
    has_word(name, "limit budget deadline") && value.trim_start().starts_with(char::is_numeric)
}
