//! The points of one sum as a tree of coordinates, with the precision that each branch needs.

use std::ops::Range;

use super::cut::{Budgets, Listing};
use crate::lattice::{Run, Visitor};
use crate::meter::{Lease, Meter};

/// A value of one coordinate. On axis 0 it is a run of `points` values from `m` upwards.
#[derive(Clone)]
pub(super) struct Node {
    pub m: i32,
    /// The relative precision that the largest term under it needs, before guard bits.
    pub bits: u32,
    pub points: u64,
    pub children: Range<u32>,
}

/// The precision needed for each value of a coordinate; 0 where the value does not occur.
#[derive(Clone, Default)]
pub(super) struct Demand {
    /// For `m ≥ 0` and for `m < 0`, by `|m|`.
    pub sides: [Vec<u32>; 2],
}

impl Demand {
    #[inline]
    pub(super) fn raise(&mut self, m: i32, bits: u32) {
        let (side, index) = (&mut self.sides[usize::from(m < 0)], m.unsigned_abs() as usize);
        if side.len() <= index {
            side.resize(index + 1, 0);
        }
        side[index] = side[index].max(bits);
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (i32, u32)> {
        let signed = self.sides.iter().zip([1, -1]);
        let all =
            signed.flat_map(|(side, sign)| (0..).zip(side).map(move |(k, &bits)| (sign * k, bits)));
        all.filter(|&(_, bits)| bits > 0)
    }

    /// By `|m|`, the precision of a power from which all those further out are computed.
    pub(super) fn envelope(&self) -> Vec<u32> {
        let mut envelope = vec![0; self.sides[0].len().max(self.sides[1].len()).max(1)];
        let mut outer = 0;
        for (k, bits) in envelope.iter_mut().enumerate().rev() {
            outer = self.sides.iter().filter_map(|side| side.get(k)).fold(outer, |a, &b| a.max(b));
            *bits = outer;
        }
        envelope
    }
}

/// Coordinates are `m`, or `n = m/2` when only the coset 0 is summed.
pub(super) struct Tree<'a> {
    /// The nodes of each axis. Genus 1 gets an axis 1 with the single value 0.
    pub axes: Vec<Vec<Node>>,
    /// The precision that each point needs, run after run.
    point_bits: Vec<u32>,
    halvings: u32,
    budgets: Budgets,
    lease: Lease<'a>,
}

impl<'a> Tree<'a> {
    pub(super) fn new(genus: usize, halvings: u32, meter: &'a Meter) -> Self {
        Self {
            axes: (0..genus.max(2)).map(|_| Vec::with_capacity(16)).collect(),
            point_bits: Vec::with_capacity(64),
            halvings,
            budgets: Budgets::default(),
            lease: meter.empty_lease(),
        }
    }

    /// Ends the listing.
    pub(super) fn close(&mut self, genus: usize) {
        if genus == 1 {
            self.leave(1, 0);
        }
    }

    /// Takes in the points of other cosets. A value of a high coordinate may then have several nodes.
    pub(super) fn append(&mut self, other: Self) {
        let mut offset = 0;
        for (nodes, more) in self.axes.iter_mut().zip(&other.axes) {
            let below = std::mem::replace(&mut offset, nodes.len() as u32);
            let moved = |node: &Node| Node {
                children: node.children.start + below..node.children.end + below,
                ..*node
            };
            if self.lease.make_room(nodes, more.len()) {
                nodes.extend(more.iter().map(moved));
            }
        }
        if self.lease.make_room(&mut self.point_bits, other.point_bits.len()) {
            self.point_bits.extend(&other.point_bits);
        }
    }

    pub(super) fn children(&self, axis: usize, node: &Node) -> &[Node] {
        &self.axes[axis - 1][node.children.start as usize..node.children.end as usize]
    }

    /// Raises the demands on the terms of the plane of axes 0 and 1, by `|m_1|`. A point with a
    /// negative `m_1` counts as its opposite.
    pub(super) fn raise_plane(&self, plane: &mut Vec<Demand>) {
        let mut point_bits = self.point_bits.iter();
        for line in &self.axes[1] {
            let (row, sign) = (line.m.unsigned_abs() as usize, if line.m < 0 { -1 } else { 1 });
            plane.resize(plane.len().max(row + 1), Demand::default());
            for run in self.children(1, line) {
                for (step, &bits) in (0..run.points as i32).zip(&mut point_bits) {
                    plane[row].raise(sign * (run.m + step * (2 >> self.halvings)), bits);
                }
            }
        }
    }

    pub(super) fn roots(&self) -> &[Node] {
        &self.axes[self.axes.len() - 1]
    }

    pub(super) fn points(&self) -> u64 {
        self.roots().iter().map(|node| node.points).sum()
    }
}

impl Listing for Tree<'_> {
    fn restart(&mut self, budgets: &Budgets) {
        self.axes.iter_mut().for_each(Vec::clear);
        self.point_bits.clear();
        self.budgets.clone_from(budgets);
    }
}

impl Visitor for Tree<'_> {
    fn leave(&mut self, axis: usize, m: i32) {
        let start = self.axes[axis].last().map_or(0, |node| node.children.end);
        let children = &self.axes[axis - 1][start as usize..];
        if let Some(bits) = children.iter().map(|child| child.bits).max() {
            let points = children.iter().map(|child| child.points).sum();
            let children = start..start + children.len() as u32;
            if self.lease.make_room(&mut self.axes[axis], 1) {
                self.axes[axis].push(Node { m: m >> self.halvings, bits, points, children });
            }
        }
    }

    fn run(&mut self, run: &Run) {
        if !(self.lease.make_room(&mut self.point_bits, run.count as usize)
            && self.lease.make_room(&mut self.axes[0], 1))
        {
            return;
        }
        let (budgets, start) = (&self.budgets, self.point_bits.len());
        self.point_bits
            .extend(run.points().map(|(_, depth)| (budgets.bits(run.slot, depth) as u32).max(1)));
        let most = self.point_bits[start..].iter().copied().fold(1, u32::max);
        let m = run.first >> self.halvings;
        self.axes[0].push(Node { m, bits: most, points: run.count.into(), children: 0..0 });
    }
}
