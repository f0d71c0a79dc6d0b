//! Half-integer theta characteristics.

use std::{fmt, str::FromStr};

use crate::ball::check_length;
use crate::error::{Error, Limit};
use crate::limits::MAX_GENUS;

/// A characteristic `(a, b)` with `a, b ∈ {0,1}^g`, which names
/// θ_{a,b}(z,τ) = Σ_{n ∈ Z^g + a/2} exp(πi nᵀτn + 2πi nᵀ(z + b/2)).
///
/// ```
/// use riemann_theta::Characteristic;
///
/// let characteristic: Characteristic = "10,01".parse()?;
/// assert_eq!(characteristic, Characteristic::new(&[1, 0], &[0, 1])?);
/// assert_eq!(characteristic.index(), 0b10_01);
/// # Ok::<(), riemann_theta::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Characteristic {
    genus: usize,
    // Coordinate `k` is bit `k`, as everywhere in the drivers; the public index is its mirror.
    a: usize,
    b: usize,
}

fn invalid(reason: String) -> Error {
    Error::InvalidArgument { what: "characteristic", reason }
}

fn check_genus(genus: usize) -> Result<(), Error> {
    if genus == 0 {
        return Err(invalid("it has no entries".into()));
    }
    Limit::Genus.check(genus as u64, MAX_GENUS as u64)
}

fn mirror(bits: usize, genus: usize) -> usize {
    bits.reverse_bits() >> (usize::BITS as usize - genus)
}

impl Characteristic {
    /// The characteristic with these entries.
    ///
    /// # Errors
    ///
    /// Unless `a` and `b` have the same supported length and hold only 0 and 1.
    pub fn new(a: &[u8], b: &[u8]) -> Result<Self, Error> {
        check_genus(a.len())?;
        check_length("the second half of the characteristic", b.len(), a.len())?;
        if let Some(entry) = a.iter().chain(b).find(|&&entry| entry > 1) {
            return Err(invalid(format!("entries are 0 or 1, not {entry}")));
        }
        let mask = |half: &[u8]| half.iter().rfold(0, |mask, &bit| mask << 1 | usize::from(bit));
        Ok(Self::from_masks(a.len(), mask(a), mask(b)))
    }

    /// The characteristic with this [`index`](Self::index).
    ///
    /// # Errors
    ///
    /// For an unsupported genus, or an index of `4^genus` or more.
    pub fn from_index(genus: usize, index: usize) -> Result<Self, Error> {
        check_genus(genus)?;
        if index >> (2 * genus) != 0 {
            return Err(invalid(format!("index {index} is too large for genus {genus}")));
        }
        Ok(Self::from_valid_index(genus, index))
    }

    pub(crate) fn from_valid_index(genus: usize, index: usize) -> Self {
        let b = index & ((1 << genus) - 1);
        Self::from_masks(genus, mirror(index >> genus, genus), mirror(b, genus))
    }

    /// All `4^genus` characteristics in the order of their index; none for an unsupported genus.
    pub fn all(genus: usize) -> impl Iterator<Item = Self> {
        (0..).map_while(move |index| Self::from_index(genus, index).ok())
    }

    /// From masks in which coordinate `k` is bit `k`.
    pub(crate) fn from_masks(genus: usize, a: usize, b: usize) -> Self {
        Self { genus, a, b }
    }

    /// The masks of `a` and `b`, in which coordinate `k` is bit `k`.
    pub(crate) fn masks(self) -> (usize, usize) {
        (self.a, self.b)
    }

    /// The length of `a` and of `b`.
    pub fn genus(self) -> usize {
        self.genus
    }

    /// The bits of `a` and then of `b`, most significant first, as in FLINT.
    pub fn index(self) -> usize {
        mirror(self.a, self.genus) << self.genus | mirror(self.b, self.genus)
    }

    /// The entries of `a`.
    pub fn a(self) -> Vec<u8> {
        self.entries(self.a)
    }

    /// The entries of `b`.
    pub fn b(self) -> Vec<u8> {
        self.entries(self.b)
    }

    fn entries(self, mask: usize) -> Vec<u8> {
        (0..self.genus).map(|k| u8::from(mask >> k & 1 == 1)).collect()
    }

    /// Whether `aᵀb` is even, which makes θ_{a,b} an even function of z; otherwise it is odd.
    pub fn is_even(self) -> bool {
        (self.a & self.b).count_ones().is_multiple_of(2)
    }
}

impl fmt::Display for Characteristic {
    /// The entries of `a`, a comma, and the entries of `b`: `10,01`.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (genus, a, b) = (self.genus, mirror(self.a, self.genus), mirror(self.b, self.genus));
        write!(formatter, "{a:0genus$b},{b:0genus$b}")
    }
}

impl FromStr for Characteristic {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let bits = |half: &str| -> Option<Vec<u8>> {
            half.trim().chars().map(|digit| digit.to_digit(2).map(|bit| bit as u8)).collect()
        };
        let halves = text.split_once(',').and_then(|(a, b)| bits(a).zip(bits(b)));
        let (a, b) =
            halves.ok_or_else(|| invalid("expected two strings of 0 and 1, as in 10,01".into()))?;
        Self::new(&a, &b)
    }
}
