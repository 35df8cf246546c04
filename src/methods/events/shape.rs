//! The simple shapes that events are built from. Each is piecewise linear, with a height of 1.

/// The most corners of a shape.
const CORNERS: usize = 8;

/// The corners of a falling exponential, in time constants. It is within 2% of the curve, and the
/// last is at 0.
const EXPONENTIAL: [f64; 6] = [0.35, 0.8, 1.35, 2.1, 3.2, 5.0];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// A straight rise to a new level.
    Ramp,
    /// An exponential approach to a new level, whose time constant is the rise.
    Settle,
    /// A rise, a hold and a straight fall.
    Trapezium,
    /// A rise and an exponential fall, whose time constant is the fall.
    Decay,
    /// No event, but the slope at one end of the record, which the transform takes to be 0.
    Trend,
}

/// A form at a place. It leaves the level after the sample `foot`, which may be before the record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub form: Form,
    pub foot: isize,
    pub rise: isize,
    pub hold: isize,
    pub fall: isize,
}

/// A short list of places, each with a number.
#[derive(Clone, Copy, Default)]
pub(super) struct Points<T> {
    points: [(T, f64); CORNERS],
    count: usize,
}

impl<T> Points<T> {
    #[inline]
    fn push(&mut self, place: T, value: f64) {
        self.points[self.count] = (place, value);
        self.count += 1;
    }
}

impl<T> std::ops::Deref for Points<T> {
    type Target = [(T, f64)];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.points[..self.count]
    }
}

/// The samples at which a shape's slope changes, and by how much.
pub(super) type Bends = Points<usize>;

/// The shapes that a record of `n` samples may have.
#[derive(Clone, Copy, Default)]
pub(super) struct Limits {
    pub n: isize,
    /// A level lasts at least this long at an end of the record. Anything shorter is a pulse.
    pub margin: isize,
    /// Anything slower belongs to the baseline.
    pub rise: isize,
    pub fall: isize,
}

/// A level that is held for longer than this, and than its edges take, lies between two steps.
pub(super) const LONGEST_HOLD: isize = 48;

impl Limits {
    pub(super) fn new(n: usize) -> Self {
        let n = n as isize;
        Self {
            n,
            margin: (n / 6).clamp(2, 4),
            rise: (n / 40).clamp(2, 64),
            fall: (n / 10).max(2),
        }
    }

    /// One for every eight samples, and the two trends. The fit's time is cubic in their number.
    pub(super) fn most_atoms(self) -> usize {
        self.n as usize / 8 + 2
    }

    #[inline]
    pub(super) fn admit(self, shape: Shape) -> bool {
        let Shape {
            foot,
            rise,
            hold,
            fall,
            ..
        } = shape;
        let top = foot + rise;
        if rise < 1 || rise > self.rise {
            return false;
        }
        if shape.is_step() {
            return foot + 1 >= self.margin && top + self.margin <= self.n;
        }
        let is_cut = foot < 0 || top + hold + fall >= self.n;
        let (longest, slowest) = match shape.form {
            // A slow decay from the first sample is only the baseline's slope there.
            Form::Decay if foot < self.margin => (0, self.rise / 2),
            // One that has not come well down by the last sample is a step.
            Form::Decay => (0, self.fall.min((self.n - top) / 2 + self.margin)),
            _ if is_cut => (self.margin - 2, self.rise),
            _ => (
                LONGEST_HOLD.min(self.n / 8).max(2 * rise.min(fall)),
                self.rise,
            ),
        };
        (1..=slowest).contains(&fall)
            && (0..=longest).contains(&hold)
            && top >= 0
            && top + hold < self.n
    }
}

impl Shape {
    pub(super) fn ramp(foot: isize, rise: isize) -> Self {
        Self {
            form: Form::Ramp,
            foot,
            rise,
            hold: 0,
            fall: 0,
        }
    }

    pub(super) fn pulse(form: Form, foot: isize, rise: isize, hold: isize, fall: isize) -> Self {
        Self {
            form,
            foot,
            rise,
            hold,
            fall,
        }
    }

    /// The slope at `end`, which is the first sample or the last.
    pub(super) fn trend(end: usize) -> Self {
        Self {
            form: Form::Trend,
            ..Self::ramp(end as isize, 0)
        }
    }

    pub(super) fn is_step(self) -> bool {
        matches!(self.form, Form::Ramp | Form::Settle)
    }

    /// Where the straight pieces meet, and the height there.
    #[inline]
    fn corners(self) -> Points<isize> {
        let mut corners = Points::default();
        corners.push(self.foot, 0.0);
        let top = self.foot + self.rise;
        if self.form != Form::Settle {
            corners.push(top, 1.0);
        }
        let mut exponential = |from: isize, constant: isize, start: f64, end: f64| {
            let mut passed = 0;
            for (index, time) in EXPONENTIAL.iter().enumerate() {
                passed = ((time * constant as f64 + 0.5) as isize).max(passed + 1);
                let left = match index + 1 < EXPONENTIAL.len() {
                    true => falling(passed as f64 / constant as f64),
                    false => 0.0,
                };
                corners.push(from + passed, end + (start - end) * left);
            }
        };
        match self.form {
            Form::Settle => exponential(self.foot, self.rise, 0.0, 1.0),
            Form::Decay => exponential(top, self.fall, 1.0, 0.0),
            Form::Trapezium => {
                if self.hold > 0 {
                    corners.push(top + self.hold, 1.0);
                }
                corners.push(top + self.hold + self.fall, 0.0);
            }
            Form::Ramp | Form::Trend => (),
        }
        corners
    }

    /// Within `n` samples. The transform sees a mirror at each end, so a bend beyond one acts at it.
    #[inline]
    pub(super) fn bends(self, n: usize) -> Bends {
        let mut bends = Bends::default();
        if self.form == Form::Trend {
            bends.push(self.foot as usize, 1.0);
            return bends;
        }
        let (corners, mut slope) = (self.corners(), 0.0);
        for (index, &(place, height)) in corners.iter().enumerate() {
            let next = corners.get(index + 1);
            let after = next.map_or(0.0, |next| (next.1 - height) / (next.0 - place) as f64);
            bends.push(place.clamp(0, n as isize - 1) as usize, after - slope);
            slope = after;
        }
        bends
    }

    /// The first and the last of `n` samples at which it is on its way.
    pub(super) fn span(self, n: usize) -> (usize, usize) {
        if self.form == Form::Trend {
            return (self.foot as usize, self.foot as usize);
        }
        let corners = self.corners();
        let last = corners[corners.len() - 1].0 - isize::from(!self.is_step());
        let inside = |t: isize| t.clamp(0, n as isize - 1) as usize;
        (inside(self.foot + 1), inside(last))
    }

    /// Adds it, at this size, to `x`, which starts at the sample `first`. A trend fills the record.
    pub(super) fn add_to(self, x: &mut [f64], first: usize, size: f64) {
        let len = x.len() as isize;
        if self.form == Form::Trend {
            for (t, x) in x.iter_mut().enumerate() {
                let far = len - t.abs_diff(self.foot as usize) as isize;
                *x -= size * (far * (far - 1)) as f64 / (2 * len) as f64;
            }
            return;
        }
        let corners = self.corners();
        let index = |t: isize| (t + 1 - first as isize).clamp(0, len) as usize;
        for pair in corners.windows(2) {
            let [(from, low), (to, high)] = [pair[0], pair[1]];
            for t in index(from)..index(to) {
                let share = ((t + first) as isize - from) as f64 / (to - from) as f64;
                x[t] += size * (low + share * (high - low));
            }
        }
        if self.is_step() {
            x[index(corners[corners.len() - 1].0)..]
                .iter_mut()
                .for_each(|x| *x += size);
        }
    }

    /// What its extra unknowns must explain, in squared errors, for it to beat a sharp step or a spike.
    /// It is about twice the log of the number of shapes that are as plausible, so that trying them all
    /// adds few false events.
    #[inline]
    pub(super) fn cost(self) -> f64 {
        let log = |length: isize| (length as f32).ln() as f64;
        let slope = if self.rise > 1 {
            2.0 + 1.5 * log(self.rise)
        } else {
            0.0
        };
        match self.form {
            Form::Ramp => slope,
            Form::Settle => 2.0 + slope.max(3.0),
            Form::Trapezium if self.fall == self.rise => 1.3 * slope + 2.5 * log(1 + self.hold),
            Form::Trapezium => 2.0 + slope + 2.5 * log((1 + self.hold) * self.fall),
            Form::Decay => 4.0 + slope + 2.5 * log(self.fall),
            Form::Trend => 0.0,
        }
    }
}

/// exp(−x) to within 0.002, at a fraction of its cost.
#[inline]
fn falling(x: f64) -> f64 {
    (1.0 + x * (0.25 + x * (1.0 / 32.0 + x / 384.0))).powi(-4)
}
