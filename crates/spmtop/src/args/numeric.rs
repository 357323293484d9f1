//! A flag for each numeric option of a scheme, from its description in `study`.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, value_parser};
use study::{NumericOption, Scheme};

use super::value::List;

/// A scheme that has the lists of these flags, and otherwise the defaults.
pub(super) struct NumericArgs(pub(super) Scheme);

impl Args for NumericArgs {
    fn augment_args(command: Command) -> Command {
        command.args(NumericOption::ALL.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for NumericArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self(Scheme::default());
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for option in NumericOption::ALL {
            if let Some(list) = matches.get_one::<List>(&option.parameter().name()) {
                option.fill(&mut self.0, list.clone().into());
            }
        }
        Ok(())
    }
}

fn flag(option: &NumericOption) -> Arg {
    let name = option.parameter().name();
    Arg::new(&name)
        .long(name.replace('_', "-"))
        .help(option.help())
        .value_name("LIST")
        .value_parser(value_parser!(List))
        .allow_hyphen_values(true)
}
