//! Live streams.

#[path = "../common/mod.rs"]
mod common;

mod answers;
mod blocks;
mod faults;
mod learning;

use sparsefilt::{Component, Event, Method, Settings, Signals, Solution, Stream};

const PARTS: [Component; 6] = {
    use Component::*;
    [Baseline, Steps, Pulses, Residual, Denoised, Corrected]
};

fn filter(cutoff: f64) -> Settings {
    Settings::new().cutoff(cutoff).unwrap().clone()
}

fn lagged(lag: usize) -> Settings {
    Settings::new().lag(lag).unwrap().clone()
}

/// Every method that a stream serves, with a short lag.
fn served() -> Vec<(Method, Settings)> {
    let motion = Settings::new().sample_rate(4.0).unwrap().clone();
    vec![
        (Method::Lpftvd, filter(0.03)),
        (Method::Lpfcsd, filter(0.03)),
        (Method::Tara, filter(0.03)),
        (Method::Lpftvd, lagged(150)),
        (Method::Tvd, lagged(100)),
        (Method::Decompose, lagged(450)),
        (Method::FindSteps, lagged(450)),
        (Method::CorrectMotion, motion),
    ]
}

/// All that has come out of one channel.
#[derive(Clone, Default)]
struct Output {
    parts: [Vec<f64>; 6],
    events: Vec<Event>,
}

impl Output {
    fn part(&self, which: Component) -> &[f64] {
        &self.parts[PARTS.iter().position(|&own| own == which).unwrap()]
    }

    fn starts(&self) -> Vec<usize> {
        self.events.iter().map(|event| event.start).collect()
    }

    fn has_the_bits_of(&self, other: &Self) -> bool {
        let bits = |own: &Self| Vec::from_iter(own.parts.iter().flatten().map(|x| x.to_bits()));
        bits(self) == bits(other) && format!("{:?}", self.events) == format!("{:?}", other.events)
    }
}

fn gather(solution: &Solution, outputs: &mut [Output]) {
    for (channel, output) in solution.channels().iter().zip(outputs) {
        for (&which, all) in PARTS.iter().zip(&mut output.parts) {
            all.extend(channel.component(which).unwrap_or_default());
        }
        output.events.extend(channel.events());
    }
}

/// One sample of each channel after another.
fn interleaved(channels: &[Vec<f64>]) -> Vec<f64> {
    let rows = (0..channels[0].len()).map(|t| channels.iter().map(move |own| own[t]));
    rows.flatten().collect()
}

/// Pushes blocks of the lengths that `cut` gives, and checks the lag and the offset after each.
fn stream_in_blocks(
    method: Method,
    settings: &Settings,
    channels: &[Vec<f64>],
    mut cut: impl FnMut() -> usize,
) -> Vec<Output> {
    let (count, len, rows) = (channels.len(), channels[0].len(), interleaved(channels));
    let mut stream = Stream::new(method, settings, count).unwrap();
    let (mut outputs, mut solution) = (vec![Output::default(); count], Solution::default());
    let (mut pushed, mut finished) = (0, 0);
    while pushed < len {
        let samples = cut().min(len - pushed);
        let block = &rows[pushed * count..];
        stream
            .push_strided(block, samples, count, 1, &mut solution)
            .unwrap();
        assert_eq!(solution.offset(), finished);
        (pushed, finished) = (pushed + samples, finished + solution.samples());
        assert!(pushed - finished <= stream.lag());
        gather(&solution, &mut outputs);
    }
    let rest = stream.finish().unwrap();
    assert_eq!((rest.offset(), rest.samples()), (finished, len - finished));
    gather(&rest, &mut outputs);
    outputs
}

fn stream_all(method: Method, settings: &Settings, channels: &[Vec<f64>]) -> Vec<Output> {
    stream_in_blocks(method, settings, channels, || usize::MAX)
}

fn stream_one(method: Method, settings: &Settings, y: &[f64]) -> Output {
    stream_all(method, settings, &[y.to_vec()]).remove(0)
}

fn push(stream: &mut Stream, y: &[f64]) -> Solution {
    stream.push(Signals::single(y)).unwrap()
}
