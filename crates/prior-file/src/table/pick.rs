//! Picks the column of the weights: as the user says, else by its header, else by its content.

use super::columns::Profile;
use crate::choice::WeightsColumn;
use crate::fault::PriorFault;
use crate::names::Name;
use crate::warning::Doubt;

/// The most columns that a message lists.
const LISTED: usize = 12;

type Pick<'a> = Result<&'a Profile<'a>, PriorFault>;

pub(super) fn chosen<'a>(all: &'a [Profile], choice: &WeightsColumn) -> Pick<'a> {
    let wanted = choice.to_string();
    let placed = those(all, |one| *choice == WeightsColumn::Number(one.column.index + 1));
    let exact = those(all, |one| one.column.name == wanted);
    let alike = those(all, |one| one.column.name.to_lowercase() == wanted.to_lowercase());
    match [&placed[..], &exact, &alike] {
        [[only], ..] | [_, [only], _] | [.., [only]] => Ok(only),
        _ => Err(PriorFault::NoSuchColumn { wanted, columns: listed(all) }),
    }
}

/// `all` has at least one column. With `counts_first` the rows are laid out as by `uniq -c`.
pub(super) fn likeliest<'a>(all: &'a [Profile], counts_first: bool) -> Pick<'a> {
    let filled = those(all, |one| !one.is_blank());
    let numeric = those(all, |one| one.is_numeric() && !one.is_running_sum);
    let measures = those(numeric.clone(), Profile::is_measure);
    let named = those(numeric.clone(), |one| one.name.says_weights());
    // `n` also heads row numbers.
    let plausible = those(named.clone(), |one| {
        one.name == Name::Foremost || !one.numbers_rows() || measures.is_empty()
    });
    let foremost = those(plausible.clone(), |one| one.name == Name::Foremost);
    match (&plausible[..], &foremost[..], &measures[..]) {
        ([], ..) if named.is_empty() => {}
        ([], _, [only]) => return Ok(only),
        ([], ..) => return Err(tie(&named, all)),
        ([only], ..) | (_, [only], _) => return Ok(unless_label(only, all)),
        ([_, second], ..) if all.len() == 2 => return Ok(second),
        _ => return agreeing(&plausible, all),
    }
    // A column that is named for the weights and has few is the one to report.
    let is_faulty = |one: &&Profile| {
        measures.is_empty() && one.name.says_weights()
            || one.name >= Name::Usual && (one.values > 0 || one.is_blank())
    };
    let quantities = those(measures.clone(), |one| one.name == Name::Quantity);
    match (all.iter().find(is_faulty), &numeric[..], &measures[..], &quantities[..]) {
        (Some(faulty), ..) => Ok(faulty),
        (_, [], ..) => Ok(filled.iter().max_by_key(|one| one.values > 0).unwrap_or(&&all[0])),
        (_, [first, second], ..) if filled.len() == 2 => Ok(of_two(first, second, counts_first)),
        (_, [only], ..) | (_, _, [only], _) | (_, [_, only], [], _) | (.., [only]) => Ok(only),
        (.., [], _) => Err(tie(&numeric, all)),
        _ => agreeing(&measures, all),
    }
}

/// Whole numbers headed `n` may be what the fractions beside them are the probabilities of.
fn unless_label<'a>(named: &'a Profile<'a>, all: &'a [Profile]) -> &'a Profile<'a> {
    let leads_pair = all.len() == 2 && named.column.index == 0 && named.column.name == "n";
    let mut others = all.iter().filter(|other| other.is_numeric() && !other.name.says_weights());
    let fits = |other: &Profile| match named.numbers_rows() {
        true => !other.numbers_rows(),
        false => leads_pair && other.name != Name::Label,
    };
    let other = others.find(|other| fits(other) && !named.is_proportional_to(other));
    let may_be_label = named.name < Name::Foremost && !named.has_fractions();
    other.filter(|other| may_be_label && other.has_fractions()).unwrap_or(named)
}

/// Of two columns of numbers, one is the labels.
fn of_two<'a>(
    first: &'a Profile<'a>,
    second: &'a Profile<'a>,
    counts_first: bool,
) -> &'a Profile<'a> {
    let takes_first = match (first.name == Name::Label, second.name == Name::Label) {
        (one, other) if one != other => other,
        _ if first.numbers_rows() => false,
        _ if second.numbers_rows() || counts_first && !second.has_fractions() => true,
        _ => first.has_repeats() && (counts_first || !first.is_whole() && second.is_whole()),
    };
    if takes_first { first } else { second }
}

/// The most exact of `candidates`, if they all give one prior.
fn agreeing<'a>(candidates: &[&'a Profile<'a>], all: &[Profile]) -> Pick<'a> {
    let best = candidates.iter().find(|one| one.is_whole()).unwrap_or(&candidates[0]);
    let agree = candidates.iter().all(|other| best.is_proportional_to(other));
    if agree { Ok(best) } else { Err(tie(candidates, all)) }
}

/// Lists the `tied` columns, and every other that could be the weights.
fn tie(tied: &[&Profile], all: &[Profile]) -> PriorFault {
    let is_tied =
        |one: &Profile| tied.binary_search_by_key(&one.column.index, |t| t.column.index).is_ok();
    let could_be = |one: &Profile| one.has_weights() && !one.numbers_rows() && !one.is_trait;
    PriorFault::WhichColumn { candidates: listed(those(all, |one| is_tied(one) || could_be(one))) }
}

/// Names every other column that could be the weights, and would give another prior than `taken`.
pub(super) fn doubt(taken: &Profile, all: &[Profile], counts_first: bool) -> Option<Doubt> {
    let index = taken.column.index;
    let others = those(all, |other| other.column.index != index && !other.is_blank());
    let (is_named, is_pair) = (taken.name.says_weights(), others.len() == 1);
    let is_followed = others.last().is_some_and(|last| last.column.index > index);
    let is_suspect = taken.numbers_rows() && is_followed && !counts_first
        || taken.name == Name::Label && !others.is_empty();
    if is_suspect && !is_named && !others.iter().any(|other| other.is_numeric()) {
        return Some(Doubt::RowNumbers(taken.column.to_string()));
    }
    let is_measure = taken.is_measure();
    let is_rival = |other: &Profile| match other.name {
        // A header that says weights was passed over, for what stands under it.
        name if !is_named && name >= Name::Usual => true,
        _ if other.is_running_sum => !is_named && is_pair,
        _ if !other.has_weights() || taken.is_proportional_to(other) => false,
        name if name == Name::Foremost || name.says_weights() && !is_named => true,
        // Row numbers are known by their header, by standing first, or by other labels beside them.
        name if other.numbers_rows() && is_pair => {
            !is_named && name >= taken.name.min(Name::Unknown) && (is_followed || counts_first)
        }
        _ if other.numbers_rows() => !is_named && !is_measure,
        // What was taken looks like labels itself.
        _ if !is_measure => true,
        name if other.is_trait => !is_named && (name != Name::Label || other.has_fractions()),
        // In `value,count` the values are the labels.
        Name::Quantity if !is_pair => true,
        name => name.says_weights() || !taken.is_beyond_doubt(),
    };
    let other = listed(those(others, is_rival)).join(" or ");
    (!other.is_empty()).then(|| Doubt::Column { taken: taken.column.to_string(), other })
}

fn those<'a>(
    profiles: impl IntoIterator<Item = &'a Profile<'a>>,
    test: impl Fn(&Profile<'a>) -> bool,
) -> Vec<&'a Profile<'a>> {
    profiles.into_iter().filter(|profile| test(profile)).collect()
}

fn listed<'a>(profiles: impl IntoIterator<Item = &'a Profile<'a>>) -> Vec<String> {
    let mut names = profiles.into_iter().map(|profile| profile.column.to_string());
    let mut listed: Vec<String> = names.by_ref().take(LISTED).collect();
    listed.extend(names.next().map(|_| "a later one".to_owned()));
    listed
}
