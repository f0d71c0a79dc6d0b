//! Counts the memory that a job really holds, so that its limit stands even where the estimate is
//! wrong. Whatever can be large is counted before it is allocated, at its real size.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::cost;
use crate::error::{Error, Limit};

pub(crate) struct Meter {
    limit: u64,
    /// What the limit leaves for all leases.
    pub room: u64,
    held: AtomicU64,
    /// The largest total that was refused, or zero. A refusal ends the whole job.
    refused: AtomicU64,
}

impl Default for Meter {
    fn default() -> Self {
        Self::new(u64::MAX, 0)
    }
}

impl Meter {
    /// `held` bytes are taken for the whole job.
    pub(crate) fn new(limit: u64, held: u64) -> Self {
        Self { limit, room: limit.saturating_sub(held), held: held.into(), refused: 0.into() }
    }

    /// Fails once anything was refused.
    pub(crate) fn check(&self) -> Result<(), Error> {
        Limit::Memory.check(self.refused.load(Relaxed), self.limit)
    }

    /// For starting afresh, when all leases have ended.
    pub(crate) fn forget_refusal(&self) {
        self.refused.store(0, Relaxed);
    }

    /// A lease on nothing yet.
    pub(crate) fn empty_lease(&self) -> Lease<'_> {
        Lease { meter: self, bytes: 0 }
    }

    pub(crate) fn lease(&self, bytes: f64) -> Result<Lease<'_>, Error> {
        let mut lease = self.empty_lease();
        lease.grow(bytes).map(|()| lease)
    }

    /// A lease on `count` complex balls of so many bits.
    pub(crate) fn lease_balls(&self, count: usize, bits: u64) -> Result<Lease<'_>, Error> {
        self.lease(count as f64 * cost::bytes(bits as f64))
    }
}

/// Bytes that count as held until this is dropped.
pub(crate) struct Lease<'a> {
    meter: &'a Meter,
    bytes: u64,
}

impl Lease<'_> {
    pub(crate) fn grow(&mut self, bytes: f64) -> Result<(), Error> {
        // Beyond any machine, and far from overflow.
        let bytes = (bytes as u64).min(1 << 52);
        self.bytes += bytes;
        let total = self.meter.held.fetch_add(bytes, Relaxed) + bytes;
        if total > self.meter.limit {
            self.meter.refused.fetch_max(total, Relaxed);
        }
        self.meter.check()
    }

    /// Makes room in `list` for `more` items, if the limit allows. Otherwise the job is refused,
    /// and the caller only has to add nothing until it next checks the meter.
    #[inline]
    pub(crate) fn make_room<T>(&mut self, list: &mut Vec<T>, more: usize) -> bool {
        list.capacity() - list.len() >= more || self.enlarge(list, more)
    }

    #[cold]
    fn enlarge<T>(&mut self, list: &mut Vec<T>, more: usize) -> bool {
        // Short lists double. Long ones grow by a quarter, so that little is held unused.
        let step = if list.len() < 1 << 16 { list.len() } else { list.len() / 4 };
        let more = more.max(step).max(16);
        let added = (list.len() + more - list.capacity()) * size_of::<T>();
        let is_granted = self.meter.check().and_then(|()| self.grow(added as f64)).is_ok();
        if is_granted {
            list.reserve_exact(more);
        }
        is_granted
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        if self.bytes > 0 {
            self.meter.held.fetch_sub(self.bytes, Relaxed);
        }
    }
}
