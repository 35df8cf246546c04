//! The cut-off and the weights that the papers' methods take from the background.

use super::common::{correlated, differences, distance, noise, plus};
use super::{N, curve, solve, step_at};
use sparsefilt::Component::Steps;
use sparsefilt::{Channel, Edges, LambdaRule, Method, Result, Settings, Solver};

fn jumps(channel: &Channel) -> Vec<f64> {
    differences(channel.component(Steps).unwrap())
}

#[test]
fn on_white_noise_the_spectrum_gives_the_papers_weights() -> Result<()> {
    let y = noise(8000, 2.0, 0);
    let paper = solve(Method::Tara, Settings::new().cutoff(0.02)?.sigma(2.0)?, &y);
    let ours = solve(
        Method::Tara,
        Settings::new()
            .cutoff(0.02)?
            .lambda_rule(LambdaRule::Spectrum)?,
        &y,
    );
    for (ours, paper) in ours.lambda().iter().zip(paper.lambda()) {
        assert!((ours / paper - 1.0).abs() < 0.1, "{ours} {paper}");
    }
    Ok(())
}

#[test]
fn with_nothing_given_correlated_noise_makes_few_steps() -> Result<()> {
    let x = curve(N, |t| 5.0 * (t / 100.0).sin() + 25.0 * step_at(t, 900.0));
    let y = plus(&x, &correlated(N, 0.8, 1));
    let count = |channel: &Channel| jumps(channel).iter().filter(|&&jump| jump != 0.0).count();
    for method in [Method::Lpftvd, Method::Tara] {
        let got = solve(method, &Settings::new(), &y);
        assert!(got.converged() && got.warnings().is_empty());
        assert!(
            count(&got) <= 10 && jumps(&got)[897..902].iter().sum::<f64>() > 15.0,
            "{method:?}"
        );
        assert!(count(&solve(method, Settings::new().cutoff(got.cutoff())?, &y)) > 2 * count(&got));
    }
    Ok(())
}

#[test]
fn the_reported_cutoff_and_weights_give_the_same_answer() -> Result<()> {
    let y = plus(
        &curve(600, |t| (t / 20.0).sin() + step_at(t, 300.0)),
        &noise(600, 0.1, 2),
    );
    for edges in [Edges::Free, Edges::Pinned] {
        let mut settings = Settings::new().edges(edges)?.sample_rate(50.0)?.clone();
        let chosen = solve(Method::Tara, &settings, &y);
        assert!(
            (0.4..=2.5).contains(&chosen.cutoff()),
            "{}",
            chosen.cutoff()
        );
        let told = solve(
            Method::Tara,
            settings.cutoff(chosen.cutoff())?.lambda(chosen.lambda())?,
            &y,
        );
        assert!(
            distance(&jumps(&told), &jumps(&chosen)) < 1e-6 && told.cutoff() == chosen.cutoff()
        );
    }
    Ok(())
}

#[test]
fn a_given_sigma_is_used_or_refused() -> Result<()> {
    let mut settings = Settings::new().sigma(0.5)?.clone();
    assert_eq!(
        solve(Method::Lpfcsd, &settings, &noise(200, 1.0, 3)).sigma(),
        0.5
    );
    let error =
        Solver::new(Method::Lpfcsd, settings.lambda_rule(LambdaRule::Spectrum)?).unwrap_err();
    assert!(error.to_string().contains("Sigma would have no effect"));
    Ok(())
}
