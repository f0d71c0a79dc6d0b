//! What the drivers of one evaluation share: threads, cancellation, memory, progress and counters.

use std::ops::Range;
use std::sync::{
    Arc, Mutex, MutexGuard, PoisonError,
    atomic::{AtomicBool, Ordering},
};

use crate::error::Error;
use crate::meter::Meter;
use crate::parallel::{grain, run_each, worth_sharing};

/// Stops a running evaluation from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A flag that is not raised.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every evaluation that watches this flag return [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How the quasi-linear algorithm picks the real vector `t` that moves it off vanishing values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AuxiliaryVector {
    /// A few pseudo-random vectors from this seed, then the deterministic search.
    Seeded(u64),
    /// The deterministic search alone.
    Deterministic,
}

impl Default for AuxiliaryVector {
    fn default() -> Self {
        Self::Seeded(0)
    }
}

/// What an evaluation did, for tests and tuning. The counts may change between releases.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// Lattice points summed in ball arithmetic.
    pub lattice_points: u64,
    /// Levels descended by the duplication formula.
    pub duplication_steps: u64,
    /// Steps that needed the auxiliary vector because a value nearly vanished.
    pub hard_steps: u64,
    /// Auxiliary vectors that came from the deterministic search.
    pub deterministic_vectors: u64,
    /// Times that values were written as sums of values in a lower dimension.
    pub dimension_lowerings: u64,
    /// Evaluations made for finite differences.
    pub finite_difference_points: u64,
    /// Times that the work was repeated at a higher working precision.
    pub retries: u64,
    /// The memory that the job was estimated to need on one thread, in bytes.
    pub estimated_bytes: u64,
}

pub(crate) type ProgressHook = Arc<dyn Fn(f64) + Send + Sync>;

type ChunkTask<'a, T> = dyn Fn(usize, &mut [T]) -> Result<(), Error> + Sync + 'a;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs the parts of a loop side by side. The first error wins, whatever the schedule.
fn share(parts: usize, task: &(dyn Fn(usize) -> Result<(), Error> + Sync)) -> Result<(), Error> {
    let errors: Vec<_> = (0..parts).map(|_| Mutex::new(None)).collect();
    run_each(parts, &|part| {
        let error = task(part).err();
        *lock(&errors[part]) = error;
    });
    errors.iter().find_map(|error| lock(error).take()).map_or(Ok(()), Err)
}

#[derive(Default)]
struct Progress {
    done: f64,
    expected: f64,
    reported: f64,
}

/// One evaluation. Its parallel loops only distribute independent items, so results do not depend
/// on the number of threads.
#[derive(Default)]
pub(crate) struct Supervisor {
    pub auxiliary_vector: AuxiliaryVector,
    pub meter: Meter,
    /// Whether the items of a loop take turns, so that only one holds memory at a time.
    is_serial: AtomicBool,
    cancellation: Option<Cancellation>,
    progress_hook: Option<ProgressHook>,
    progress: Mutex<Progress>,
    trace: Mutex<Trace>,
}

impl Supervisor {
    pub(crate) fn new(
        auxiliary_vector: AuxiliaryVector,
        cancellation: Option<Cancellation>,
        progress_hook: Option<ProgressHook>,
    ) -> Self {
        Self { auxiliary_vector, cancellation, progress_hook, ..Self::default() }
    }

    fn shares(&self, items: usize, nanoseconds: f64) -> bool {
        worth_sharing(items, nanoseconds) && !self.is_serial.load(Ordering::Relaxed)
    }

    /// Runs all of a job. If its threads together outgrow the memory limit it is run again on one,
    /// so that a refusal does not depend on their number.
    pub(crate) fn within_memory<T>(&self, job: impl Fn() -> Result<T, Error>) -> Result<T, Error> {
        let outcome = job();
        if self.meter.check().is_ok() || !worth_sharing(2, f64::INFINITY) {
            return outcome;
        }
        drop(outcome);
        self.meter.forget_refusal();
        self.is_serial.store(true, Ordering::Relaxed);
        self.record(|trace| *trace = Trace::default());
        job()
    }

    /// `task(0), …, task(count − 1)`, which together take about `nanoseconds`.
    pub(crate) fn map<T: Send>(
        &self,
        count: usize,
        nanoseconds: f64,
        task: impl Fn(usize) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        self.collect(count, nanoseconds, &task)
    }

    fn collect<T: Send>(
        &self,
        count: usize,
        nanoseconds: f64,
        task: &(dyn Fn(usize) -> Result<T, Error> + Sync),
    ) -> Result<Vec<T>, Error> {
        let run = |indices: Range<usize>, results: &mut Vec<T>| {
            results.reserve_exact(indices.len());
            for index in indices {
                self.check_cancelled()?;
                results.push(task(index)?);
            }
            Ok(())
        };
        let mut results = Vec::with_capacity(count);
        if !self.shares(count, nanoseconds) {
            return run(0..count, &mut results).map(|()| results);
        }
        let size = grain(count);
        let parts: Vec<_> = (0..count.div_ceil(size)).map(|_| Mutex::default()).collect();
        share(parts.len(), &|part| {
            run(part * size..count.min((part + 1) * size), &mut lock(&parts[part]))
        })?;
        parts.iter().for_each(|part| results.append(&mut lock(part)));
        Ok(results)
    }

    /// Runs `task(index, chunk)` on each chunk of `items`; together they take about `nanoseconds`.
    pub(crate) fn each_chunk<T: Send>(
        &self,
        items: &mut [T],
        chunk_length: usize,
        nanoseconds: f64,
        task: impl Fn(usize, &mut [T]) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        self.update(items, chunk_length, nanoseconds, &task)
    }

    fn update<T: Send>(
        &self,
        items: &mut [T],
        chunk_length: usize,
        nanoseconds: f64,
        task: &ChunkTask<T>,
    ) -> Result<(), Error> {
        let run = |first: usize, items: &mut [T]| {
            for (index, chunk) in (first..).zip(items.chunks_mut(chunk_length)) {
                self.check_cancelled()?;
                task(index, chunk)?;
            }
            Ok(())
        };
        let count = items.len() / chunk_length;
        if !self.shares(count, nanoseconds) {
            return run(0, items);
        }
        let size = grain(count);
        let parts: Vec<_> = items.chunks_mut(size * chunk_length).map(Mutex::new).collect();
        share(parts.len(), &|part| run(part * size, &mut lock(&parts[part])))
    }

    /// Announces work that the cost model puts at `nanoseconds`.
    pub(crate) fn expect(&self, nanoseconds: f64) {
        if self.progress_hook.is_some() {
            lock(&self.progress).expected += nanoseconds;
        }
    }

    /// Reports work done, in the same units.
    pub(crate) fn advance(&self, nanoseconds: f64) {
        let Some(hook) = &self.progress_hook else { return };
        // Never wait: the hook may itself be waiting on this pool.
        let Ok(mut progress) = self.progress.try_lock() else { return };
        progress.done += nanoseconds;
        if progress.expected == 0.0 {
            return;
        }
        // The estimate can be short, so the last fifth is approached but never reached.
        let ratio = progress.done / progress.expected;
        let fraction = if ratio < 0.8 { ratio } else { 1.0 - 0.04 / (ratio - 0.6) };
        if fraction > progress.reported + 0.001 {
            progress.reported = fraction;
            hook(fraction);
        }
    }

    /// Reports the end of the work and returns what was done.
    pub(crate) fn finish(self) -> Trace {
        if let Some(hook) = &self.progress_hook {
            hook(1.0);
        }
        self.trace.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn record(&self, update: impl FnOnce(&mut Trace)) {
        update(&mut lock(&self.trace));
    }

    /// Fails if the caller cancelled the job, or its memory ran out.
    pub(crate) fn check_cancelled(&self) -> Result<(), Error> {
        match &self.cancellation {
            Some(flag) if flag.is_cancelled() => Err(Error::Cancelled),
            _ => self.meter.check(),
        }
    }
}
