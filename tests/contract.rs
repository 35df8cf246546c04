//! What every method in the catalogue promises, whatever it computes.

mod common;

use common::{distance, range, recording};
use sparsefilt::Component::{Baseline, Corrected, Denoised, Pulses, Residual, Steps};
use sparsefilt::{
    Channel, Component, Feature, Method, OptionDefault, OptionInfo, OptionKind, Result, Settings,
    Signals, Solver,
};

const COMPONENTS: [Component; 6] = [Baseline, Steps, Pulses, Residual, Denoised, Corrected];
const N: usize = 240;

fn has(method: Method, feature: Feature) -> bool {
    method.features().contains(&feature)
}

/// The least that a method must be told.
fn least(method: Method) -> Settings {
    let mut settings = Settings::new();
    for option in method.options() {
        if option.default() == OptionDefault::Required {
            let values = [("Cutoff", 0.02), ("SampleRate", 10.0)];
            let (name, value) = values
                .iter()
                .find(|(name, _)| *name == option.name())
                .unwrap();
            settings.set_numbers(name, &[*value]).unwrap();
        }
    }
    settings
}

/// Each method with the least, and again with a cut-off if it takes one, which changes how it sets its weights.
fn plain_calls() -> Vec<(Method, Settings)> {
    let mut calls = Vec::new();
    for &method in Method::ALL {
        calls.push((method, least(method)));
        if method
            .options()
            .iter()
            .any(|option| option.name() == "Cutoff")
        {
            let mut settings = least(method);
            settings.cutoff(0.02).unwrap();
            calls.push((method, settings));
        }
    }
    calls
}

fn solve(method: Method, settings: &Settings, y: &[f64]) -> Channel {
    let columns = if has(method, Feature::Image) { 20 } else { 1 };
    let mut solver = Solver::new(method, settings).unwrap();
    solver
        .solve(Signals::columns(y, columns).unwrap())
        .unwrap()
        .channels()[0]
        .clone()
}

fn same(a: &Channel, b: &Channel) -> bool {
    format!("{a:?}") == format!("{b:?}")
}

/// Whether `method` takes `number` for `option`, beside what it requires.
fn try_number(method: Method, option: &OptionInfo, number: f64) -> Result<Solver> {
    let count = if option.kind() == OptionKind::PerTerm {
        method.lambda_count()
    } else {
        1
    };
    Solver::new(
        method,
        least(method).set_numbers(option.name(), &vec![number; count])?,
    )
}

#[test]
fn names_and_numbers_find_their_method() {
    for (number, &method) in Method::ALL.iter().enumerate() {
        assert_eq!(method.number(), number);
        assert_eq!(Method::from_name(&method.name().to_uppercase()), Ok(method));
        assert!(method.summary().is_ascii() && method.summary().ends_with('.'));
        for name in ["SampleRate", "Threads"] {
            assert!(
                method.options().iter().any(|option| option.name() == name),
                "{method:?}"
            );
        }
    }
}

#[test]
fn a_result_has_what_is_declared_and_adds_up() {
    let y = recording(N, 1);
    for (method, settings) in plain_calls() {
        let got = solve(method, &settings, &y);
        assert!(
            got.converged() && got.lambda().len() == method.lambda_count(),
            "{method:?}"
        );
        assert!(
            has(method, Feature::Events) || got.events().is_empty(),
            "{method:?}"
        );
        for which in COMPONENTS {
            assert_eq!(
                got.component(which).is_some(),
                method.components().contains(&which)
            );
        }
        for parts in [&[Denoised, Residual][..], &[Corrected, Steps, Pulses]] {
            if got.component(parts[0]).is_some() {
                let present = || parts.iter().filter_map(|&which| got.component(which));
                let sum: Vec<f64> = (0..N).map(|n| present().map(|x| x[n]).sum()).collect();
                assert!(distance(&sum, &y) < 1e-12 * range(&y), "{method:?}");
            }
        }
    }
}

#[test]
fn only_the_residual_and_the_corrected_signal_stay_missing() {
    let mut y = recording(N, 2);
    y[100..103].fill(f64::NAN);
    for (method, settings) in plain_calls() {
        let got = solve(method, &settings, &y);
        for &which in method.components() {
            let stays = which == Residual || which == Corrected;
            let mut pairs = got.component(which).unwrap().iter().zip(&y);
            assert!(
                pairs.all(|(x, y)| x.is_finite() != (stays && y.is_nan())),
                "{method:?}"
            );
        }
    }
}

#[test]
fn a_declared_default_is_the_true_one() -> Result<()> {
    let y = recording(N, 3);
    for &method in Method::ALL {
        let plain = solve(method, &least(method), &y);
        for option in method.options() {
            let mut told = least(method);
            match option.default() {
                OptionDefault::Number(number) => told.set_numbers(option.name(), &[number])?,
                OptionDefault::Choice(name) => told.set_text(option.name(), name)?,
                _ => continue,
            };
            assert!(
                same(&solve(method, &told, &y), &plain),
                "{method:?} {told:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn a_number_outside_its_range_is_refused_by_name() {
    for &method in Method::ALL {
        for option in method.options() {
            let Some(range) = option.range() else {
                continue;
            };
            let (low, high) = range.into_inner();
            let beyond = [
                low.next_down(),
                low - 1.0,
                high.next_up(),
                high + 1.0,
                f64::NAN,
            ];
            for number in beyond.into_iter().filter(|x| !(low..=high).contains(x)) {
                let error = try_number(method, option, number).unwrap_err().to_string();
                assert!(error.contains(option.name()), "{method:?}: {error}");
            }
            // These two narrow each other's ranges.
            if !["Cutoff", "SampleRate"].contains(&option.name()) {
                try_number(method, option, low).unwrap();
            }
        }
    }
}

#[test]
fn only_the_declared_options_and_choices_are_taken() -> Result<()> {
    for &method in Method::ALL {
        for other in Method::ALL.iter().flat_map(|other| other.options()) {
            let own = method
                .options()
                .iter()
                .find(|own| own.name() == other.name());
            for choice in other.choices() {
                let made = Solver::new(method, least(method).set_text(other.name(), choice)?);
                let is_declared = own.is_some_and(|own| own.choices().contains(choice));
                assert_eq!(
                    made.is_ok(),
                    is_declared,
                    "{method:?} {} {choice}",
                    other.name()
                );
            }
            if let (None, Some(range)) = (own, other.range()) {
                let mut settings = least(method);
                settings.set_numbers(other.name(), &[*range.start()])?;
                let error = Solver::new(method, &settings).unwrap_err().to_string();
                assert!(error.contains("does not apply"), "{error}");
            }
        }
    }
    Ok(())
}
