//! Runs groups of channels on threads, with progress and cancellation.
//!
//! The threads live only for one call, so a `fork` between calls finds none.

use crate::engine::{Engine, Entry, Job, Tick};
use crate::{Error, ErrorKind, Result, quiet_panics};
use std::ops::ControlFlow;
use std::slice::ChunksMut;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

/// How often the calling thread reports progress once it has no work of its own.
const POLL: Duration = Duration::from_millis(20);

/// What the threads of one call share.
struct Board<'a> {
    queue: Mutex<ChunksMut<'a, Job>>,
    entry: &'a Entry,
    total: usize,
    done: AtomicUsize,
    stop: AtomicBool,
    failure: Mutex<Option<Error>>,
}

impl Board<'_> {
    /// Stops every thread. The first cause is the one reported.
    fn fail(&self, error: Error) {
        let mut failure = self.failure.lock().expect("no panic while locked");
        failure.get_or_insert(error);
        self.stop.store(true, Relaxed);
    }

    /// Takes groups until none is left. `report` gets the fraction of the whole call that is done.
    fn work(&self, engine: &mut dyn Engine, report: &mut dyn FnMut(f64)) {
        let next = || self.queue.lock().expect("no panic while locked").next();
        while let Some(jobs) = next() {
            let size = jobs.len();
            let mut tick = |fraction: f64| {
                let done = self.done.load(Relaxed) as f64 + fraction.clamp(0.0, 1.0) * size as f64;
                report(done / self.total as f64);
                match self.stop.load(Relaxed) {
                    true => Err(Error::cancelled()),
                    false => Ok(()),
                }
            };
            if let Err(error) =
                tick(0.0).and_then(|()| solve_group(self.entry, engine, jobs, &mut tick))
            {
                return self.fail(error);
            }
            self.done.fetch_add(size, Relaxed);
        }
    }
}

pub(super) fn solve_group(
    entry: &Entry,
    engine: &mut dyn Engine,
    jobs: &mut [Job],
    tick: Tick,
) -> Result<()> {
    use ErrorKind::{BadData, IllConditioned, TooShort};
    for job in &mut *jobs {
        let dead = job.out.error.take();
        job.out.reset(
            entry.components,
            entry.terms,
            job.y.len(),
            job.y.is_complex(),
        )?;
        if let Some(error) = dead {
            job.out.fail(error);
        }
    }
    engine.solve_together(jobs, tick)?;
    let size = jobs.len() as f64;
    for (index, job) in jobs.iter_mut().enumerate() {
        if job.out.error.is_some() || job.out.converged() {
            continue;
        }
        match engine.solve(job, &mut |fraction| tick((index as f64 + fraction) / size)) {
            Err(error) if matches!(error.kind(), BadData | TooShort | IllConditioned) => {
                job.out.fail(error);
            }
            outcome => outcome?,
        }
    }
    Ok(())
}

/// Solves `jobs` on one thread for each engine, the calling thread among them.
///
/// The groups do not depend on the number of threads, and so neither do the results.
pub(super) fn run(
    entry: &Entry,
    engines: &mut [Box<dyn Engine>],
    jobs: &mut [Job],
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<()> {
    let (own, others) = engines.split_first_mut().expect("at least one engine");
    let board = Board {
        entry,
        total: jobs.len(),
        queue: Mutex::new(jobs.chunks_mut(own.group())),
        done: AtomicUsize::new(0),
        stop: AtomicBool::new(false),
        failure: Mutex::new(None),
    };
    let mut highest = 0.0;
    let mut report = |fraction: f64| {
        highest = fraction.max(highest);
        if !board.stop.load(Relaxed) && progress(highest).is_break() {
            board.fail(Error::cancelled());
        }
    };
    if others.is_empty() {
        board.work(own.as_mut(), &mut report);
    } else {
        work_on_threads(&board, own.as_mut(), others, &mut report);
    }
    report(1.0);
    let failure = board.failure.into_inner().expect("no panic while locked");
    failure.map_or(Ok(()), Err)
}

fn work_on_threads(
    board: &Board,
    own: &mut dyn Engine,
    others: &mut [Box<dyn Engine>],
    report: &mut dyn FnMut(f64),
) {
    // Nothing is ever sent: the channel closes when the last helper ends, even by a panic.
    let (alive, ended) = std::sync::mpsc::sync_channel::<()>(0);
    let quiet = quiet_panics::are_quiet();
    thread::scope(|scope| {
        let spawn = |engine| {
            let (engine, alive): (&mut Box<dyn Engine>, _) = (engine, alive.clone());
            let work = move || {
                quiet_panics::set(quiet);
                board.work(engine.as_mut(), &mut |_| ());
                drop(alive);
            };
            // If the system refuses a thread, the others take its share.
            thread::Builder::new().spawn_scoped(scope, work).ok()
        };
        let helpers: Vec<_> = others.iter_mut().filter_map(spawn).collect();
        drop(alive);
        board.work(own, report);
        while ended.recv_timeout(POLL) == Err(std::sync::mpsc::RecvTimeoutError::Timeout) {
            report(board.done.load(Relaxed) as f64 / board.total as f64);
        }
        // Unlike the scope's own wait, a join lasts until the thread has left this library's code.
        for helper in helpers {
            if let Err(panic) = helper.join() {
                std::panic::resume_unwind(panic);
            }
        }
    });
}
