//! Checks a request and its points against the genus and the limits.

use super::memory::{Dimensions, Footprint};
use super::request::{Characteristics, Request};
use crate::ball::check_length;
use crate::cost::constants::{REAL_BATCH_POINTS, SHARING_BITS};
use crate::error::{Error, Limit};
use crate::jet::Series;
use crate::limits::{MAX_BITS, MAX_ORDER};
use crate::meter::Meter;
use crate::number::Number;
use crate::siegel::Characteristic;
use crate::supervisor::Supervisor;
use crate::transport::{PreparedTau, RealShift, ThetaFunctions, Wanted, Workload, check_exponents};

/// A request that passed its checks, with what all its points share.
pub(super) struct CheckedRequest<'a> {
    pub request: &'a Request,
    pub footprint: Footprint,
    pub batch_count: usize,
    pub series: Series,
    pub supervisor: Supervisor,
    pub tau: &'a PreparedTau,
    pub wanted: Wanted,
    real_shift: Option<RealShift<'a>>,
    has_radii: bool,
    workload: Workload,
}

impl<'a> CheckedRequest<'a> {
    pub(super) fn new(
        tau: &'a PreparedTau,
        points: &[Vec<Number>],
        request: &'a Request,
    ) -> Result<Self, Error> {
        let (genus, order, bits) = (tau.genus(), request.order, request.bits);
        Limit::Bits.check(bits, MAX_BITS)?;
        Limit::Order.check(order as u64, MAX_ORDER as u64)?;
        for z in points {
            check_length("z", z.len(), genus)?;
            check_exponents(z)?;
        }
        let (wanted, real_shift) = check_characteristics(&request.characteristics, genus)?;
        let characteristic = real_shift.iter().flat_map(|real| real.p.iter().chain(real.q));
        let has_radii = !(tau.is_exact()
            && points.iter().flatten().chain(characteristic).all(Number::is_exact));
        let is_real_batch = matches!((wanted, real_shift), (Wanted::One(one), None) if one.masks().0 == 0)
            && bits <= SHARING_BITS
            && points.len() >= REAL_BATCH_POINTS
            && points.iter().flatten().all(Number::is_real);
        let workload = if is_real_batch { Workload::RealBatch } else { Workload::General { bits } };
        let dimensions = Dimensions {
            genus,
            order,
            bits,
            points: points.len(),
            characteristics: wanted.count(genus),
            has_radii,
        };
        let footprint = dimensions.footprint();
        Limit::Memory.check(footprint.fixed_bytes as u64, request.memory_limit)?;
        let mut supervisor = request.supervisor();
        supervisor.meter = Meter::new(request.memory_limit, footprint.fixed_bytes as u64);
        Ok(Self {
            request,
            batch_count: points.len().div_ceil(footprint.batch_points),
            footprint,
            series: Series::new(genus, order),
            supervisor,
            tau,
            wanted,
            real_shift,
            has_radii,
            workload,
        })
    }

    pub(super) fn functions(&self) -> ThetaFunctions<'_> {
        ThetaFunctions {
            tau: self.tau,
            transformation: self.tau.transformation_for(self.workload),
            wanted: self.wanted,
            real_shift: self.real_shift,
            power: self.request.power(),
            series: &self.series,
            has_radii: self.has_radii,
        }
    }
}

fn check_characteristics(
    characteristics: &Characteristics,
    genus: usize,
) -> Result<(Wanted, Option<RealShift<'_>>), Error> {
    let zero = Wanted::One(Characteristic::from_masks(genus, 0, 0));
    let what = "each half of the characteristic";
    Ok(match characteristics {
        Characteristics::Zero => (zero, None),
        Characteristics::All => (Wanted::All, None),
        Characteristics::One(one) => {
            check_length(what, one.genus(), genus)?;
            (Wanted::One(*one), None)
        }
        Characteristics::Real(real) => {
            check_length(what, real.p().len(), genus)?;
            check_exponents(real.p())?;
            check_exponents(real.q())?;
            (zero, Some(RealShift { p: real.p(), q: real.q() }))
        }
    })
}
