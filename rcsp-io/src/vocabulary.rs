//! What the name of a column says of its contents. Each list has its words between spaces.

use crate::spelling::words;

/// Words that make a name an identifier's, at its start or its end, as in `EdgeID`.
const IDENTIFIERS: &str = "id ids fid gid oid uid uuid guid eid suid osmid objectid";

/// What identifiers stand for. With `id` or a word for a number, they make a name such as `linkno`.
pub(crate) const THINGS: &str = "edge arc link row line record rec segment seg road street way route \
                                 object feature node source target from to osm";

/// Words for a serial number. Alone, they can name a count too.
pub(crate) const NUMBERS: &str = "no nr num number idx index seq serial key code pk rn";

/// Names of columns that hold text, even if they are empty or their text looks like numbers.
const TEXTS: &str = "name label title ref note notes comment comments remark remarks description \
                     url type kind timeset interval geometry";

/// Words for what is paid.
const PRICES: &str = "cost costs price toll fare fee charge euro euros eur usd dollars";

/// Words for anything else that adds up along a path.
const MEASURES: &str = "w c d t weight length len distance dist km miles metres meters m time minutes \
                        min mins seconds secs hours ms duration delay latency fuel energy kwh risk \
                        load demand penalty value metric igp";

/// Last words of names whose numbers are codes, places, rates or dates, which nobody adds up.
const NOT_SUMMED: &str = "type kind class clazz fclass category cat code mode modes group zone level layer \
                          status flag flags version year date timestamp changeset lanes speed maxspeed \
                          kmh mph capacity cap bandwidth bw lon lng lat longitude latitude coord";

/// Words for a limit or a rule on a path.
const RULES: &str = "avoid via through waypoint waypoints exclude excluded skip visit required mandatory \
                     must forbid forbidden prohibited restriction restricted banned blocked closed allow \
                     allowed revisits limit limits budget deadline due ready earliest latest window opens \
                     closes battery tour";

pub(crate) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// Whether any word of `name` is among `known`.
pub(crate) fn has_word(name: &str, known: &str) -> bool {
    words(name).iter().any(|word| is_among(word, known))
}

fn ends_in(name: &str, known: &str) -> bool {
    words(name).last().is_some_and(|word| is_among(word, known))
}

pub(crate) fn is_identifier(name: &str) -> bool {
    let words = words(name);
    let name = words.concat();
    let is_thing_with = |suffix: &str| {
        let stem = name.strip_suffix(suffix);
        stem.is_some_and(|stem| is_among(stem, THINGS))
    };
    let mut outer = words.first().into_iter().chain(words.last());
    outer.any(|word| is_among(word, IDENTIFIERS))
        || name
            .strip_prefix("id")
            .is_some_and(|rest| is_among(rest, THINGS) || is_among(rest, NUMBERS))
        || (IDENTIFIERS.split(' ').chain(NUMBERS.split(' ')))
            .chain(["name", "names"])
            .any(is_thing_with)
}

/// Whether a name is that of an identifier or of text.
pub(crate) fn is_descriptive(name: &str) -> bool {
    is_identifier(name) || ends_in(name, TEXTS)
}

pub(crate) fn is_price(name: &str) -> bool {
    has_word(name, PRICES)
}

/// Whether a name says that its numbers add up along a path.
pub(crate) fn is_summed(name: &str) -> bool {
    (is_price(name) || has_word(name, MEASURES)) && !is_descriptive(name) && !is_never_summed(name)
}

/// Whether a name says that its numbers do not.
pub(crate) fn is_never_summed(name: &str) -> bool {
    // `road` and `geom_num` are codes, but `number` may be a count.
    let is_code = match &words(name)[..] {
        [thing] => is_among(thing, THINGS),
        _ => ends_in(name, "no nr num key"),
    };
    is_code || ends_in(name, NOT_SUMMED) || words(name).contains(&"speed".to_owned())
}

pub(crate) fn speaks_of_rule(name: &str) -> bool {
    has_word(name, RULES)
}

/// Whether a cell is how some program writes a missing value.
pub(crate) fn is_missing(cell: &str) -> bool {
    matches!(
        cell,
        "" | "NA" | "NaN" | "nan" | "N/A" | "#N/A" | "<NA>" | "NULL" | "null" | "None" | "\\N"
    )
}
