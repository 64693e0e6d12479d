"""The options that are limits or rules, in groups. They come from the table that the command line uses too."""

from . import _native

_RULES = _native.rules()

#: What each option takes: "switch", "nodes", "arcs", "edges", or "numbers" for a mapping from columns to numbers.
TAKES = {option: takes for option, takes, _, _ in _RULES}
#: The options that bound a column's total.
ON_TOTALS = tuple(option for option, _, bounds_total, _ in _RULES if bounds_total)
#: All options that map columns to numbers.
ON_COLUMNS = ON_TOTALS + tuple(option for option in TAKES if TAKES[option] == "numbers" and option not in ON_TOTALS)
#: The options that a query table can give as `COLUMN_SUFFIX`, by that suffix.
BY_SUFFIX = {suffix: option for option, takes, _, names in _RULES if takes == "numbers" for suffix in names.split()}
