//! The stages of motion artifact removal, in order.

use super::fit::Fit;
use super::grid::{Clock, Grid};
use super::judge::Judge;
use super::render::Renderer;
use super::search::Search;
use crate::Result;
use crate::engine::settings::SAMPLE_RATE;
use crate::engine::{Engine, Job, Options, Tick};
use crate::signal::background::{self, Background};

/// The shortest record, in seconds and in samples.
const SHORTEST: (f64, usize) = (10.0, 20);
/// How far the background model looks back, in seconds: two beats at rest.
const MEMORY: f64 = 2.0;
/// The fewest increments that it looks back on: two for the pulse, and two for a slow wave.
const LEAST_ORDER: usize = 4;
/// The model's noise floor, as a share of the increments' slow power.
const FLOOR: f64 = 0.01;
/// The limit in standard deviations, and the margin in seconds, for raw increments.
const OBVIOUS: [f64; 2] = [4.5, 0.4];
/// The same for the matched filter.
const SUSPECT: [f64; 2] = [5.0, 0.9];

#[derive(Default)]
struct Remover {
    least: usize,
    grid: Grid,
    model: Background,
    search: Search,
    fit: Fit,
    judge: Judge,
    scratch: Vec<f64>,
}

pub(super) fn build(options: &Options) -> Result<Box<dyn Engine>> {
    let rate = options.get(SAMPLE_RATE);
    let mut remover = Remover {
        least: ((SHORTEST.0 * rate).ceil() as usize).max(SHORTEST.1),
        ..Remover::default()
    };
    remover.grid.clock = Clock::new(rate);
    let memory = remover.grid.clock.blocks(MEMORY);
    remover.model.order = memory.clamp(LEAST_ORDER, background::MAX_ORDER);
    Ok(Box::new(remover))
}

impl Remover {
    /// Brings `y` to the working rate, and models its background. Returns the model's noise floor.
    fn calibrate(&mut self, y: &[f64], tick: Tick) -> Result<f64> {
        let Self {
            grid,
            model,
            search,
            scratch,
            ..
        } = self;
        grid.load(y, 2 * model.order, scratch)?;
        tick(0.1)?;
        let rounding = grid.rounding();
        let power =
            search.flag_outliers(&grid.increments, grid.clock, OBVIOUS, rounding, scratch)?;
        let floor = FLOOR * power + rounding * rounding;
        model.fit(&grid.increments, &grid.stretches, &search.flags, floor)?;
        model.bridge(&mut grid.increments, &grid.stretches, &grid.seen)?;
        Ok(floor)
    }

    fn find_events(&mut self, floor: f64, tick: Tick) -> Result<()> {
        let Self {
            grid,
            model,
            search,
            fit,
            judge,
            scratch,
            ..
        } = self;
        // The first pass takes in all that the background cannot explain.
        let rounding = grid.rounding() * model.response(1);
        search.flag_outliers(&model.score, grid.clock, SUSPECT, rounding, scratch)?;
        fit.solve(grid, model, search, &mut |done| tick(0.3 + 0.3 * done))?;

        // The second returns what is small or smooth to the background, and fits the rest closely.
        judge.survey(grid, model, fit, search)?;
        model.fit(&grid.increments, &grid.stretches, &search.flags, floor)?;
        fit.solve(grid, model, search, &mut |done| tick(0.8 + 0.1 * done))?;
        judge.weigh(grid, fit)
    }

    fn restore(&mut self, job: &mut Job) -> Result<()> {
        let Self {
            grid,
            model,
            fit,
            judge,
            ..
        } = self;
        let mut renderer = Renderer::new(grid, &job.y.real, &mut job.out);
        for (index, window) in fit.windows.iter().enumerate() {
            if let Some(verdict) = judge.verdict(fit, index)? {
                renderer.add(&window.span, &verdict)?;
            }
        }
        renderer.finish();
        let summary = &mut job.out.summary;
        summary.sigma = grid.units.scale * (model.variance * grid.clock.block as f64).sqrt();
        (summary.iterations, summary.converged) = (2, true);
        Ok(())
    }
}

impl Engine for Remover {
    fn least(&self) -> usize {
        self.least
    }

    fn solve(&mut self, job: &mut Job, tick: Tick) -> Result<()> {
        let floor = self.calibrate(&job.y.real, tick)?;
        self.find_events(floor, tick)?;
        self.restore(job)
    }
}
