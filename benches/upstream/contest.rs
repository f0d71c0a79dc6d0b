//! Measuring one cell.

use riemann_theta::{ComplexBall, Error};
use serde::Serialize;

use crate::catalog::{Cell, Contest, Patience};
use crate::job::{Answer, Engine, Job, Runner, Workload};
use crate::timing::{self, Pools, Timing};
use crate::{Options, Result, worker};

/// From this precision on, upstream's time grows with the bits. Below it, its change from
/// summation to duplication can make more bits faster.
const MONOTONE_BITS: u64 = 1024;

/// From this precision on, upstream's time grows at least linearly.
const LINEAR_BITS: u64 = 16_384;

/// Upstream gets this much more time than a target needs, since our own time varies between runs.
const OUTLAST_MARGIN: f64 = 1.1;

/// What we are compared with.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Public,
    Core,
    Modular,
    Doubles,
    Baseline,
    GenusBelow,
    OneThread,
    BestForced,
    Estimate,
}

/// Seconds or bytes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Amount {
    Measured(f64),
    /// The run was stopped at this time, or an easier job took as long.
    AtLeast(f64),
}

impl Amount {
    pub fn value(self) -> f64 {
        let (Self::Measured(value) | Self::AtLeast(value)) = self;
        value
    }

    pub fn is_bound(self) -> bool {
        matches!(self, Self::AtLeast(_))
    }

    pub fn with_value(self, value: f64) -> Self {
        if self.is_bound() { Self::AtLeast(value) } else { Self::Measured(value) }
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Score {
    pub engine: Engine,
    pub amount: Amount,
    /// log₂ of the largest radius.
    pub radius_log2: Option<f64>,
    pub duplication_steps: Option<u64>,
}

impl Score {
    fn bare(engine: Engine, amount: Amount) -> Self {
        Self { engine, amount, radius_log2: None, duplication_steps: None }
    }

    fn of(engine: Engine, Timing { seconds, answer }: &Timing) -> Self {
        Self {
            engine,
            amount: Amount::Measured(*seconds),
            radius_log2: answer.values.iter().map(ComplexBall::radius).max().map(|r| r.log2()),
            duplication_steps: answer.trace.as_ref().map(|trace| trace.duplication_steps),
        }
    }
}

pub struct Row {
    pub cell: Cell,
    /// `None` if the cell was skipped, since it or core is past the cap, or if it failed.
    pub ours: Option<Score>,
    pub rivals: Vec<(Role, Score)>,
    pub failure: Option<String>,
}

impl Row {
    pub fn rival(&self, role: Role) -> Option<&Score> {
        self.rivals.iter().find(|rival| rival.0 == role).map(|rival| &rival.1)
    }

    /// The rival's amount over ours: above 1 we win.
    pub fn speedup(&self, role: Role) -> Option<Amount> {
        let (ours, rival) = (self.ours.as_ref()?.amount, self.rival(role)?.amount);
        Some(rival.with_value(rival.value() / ours.value()))
    }
}

pub fn run(cell: Cell, history: &[Row], pools: &Pools, options: &Options) -> Row {
    let row = Row { cell, ours: None, rivals: Vec::new(), failure: None };
    let mut arena = Arena { row, history, pools, options };
    arena.row.failure = arena.play().err().map(|error| error.to_string());
    arena.row
}

struct Arena<'a> {
    row: Row,
    history: &'a [Row],
    pools: &'a Pools,
    options: &'a Options,
}

/// How an upstream routine takes part.
enum Entry {
    /// It is timed in turn with us.
    InProcess,
    /// It was too slow to repeat, and this is its one run in a child process.
    Done(Timing),
    /// It needs at least this many seconds.
    TooSlow(f64),
}

/// Beyond these bits, summation is many times slower than duplication.
fn summation_bits(genus: usize) -> u64 {
    match genus {
        1 => u64::MAX,
        2 | 3 => 1024,
        4 | 5 => 256,
        6 | 7 => 64,
        _ => 0,
    }
}

fn check_agreement(ours: &Answer, engine: Engine, theirs: &Answer) -> Result<()> {
    let mut pairs = ours.values.iter().zip(&theirs.values);
    if ours.values.len() == theirs.values.len() && pairs.all(|(x, y)| x.overlaps(y)) {
        return Ok(());
    }
    Err(format!("our values DISAGREE with those of {engine}").into())
}

impl Arena<'_> {
    /// Seconds to spend on repeating each engine.
    fn budget(&self) -> f64 {
        if self.options.full { 0.2 } else { 0.04 }
    }

    fn play(&mut self) -> Result<()> {
        let (Cell { job, contest, .. }, seed) = (self.row.cell, self.options.seed);
        let workload = &job.workload(seed)?;
        match contest {
            Contest::Public | Contest::Core | Contest::PublicAndCore => {
                self.against_upstream(workload)
            }
            Contest::Modular => self.duel(workload, Engine::Ours, (Role::Modular, Engine::Modular)),
            Contest::Doubles => self.duel(workload, Engine::Ours, (Role::Doubles, Engine::Doubles)),
            Contest::Command => {
                self.duel(workload, Engine::Command, (Role::Baseline, Engine::Ours))
            }
            Contest::GenusBelow => self.against_genus_below(workload),
            Contest::Baseline(easier) => {
                let easier = easier.workload(seed)?;
                self.race((Engine::Ours, workload), &[(Role::Baseline, Engine::Ours, &easier)])?;
                Ok(())
            }
            Contest::Threads => {
                self.pools.warm_up(Engine::Ours, job);
                self.duel(workload, Engine::OursOnTwoThreads, (Role::OneThread, Engine::Ours))
            }
            Contest::Planner => self.against_forced(workload),
            Contest::BaselineMemory(easier) => self.weigh(Role::Baseline, Engine::Ours, easier),
            Contest::Estimate => {
                let (peak, estimate) = worker::peak_bytes(job, seed, Engine::Ours)?;
                self.row.ours = Some(Score::bare(Engine::Ours, Amount::Measured(peak)));
                self.record(Role::Estimate, Score::bare(Engine::Ours, Amount::Measured(estimate)));
                Ok(())
            }
            Contest::CoreMemory => self.weigh(Role::Core, Engine::CoreQuasiLinear, job),
        }
    }

    /// Keeps the better score of each role.
    fn record(&mut self, role: Role, score: Score) {
        match self.row.rivals.iter_mut().find(|rival| rival.0 == role) {
            Some((_, best)) if score.amount.value() < best.amount.value() => *best = score,
            Some(_) => {}
            None => self.row.rivals.push((role, score)),
        }
    }

    /// Times us in turn with the rivals, and returns our answer.
    fn race(
        &mut self,
        ours: (Engine, &Workload),
        rivals: &[(Role, Engine, &Workload)],
    ) -> Result<Answer> {
        self.pools.warm_up(ours.0, ours.1.job);
        let mut entrants = vec![ours];
        entrants.extend(rivals.iter().map(|&(_, engine, workload)| (engine, workload)));
        let mut timings = timing::alternate(&entrants, self.pools, self.budget())?;
        let own = timings.remove(0);
        self.row.ours = Some(Score::of(ours.0, &own));
        for (&(role, engine, workload), timing) in rivals.iter().zip(&timings) {
            self.record(role, Score::of(engine, timing));
            if workload.job == ours.1.job {
                check_agreement(&own.answer, engine, &timing.answer)?;
            }
        }
        Ok(own.answer)
    }

    /// A race with one rival on the same workload.
    fn duel(
        &mut self,
        workload: &Workload,
        ours: Engine,
        (role, rival): (Role, Engine),
    ) -> Result<()> {
        self.race((ours, workload), &[(role, rival, workload)]).map(drop)
    }

    /// Times us alone, unless the growth so far predicts a time past the cap.
    fn against_genus_below(&mut self, workload: &Workload) -> Result<()> {
        let Some(before) =
            self.history.last().filter(|row| row.cell.contest == Contest::GenusBelow)
        else {
            return self.race((Engine::Ours, workload), &[]).map(drop);
        };
        let Some(earlier) = before.ours.as_ref().map(|score| score.amount.value()) else {
            return Ok(());
        };
        let genera = (workload.job.genus - before.cell.job.genus) as f64;
        let growth = before.speedup(Role::GenusBelow).map_or(2.0, |ratio| ratio.value().recip());
        if earlier * growth.powf(genera) > self.options.cap() {
            return Ok(());
        }
        self.race((Engine::Ours, workload), &[])?;
        let seconds = self.row.ours.as_ref().ok_or("no score")?.amount.value();
        let below = seconds * (earlier / seconds).powf(genera.recip());
        self.record(Role::GenusBelow, Score::bare(Engine::Ours, Amount::Measured(below)));
        Ok(())
    }

    fn weigh(&mut self, role: Role, engine: Engine, job: Job) -> Result<()> {
        let score = |job, engine| -> Result<Score> {
            Ok(Score::bare(
                engine,
                Amount::Measured(worker::peak_bytes(job, self.options.seed, engine)?.0),
            ))
        };
        let (ours, rival) = (score(self.row.cell.job, Engine::Ours)?, score(job, engine)?);
        self.row.ours = Some(ours);
        self.record(role, rival);
        Ok(())
    }

    fn against_forced(&mut self, workload: &Workload) -> Result<()> {
        self.race((Engine::Ours, workload), &[])?;
        let auto = self.row.ours.take().ok_or("no score")?;
        let depths = match auto.duplication_steps.unwrap_or(0) as u32 {
            0 => 1..=workload.job.bits.ilog2().min(8),
            // A forced depth also counts the last steps, up to two, that take no root.
            chosen => (chosen - 1).max(1)..=chosen + 4,
        };
        let mut rivals = Vec::new();
        for engine in depths.map(Engine::OurDepth).chain([Engine::OurSummation]) {
            if timing::finishes(engine, workload, self.pools, 2.0 * auto.amount.value() + 0.02)? {
                rivals.push((Role::BestForced, engine, workload));
            }
        }
        self.race((Engine::Ours, workload), &rivals).map(drop)
    }

    /// The earlier scores of this role on jobs that differ only by being easier.
    fn easier(&self, role: Role) -> impl Iterator<Item = (Job, Amount)> {
        let job = self.row.cell.job;
        self.history.iter().filter_map(move |row| {
            let other = row.cell.job;
            let is_easier = Job { genus: job.genus, bits: job.bits, order: job.order, ..other }
                == job
                && other.genus <= job.genus
                && other.order <= job.order
                && (job.bits.min(MONOTONE_BITS)..=job.bits).contains(&other.bits);
            Some((
                other,
                row.rival(role)
                    .filter(|_| is_easier && row.cell.section == self.row.cell.section)?
                    .amount,
            ))
        })
    }

    /// Decides, from easier cells or else by trying, how a routine takes part.
    fn admit(&self, workload: &Workload, role: Role, engine: Engine, cap: f64) -> Result<Entry> {
        let job = workload.job;
        // Each further genus doubles the number of values that upstream carries.
        let low_estimate = |(other, amount): (Job, Amount)| {
            let bits = (job.bits as f64 / other.bits.max(LINEAR_BITS) as f64).max(1.0);
            amount.value() * bits * 2f64.powi((job.genus - other.genus) as i32)
        };
        // A prediction gives only a weak bound, which may leave a target undecided.
        let Cell { contest, patience, .. } = self.row.cell;
        let is_capped =
            patience == Patience::Capped || (role == Role::Public && contest != Contest::Public);
        let is_too_large = || {
            Runner::new(engine, workload).is_err_and(|error| {
                matches!(error.downcast_ref(), Some(Error::LimitExceeded { .. }))
            })
        };
        if (is_capped && self.easier(role).any(|easier| low_estimate(easier) >= cap))
            || is_too_large()
        {
            let known = self.easier(role).map(|(_, amount)| amount.value()).fold(0.0, f64::max);
            return Ok(Entry::TooSlow(known));
        }
        // A child process would first spend seconds on FLINT's caches at a high precision.
        let is_safe = |(other, amount): (Job, Amount)| {
            Job { bits: job.bits, ..other } == job
                && !amount.is_bound()
                && amount.value() * (job.bits as f64 / other.bits as f64).powf(1.4) < cap
        };
        if engine != Engine::CoreSum && self.easier(role).any(is_safe) {
            return Ok(Entry::InProcess);
        }
        Ok(match worker::time(job, self.options.seed, engine, cap)? {
            None => Entry::TooSlow(cap),
            Some(timing) if timing.seconds > 5.0 * self.budget() => Entry::Done(timing),
            Some(_) => Entry::InProcess,
        })
    }

    fn against_upstream(&mut self, workload: &Workload) -> Result<()> {
        let Cell { job, contest, patience, .. } = self.row.cell;
        let (mut cap, mut ours) = (self.options.cap(), None);
        if let Patience::Outlast(factor) = patience {
            ours = Some(self.race((Engine::Ours, workload), &[])?);
            let seconds = self.row.ours.as_ref().ok_or("no score")?.amount.value();
            cap = cap.max(OUTLAST_MARGIN * factor * seconds);
        }
        let mut entries = Vec::new();
        if contest != Contest::Public {
            let duplication = self.admit(workload, Role::Core, Engine::CoreQuasiLinear, cap)?;
            if job.genus == 1 {
                entries.push((Role::Core, Engine::CoreSum, Entry::InProcess));
            } else if job.bits <= summation_bits(job.genus) {
                let cap = if let Entry::Done(timing) = &duplication { timing.seconds } else { cap };
                entries.push((
                    Role::Core,
                    Engine::CoreSum,
                    self.admit(workload, Role::Core, Engine::CoreSum, cap)?,
                ));
            }
            entries.push((Role::Core, Engine::CoreQuasiLinear, duplication));
            if let Some(seconds) = all_too_slow(&entries) {
                self.record(
                    Role::Core,
                    Score::bare(Engine::CoreQuasiLinear, Amount::AtLeast(seconds)),
                );
                return Ok(());
            }
            entries.retain(|(.., entry)| !matches!(entry, Entry::TooSlow(_)));
        }
        if contest != Contest::Core && !self.options.no_public {
            let cap = if contest == Contest::Public { cap } else { self.options.cap() };
            entries.push((
                Role::Public,
                Engine::Public,
                self.admit(workload, Role::Public, Engine::Public, cap)?,
            ));
        }

        let in_process = entries.iter().filter(|(.., entry)| matches!(entry, Entry::InProcess));
        let rivals: Vec<_> =
            in_process.map(|&(role, engine, _)| (role, engine, workload)).collect();
        let ours = match ours {
            Some(ours) if rivals.is_empty() => ours,
            None if all_too_slow(&entries).is_some() => Answer::default(),
            _ => self.race((Engine::Ours, workload), &rivals)?,
        };
        for (role, engine, entry) in entries {
            match entry {
                Entry::InProcess => {}
                Entry::TooSlow(seconds) => {
                    self.record(role, Score::bare(engine, Amount::AtLeast(seconds)))
                }
                Entry::Done(timing) => {
                    self.record(role, Score::of(engine, &timing));
                    check_agreement(&ours, engine, &timing.answer)?;
                }
            }
        }
        Ok(())
    }
}

/// The least time of the entries, if there are some and all are too slow.
fn all_too_slow(entries: &[(Role, Engine, Entry)]) -> Option<f64> {
    let bounds = entries.iter().map(|(.., entry)| match entry {
        Entry::TooSlow(seconds) => Some(*seconds),
        _ => None,
    });
    bounds.collect::<Option<Vec<_>>>()?.into_iter().reduce(f64::min)
}
