//! The catalogue: each method, with its components and options.

use super::choices::{Numbered, spf_default_kind};
use super::guard::guard;
use super::pointer::{aligned, item, put, store, text};
use super::status::c_text;
use crate::{Method, OptionDefault, OptionInfo, Result};
use libc::{c_char, c_int};

fn method_of(method: c_int) -> Result<Method> {
    Method::from_number("method", method)
}

fn option_of(method: c_int, index: usize) -> Result<&'static OptionInfo> {
    item("index", method_of(method)?.options(), index)
}

fn lists<T: Numbered + Copy>(
    method: c_int,
    list: fn(Method) -> &'static [T],
    item: c_int,
) -> c_int {
    let items = method_of(method).map_or(&[][..], list);
    items.iter().any(|each| each.number() == item).into()
}

/// Writes a text to a buffer of SPF_MESSAGE_SIZE bytes, unless it is not wanted.
unsafe fn write(buffer: *mut c_char, text: &str) {
    store(buffer.cast(), c_text(text));
}

/// The number of methods in this library, which may be newer than this header. They are numbered
/// from 0 without holes.
#[unsafe(no_mangle)]
pub extern "C" fn spf_method_count() -> c_int {
    Method::ALL.len() as c_int
}

/// Finds the spf_method called `name`, such as "tara" or "robust_wavelet", in any case. The
/// message for an unknown name lists the known ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_method_from_name(name: *const c_char, method: *mut c_int) -> c_int {
    guard(|| {
        let found = Method::from_name(&text("name", name)?)?;
        put("method", method, Numbered::number(found))
    })
}

/// Describes an spf_method: name[SPF_MESSAGE_SIZE] gets its name, and summary[SPF_MESSAGE_SIZE]
/// what it computes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_method_describe(
    method: c_int,
    name: *mut c_char,
    summary: *mut c_char,
) -> c_int {
    guard(|| {
        let method = method_of(method)?;
        write(name, method.name());
        write(summary, method.summary());
        Ok(())
    })
}

/// 1 if the method returns this spf_component, and otherwise 0. This and the next three functions
/// give 0 for an unknown method.
#[unsafe(no_mangle)]
pub extern "C" fn spf_method_has_component(method: c_int, component: c_int) -> c_int {
    lists(method, Method::components, component)
}

/// 1 if the method has this spf_feature, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn spf_method_has_feature(method: c_int, feature: c_int) -> c_int {
    lists(method, Method::features, feature)
}

/// The number of the method's penalty terms, and so of its weights.
#[unsafe(no_mangle)]
pub extern "C" fn spf_method_lambda_count(method: c_int) -> usize {
    method_of(method).map_or(0, Method::lambda_count)
}

/// The number of options that the method takes. The spf_option functions take an index below it.
#[unsafe(no_mangle)]
pub extern "C" fn spf_method_option_count(method: c_int) -> usize {
    method_of(method).map_or(0, |method| method.options().len())
}

/// Describes one of a method's options: name[SPF_MESSAGE_SIZE] gets its name,
/// meaning[SPF_MESSAGE_SIZE] what it sets, and `kind` its spf_option_kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_option_describe(
    method: c_int,
    index: usize,
    name: *mut c_char,
    meaning: *mut c_char,
    kind: *mut c_int,
) -> c_int {
    guard(|| {
        let option = option_of(method, index)?;
        put("kind", kind, option.kind().number())?;
        write(name, option.name());
        write(meaning, option.meaning());
        Ok(())
    })
}

/// What an option takes: the numbers from `low` to `high`, both included, or else one of
/// `choice_count` names. What does not apply is NaN or 0. words[SPF_MESSAGE_SIZE] gets the same as
/// text. Other options, or the length of the signal, may narrow it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_option_allowed(
    method: c_int,
    index: usize,
    low: *mut f64,
    high: *mut f64,
    choice_count: *mut usize,
    words: *mut c_char,
) -> c_int {
    guard(|| {
        let option = option_of(method, index)?;
        let range = option.range().unwrap_or(f64::NAN..=f64::NAN);
        aligned("low", low)?;
        aligned("high", high)?;
        put("choice_count", choice_count, option.choices().len())?;
        store(low, *range.start());
        store(high, *range.end());
        write(words, &option.allowed());
        Ok(())
    })
}

/// name[SPF_MESSAGE_SIZE] gets one of the names that an option takes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_option_choice(
    method: c_int,
    index: usize,
    choice: usize,
    name: *mut c_char,
) -> c_int {
    guard(|| {
        write(
            name,
            item("choice", option_of(method, index)?.choices(), choice)?,
        );
        Ok(())
    })
}

/// What the method does when an option is left out. `kind` gets an spf_default_kind, `number` the
/// fixed number or NaN, and words[SPF_MESSAGE_SIZE] the fixed choice, the rule or "".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spf_option_default(
    method: c_int,
    index: usize,
    kind: *mut c_int,
    number: *mut f64,
    words: *mut c_char,
) -> c_int {
    use spf_default_kind::*;
    guard(|| {
        let (which, value, text) = match option_of(method, index)?.default() {
            OptionDefault::Required => (SPF_DEFAULT_REQUIRED, f64::NAN, ""),
            OptionDefault::Number(value) => (SPF_DEFAULT_NUMBER, value, ""),
            OptionDefault::Choice(name) => (SPF_DEFAULT_CHOICE, f64::NAN, name),
            OptionDefault::Rule(rule) => (SPF_DEFAULT_RULE, f64::NAN, rule),
        };
        aligned("number", number)?;
        put("kind", kind, which as c_int)?;
        store(number, value);
        write(words, text);
        Ok(())
    })
}
