//! When work is handed to the caller's rayon pool. Work is split in the same way, and combined in
//! the same order, whether or not it is shared, so results do not depend on the number of threads.
//!
//! Tasks reach rayon as trait objects, so that its large generic code is compiled once.

use std::{error::Error, panic::catch_unwind, sync::LazyLock};

use rayon::prelude::*;

use crate::cost::constants::{OFFERED_NANOSECONDS, POOLED_NANOSECONDS, SHARED_NANOSECONDS};

/// Whether to share `items` that together take about `nanoseconds`. Short jobs never start a pool.
pub(crate) fn worth_sharing(items: usize, nanoseconds: f64) -> bool {
    items > 1
        && nanoseconds > OFFERED_NANOSECONDS
        && (nanoseconds > SHARED_NANOSECONDS || rayon::current_thread_index().is_some())
        && thread_count() > 1
}

/// The threads of the current pool, or 1 if the system lets none start.
fn thread_count() -> usize {
    static HAS_GLOBAL_POOL: LazyLock<bool> = LazyLock::new(|| {
        // Starting the pool by using it would panic where starting it here gives an error. One
        // without a cause says that it was started before, which may have failed too.
        match rayon::ThreadPoolBuilder::new().build_global() {
            Ok(()) => true,
            Err(error) => {
                error.source().is_none() && catch_unwind(rayon::current_num_threads).is_ok()
            }
        }
    });
    if rayon::current_thread_index().is_some() || *HAS_GLOBAL_POOL {
        rayon::current_num_threads()
    } else {
        1
    }
}

/// Items to a task: few enough that uneven items still balance.
pub(crate) fn grain(items: usize) -> usize {
    items.div_ceil(64 * rayon::current_num_threads())
}

/// Runs two tasks that together take about `nanoseconds`.
pub(crate) fn join<A: Send, B: Send>(
    nanoseconds: f64,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if !worth_sharing(2, nanoseconds) {
        return (first(), second());
    }
    let (mut tasks, mut results) = ((Some(first), Some(second)), (None, None));
    run_both(&mut || results.0 = tasks.0.take().map(|task| task()), &mut || {
        results.1 = tasks.1.take().map(|task| task())
    });
    results.0.zip(results.1).expect("each task ran once")
}

/// Runs a long task on a thread of the pool, from where short parts of it can be shared too.
pub(crate) fn pooled<T: Send>(nanoseconds: f64, task: impl FnOnce() -> T + Send) -> T {
    let is_worthwhile = nanoseconds > POOLED_NANOSECONDS && rayon::current_thread_index().is_none();
    join(if is_worthwhile { nanoseconds } else { 0.0 }, task, || ()).0
}

fn run_both(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    rayon::join(first, second);
}

/// Shares `task(0), …, task(count − 1)` among the threads.
pub(crate) fn run_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(task);
}
