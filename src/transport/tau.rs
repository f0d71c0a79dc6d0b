//! The caller's τ, validated and with its reduction found.

use std::sync::OnceLock;

use super::gain::{ReductionGain, Workload};
use super::imaginary::Imaginary;
use crate::ball::{Magnitude, Matrix};
use crate::error::{Error, Limit};
use crate::limits::MAX_EXPONENT;
use crate::number::Number;
use crate::number::shape::genus_of;
use crate::number::symmetry::{Symmetry, symmetrise};
use crate::siegel::{self, ModularReduction, Transformation};
use crate::supervisor::Supervisor;

#[derive(Clone, Debug)]
pub(crate) struct PreparedTau {
    /// Symmetric.
    pub entries: Matrix<Number>,
    /// For the short path of genus 1.
    pub modular: Option<ModularReduction>,
    /// Filled at once, unless `modular` is all that most evaluations will need.
    general: OnceLock<Box<General>>,
}

/// What the general path needs.
#[derive(Clone, Debug)]
struct General {
    imaginary: Imaginary,
    transformation: Transformation,
    gain: ReductionGain,
}

impl General {
    fn new(entries: &Matrix<Number>, supervisor: &Supervisor) -> Result<Box<Self>, Error> {
        let imaginary = Imaginary::new(entries)?;
        let midpoint = |precision| entries.map(|entry| entry.midpoint_ball(precision));
        let transformation = siegel::reduce(entries.row_count(), &midpoint, supervisor)?;
        let gain = ReductionGain::new(entries, &imaginary.factors, &transformation);
        Ok(Box::new(Self { imaginary, transformation, gain }))
    }
}

fn modular_reduction(entries: &Matrix<Number>) -> Option<ModularReduction> {
    let [entry] = entries.entries() else { return None };
    ModularReduction::new(entry)
}

impl PreparedTau {
    pub(crate) fn new(
        mut entries: Matrix<Number>,
        symmetry: Symmetry,
        supervisor: &Supervisor,
    ) -> Result<Self, Error> {
        genus_of(&entries)?;
        check_exponents(entries.entries())?;
        symmetrise(&mut entries, symmetry)?;
        supervisor.check_cancelled()?;
        let modular = modular_reduction(&entries);
        let general = if modular.is_some() && entries[(0, 0)].has_rational_midpoint() {
            OnceLock::new()
        } else {
            General::new(&entries, supervisor)?.into()
        };
        Ok(Self { entries, modular, general })
    }

    /// The same midpoint, and so the same reduction, with larger radii.
    pub(crate) fn widened(&self, radius: &Magnitude) -> Result<Self, Error> {
        let entries = self.entries.map(|entry| entry.clone().widened(radius, radius));
        let general = General {
            imaginary: Imaginary::new(&entries)?,
            transformation: self.transformation().clone(),
            gain: self.general().gain,
        };
        Ok(Self {
            modular: modular_reduction(&entries),
            entries,
            general: Box::new(general).into(),
        })
    }

    fn general(&self) -> &General {
        self.general.get_or_init(|| {
            General::new(&self.entries, &Supervisor::default())
                .expect("a fraction of moderate size in the upper half-plane is within all limits")
        })
    }

    pub(crate) fn imaginary(&self) -> &Imaginary {
        &self.general().imaginary
    }

    pub(crate) fn transformation(&self) -> &Transformation {
        &self.general().transformation
    }

    pub(crate) fn genus(&self) -> usize {
        self.entries.row_count()
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.entries.entries().iter().all(Number::is_exact)
    }

    /// The transformation for an evaluation, or `None` to use τ as it stands.
    pub(crate) fn transformation_for(&self, workload: Workload) -> Option<&Transformation> {
        let General { gain, transformation, .. } = self.general();
        (!gain.is_negligible(self.genus(), workload)).then_some(transformation)
    }
}

pub(crate) fn check_exponents(entries: &[Number]) -> Result<(), Error> {
    Limit::Exponent.check(entries.iter().map(Number::exponent).max().unwrap_or(0), MAX_EXPONENT)
}
