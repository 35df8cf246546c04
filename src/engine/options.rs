//! The settings as one method reads them: checked against its declaration, with its defaults.

use super::option::{Key, OptionDefault, OptionInfo};
use super::settings::{ALL, LAG, LAMBDA, NONCONVEXITY, Settings};
use super::value::{FromValue, Terms, Value};
use crate::{Error, Result, check};

pub(crate) struct Options<'a> {
    declared: &'static [OptionInfo],
    settings: &'a Settings,
}

impl<'a> Options<'a> {
    /// `method` has `terms` penalty terms, and takes the `declared` options.
    pub(super) fn new(
        method: &str,
        declared: &'static [OptionInfo],
        terms: usize,
        settings: &'a Settings,
    ) -> Result<Self> {
        let options = Self { declared, settings };
        options.refuse_undeclared(method)?;
        for option in declared {
            match &settings.given[option.slot] {
                Some(value) => {
                    if let Value::Name(name) = value {
                        ALL[option.slot].read_text(name)?;
                    }
                    option.admit(value, method)?;
                }
                None if option.default == OptionDefault::Required => {
                    return Err(Error::argument(option.advice));
                }
                None => (),
            }
        }
        options.check_counts(terms).map(|()| options)
    }

    fn declaration(&self, slot: usize) -> Option<&OptionInfo> {
        self.declared.iter().find(|option| option.slot == slot)
    }

    fn refuse_undeclared(&self, method: &str) -> Result<()> {
        let is_idle =
            |slot: usize| self.settings.given[slot].is_some() && self.declaration(slot).is_none();
        let Some(idle) = ALL.iter().find(|option| is_idle(option.slot)) else {
            return Ok(());
        };
        if idle.slot == LAG.info.slot {
            let message = "option Lag does not apply to a whole record; only a stream takes it";
            return Err(Error::argument(message));
        }
        let known = Vec::from_iter(self.declared.iter().map(OptionInfo::name)).join(", ");
        let name = idle.name;
        let message = format!("option {name} does not apply to {method}, which takes: {known}");
        Err(Error::argument(message))
    }

    fn check_counts(&self, terms: usize) -> Result<()> {
        if let Some(values) = self.given(LAMBDA) {
            let allowed = ["one value", "[lam0 lam1]", "[lam0 lam1 lam2]"][terms - 1];
            check::that(values.len() == terms, "Lambda", &*values, allowed)?;
        }
        if let Some(values) = self.given(NONCONVEXITY) {
            let fits = values.len() == 1 || values.len() == terms;
            let allowed = "one value, or one for each in Lambda";
            check::that(fits, "Nonconvexity", &*values, allowed)?;
        }
        Ok(())
    }

    /// The value that the caller gave, if any.
    pub(crate) fn given<T: FromValue>(&self, key: Key<T>) -> Option<T> {
        self.settings.value_of(key)
    }

    /// The value of an option that the method requires, or declares with a fixed default.
    pub(crate) fn get<T: FromValue>(&self, key: Key<T>) -> T {
        let OptionInfo { name, slot, .. } = key.info;
        self.given(key).unwrap_or_else(|| {
            T::from_value(&match self.declaration(slot).map(OptionInfo::default) {
                Some(OptionDefault::Number(number)) => Value::Numbers(Terms::new(&[number])),
                Some(OptionDefault::Choice(choice)) => Value::Name(choice.into()),
                _ => unreachable!("the method reads {name}, but declares no default for it"),
            })
        })
    }
}
