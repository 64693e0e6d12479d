//! Solomon's format: a name, the number and capacity of the vehicles, and a row for each site, the depot first.

use super::distance::{EUCLIDEAN, Point};
use super::{Sites, check_point_count, distances};
use crate::error::quote;
use crate::format::words::number;
use crate::names::{NameList, Names};
use crate::spelling::{trim, words};
use crate::text::Text;
use crate::{Dataset, Error, ErrorKind, Format, Number, Options};

/// The heading of the rows, in lower case and without its gaps and signs.
const HEADING: &str = "custnoxcoordycoorddemandreadytimeduedateservicetime";

pub(in crate::format) fn is_heading(line: &str) -> bool {
    words(line).concat().starts_with("custnoxcoord")
}

fn cells(line: &str) -> impl Iterator<Item = &str> {
    let cells = line
        .split(|c: char| c.is_whitespace() || c == ',')
        .map(trim);
    cells.filter(|cell| !cell.is_empty())
}

pub(in crate::format) fn read(text: &mut Text, options: &Options) -> Result<Dataset, Error> {
    let mut sites = Sites {
        capacity: read_capacity(text)?,
        depot: Some(0),
        ..Sites::default()
    };
    let (mut names, mut points) = (NameList::default(), Vec::<Point>::new());
    while let Some((line_number, line)) = text.next_line()? {
        let (name, x, y, demand, ready, due, service) = match Vec::from_iter(cells(line).take(8))[..]
        {
            [] => continue,
            [name, x, y, demand, ready, due, service] => (name, x, y, demand, ready, due, service),
            _ => {
                return Err(Error::malformed(format!(
                    "expected a site's number, x, y, demand, ready time, due date and service time, found {}",
                    quote(trim(line))
                )));
            }
        };
        let node = names.intern(&number(name, "CUST NO.")?.to_string())?;
        if node as usize != points.len() {
            let message = format!("site {} is listed twice", quote(name));
            return Err(Error::new(ErrorKind::Duplicate, message));
        }
        points.push([
            number(x, "XCOORD.")?.to_f64(),
            number(y, "YCOORD.")?.to_f64(),
            0.0,
        ]);
        check_point_count(points.len())?;
        sites
            .demands
            .push((node, number(demand, "DEMAND")?, line_number));
        sites
            .service_times
            .push((node, number(service, "SERVICE TIME")?, line_number));
        sites.add_window(
            node,
            [number(ready, "READY TIME")?, number(due, "DUE DATE")?],
            line_number,
        )?;
    }
    if points.is_empty() {
        return Err(Error::truncated("it lists no site"));
    }
    let metric = (options.rounding).map_or(EUCLIDEAN, |rounding| EUCLIDEAN.rounded(rounding));
    sites.is_unrounded = metric.round.is_none();
    let distances = distances(&points, metric)?;
    Ok(sites.into_dataset(
        Format::Solomon,
        Names::Listed(names),
        distances,
        text.file(),
    ))
}

/// Reads up to and including the heading of the rows. Some copies have nothing above that.
fn read_capacity(text: &mut Text) -> Result<Option<Number>, Error> {
    // The values that have been named, and those that have been given, below or beside their names.
    let (mut named, mut given) = (Vec::new(), Vec::new());
    while let Some((_, line)) = text.next_line()? {
        if is_heading(line) {
            if words(line).concat() != HEADING {
                let expected =
                    "CUST NO., XCOORD., YCOORD., DEMAND, READY TIME, DUE DATE and SERVICE TIME";
                return Err(Error::malformed(format!("expected the columns {expected}")));
            } else if named.len() != given.len() {
                let message =
                    "the vehicles' NUMBER and CAPACITY above this line need one value each";
                return Err(Error::malformed(message));
            }
            let capacity = named.iter().position(|&is_capacity| is_capacity);
            return Ok(capacity.map(|position| given[position]));
        }
        for cell in cells(line) {
            match &*cell.trim_end_matches(':').to_ascii_uppercase() {
                name @ ("NUMBER" | "CAPACITY") => named.push(name == "CAPACITY"),
                // All before them is the title.
                _ if named.is_empty() => {}
                "VEHICLE" | "CUSTOMER" => {}
                _ => given.push(number(cell, "CAPACITY")?),
            }
        }
    }
    Err(Error::truncated(
        "it has no line that starts with `CUST NO.  XCOORD.`",
    ))
}
