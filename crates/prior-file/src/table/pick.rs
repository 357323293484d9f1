//! Picks the column of the weights: as the user says, else by its header, else by its content.

use super::columns::Profile;
use crate::choice::WeightsColumn;
use crate::fault::PriorFault;
use crate::names::Name;
use crate::warning::Doubt;

/// The most columns that a message lists.
const LISTED: usize = 12;

type Pick<'a> = Result<(&'a Profile<'a>, Option<Doubt>), PriorFault>;

pub(super) fn chosen<'a>(
    all: &'a [Profile<'a>],
    choice: &WeightsColumn,
) -> Result<&'a Profile<'a>, PriorFault> {
    if let WeightsColumn::Number(number @ 1..) = choice
        && let Some(profile) = all.get(number - 1)
    {
        return Ok(profile);
    }
    let wanted = choice.to_string();
    let exact = those(all, |profile| profile.column.name == wanted);
    let alike = those(all, |profile| profile.column.name.to_lowercase() == wanted.to_lowercase());
    match (&exact[..], &alike[..]) {
        ([only], _) | (_, [only]) => Ok(only),
        _ => Err(PriorFault::NoSuchColumn { wanted, columns: listed(all) }),
    }
}

/// `all` has at least one column. With `counts_first` the rows are laid out as by `uniq -c`.
pub(super) fn likeliest<'a>(all: &'a [Profile<'a>], counts_first: bool) -> Pick<'a> {
    let numeric = those(all, Profile::is_numeric);
    let measures = those(numeric.iter().copied(), |profile| {
        profile.name != Name::Label && !profile.numbers_rows()
    });
    let named = those(all, |profile| profile.name.says_weights());
    if named.iter().any(|profile| profile.is_numeric()) {
        return by_header(&those(named, Profile::is_numeric), &measures, all);
    }
    // A column that is named for the weights and has few is the one to report.
    let faulty = |profile: &&&Profile| {
        measures.is_empty()
            || profile.name >= Name::Usual && (profile.has_values() || profile.is_blank())
    };
    if let Some(profile) = named.iter().find(faulty) {
        return Ok((profile, None));
    }
    let (weights, doubt) = by_content(all, &numeric, &measures, counts_first)?;
    let passed_over = named.first().filter(|profile| profile.name >= Name::Usual);
    Ok((weights, doubt.or(passed_over.map(|other| rival(weights, other)))))
}

/// Among columns of numbers whose headers say weights. `measures` are those that could be weights
/// by their content.
fn by_header<'a>(
    named: &[&'a Profile<'a>],
    measures: &[&'a Profile<'a>],
    all: &'a [Profile<'a>],
) -> Pick<'a> {
    let width = all.len();
    // `n` also heads row numbers.
    let plausible = those(named.iter().copied(), |profile| {
        profile.name == Name::Foremost || !profile.numbers_rows() || measures.is_empty()
    });
    let foremost = those(plausible.iter().copied(), |profile| profile.name == Name::Foremost);
    let best = match (&plausible[..], &foremost[..], measures) {
        ([], _, [only]) => return Ok((only, Some(rival(only, named[0])))),
        ([], ..) => return Err(which(named.iter().chain(measures).copied())),
        ([only], ..) | (_, [only], _) => *only,
        ([_, second], ..) if width == 2 => *second,
        _ => return agreeing(&plausible),
    };
    // So does `frequency` in a spectrum, and `n` may be any number that the weights depend on.
    let may_be_label =
        best.numbers_rows() || width == 2 && best.column.index == 0 && best.column.name == "n";
    let is_unnamed = |other: &&Profile| match best.numbers_rows() {
        true => other.is_numeric() && !other.numbers_rows() && !other.name.says_weights(),
        false => other.is_numeric() && (Name::Unknown..=Name::Quantity).contains(&other.name),
    };
    let unnamed = all.iter().filter(is_unnamed).find(|other| !best.is_proportional_to(other));
    if let Some(other) = unnamed.filter(|_| may_be_label) {
        let is_label = best.name < Name::Foremost && !best.has_fractions() && other.has_fractions();
        let (taken, other) = if is_label { (other, best) } else { (best, other) };
        return Ok((taken, Some(rival(taken, other))));
    }
    let differs = |other: &&&Profile| !best.is_proportional_to(other);
    let others = those(plausible, |other| other.column.index != best.column.index);
    Ok((best, others.iter().find(differs).map(|other| rival(best, other))))
}

fn by_content<'a>(
    all: &'a [Profile<'a>],
    numeric: &[&'a Profile<'a>],
    measures: &[&'a Profile<'a>],
    counts_first: bool,
) -> Pick<'a> {
    let filled = those(all, |profile| !profile.is_blank());
    let Some(&last) = filled.last() else { return Ok((&all[0], None)) };
    match (numeric, measures) {
        ([], _) => Ok((filled.iter().rfind(|profile| profile.has_values()).unwrap_or(&last), None)),
        ([only], _) => {
            let leads = only.column.index < last.column.index && !counts_first;
            let suspect =
                only.numbers_rows() && leads || only.name == Name::Label && filled.len() > 1;
            Ok((only, suspect.then(|| Doubt::RowNumbers(only.column.to_string()))))
        }
        ([first, second], _) if filled.len() == 2 => of_two(first, second, counts_first),
        (_, [only]) => {
            let is_rival = |other: &&&Profile| other.name == Name::Label && other.has_fractions();
            Ok((only, numeric.iter().find(is_rival).map(|other| rival(only, other))))
        }
        ([.., other, last], []) if numeric.len() == 2 => Ok((last, Some(rival(last, other)))),
        (_, []) => Err(which(numeric.iter().copied())),
        _ => match &those(measures.iter().copied(), |profile| profile.name == Name::Quantity)[..] {
            [only] => {
                let other = measures.iter().find(|other| !only.is_proportional_to(other));
                Ok((only, other.map(|other| rival(only, other))))
            }
            _ => agreeing(measures),
        },
    }
}

/// Of two columns of numbers, one is the labels.
fn of_two<'a>(first: &'a Profile<'a>, second: &'a Profile<'a>, counts_first: bool) -> Pick<'a> {
    let is_label = |profile: &Profile| profile.name == Name::Label;
    let (weights, other, sure) = match (is_label(first), is_label(second)) {
        (true, false) => (second, first, first.numbers_rows() || !first.has_fractions()),
        (false, true) => (first, second, !second.has_fractions()),
        _ if first.numbers_rows() => (second, first, !counts_first),
        _ if counts_first && (!second.has_fractions() || first.has_repeats()) => {
            (first, second, false)
        }
        _ if second.numbers_rows()
            || !first.is_whole() && second.is_whole() && first.has_repeats() =>
        {
            (first, second, false)
        }
        _ => (second, first, false),
    };
    Ok((weights, (!sure).then(|| rival(weights, other))))
}

/// The most exact of `candidates`, if they all give one prior.
fn agreeing<'a>(candidates: &[&'a Profile<'a>]) -> Pick<'a> {
    let best = candidates.iter().find(|profile| profile.is_whole()).unwrap_or(&candidates[0]);
    if candidates.iter().all(|other| best.is_proportional_to(other)) {
        Ok((best, None))
    } else {
        Err(which(candidates.iter().copied()))
    }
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

fn which<'a>(candidates: impl Iterator<Item = &'a Profile<'a>>) -> PriorFault {
    PriorFault::WhichColumn { candidates: listed(candidates) }
}

fn rival(taken: &Profile, other: &Profile) -> Doubt {
    Doubt::Column { taken: taken.column.to_string(), other: other.column.to_string() }
}
