//! Multiplies out a conjunction of disjunctions, for all letters at once.

use crate::base::error::Result;
use crate::base::id::Id;
use crate::base::interner::Interner;
use crate::working::alphabet::Letters;
use crate::working::context::Context;

/// A way to go on: on these letters, at the price of these *burdens*, which are a sorted set of numbers.
pub(super) type Offer = (Letters, Vec<u32>);

/// The ways to take one offer from each of several lists. On each letter, a way is kept only if no other
/// does with a part of its burdens.
#[derive(Default)]
pub(super) struct Conjunction {
    ways: Ways,
    /// Room for the next list.
    spare: Ways,
    merged: Vec<u32>,
}

/// Distinct sets of burdens, each with its letters, which may be none.
#[derive(Default)]
struct Ways {
    burdens: Interner<u32>,
    letters: Vec<Letters>,
}

impl Conjunction {
    /// Starts afresh, with no list and only these letters.
    pub(super) fn start(&mut self, letters: Letters, cx: Context) -> Result<()> {
        self.ways.clear();
        self.ways.add(letters, &[], cx)
    }

    /// Adds a list.
    pub(super) fn and(&mut self, offers: &[Offer], cx: Context) -> Result<()> {
        let Self { ways, spare, merged } = self;
        spare.clear();
        for (letters, burdens) in ways.iter() {
            cx.budget.spend(offers.len())?;
            for (offered, price) in offers {
                let common = cx.and(letters, *offered)?;
                if !common.is_empty() {
                    merged.clear();
                    merged.extend(burdens.iter().chain(price));
                    // The stable sort merges two sorted runs in one pass.
                    merged.sort();
                    merged.dedup();
                    spare.add(common, merged, cx)?;
                }
            }
        }
        std::mem::swap(ways, spare);
        ways.drop_dearer(cx)
    }

    pub(super) fn ways(&self) -> impl Iterator<Item = (Letters, &[u32])> {
        self.ways.iter()
    }
}

impl Ways {
    fn clear(&mut self) {
        self.burdens.clear();
        self.letters.clear();
    }

    fn iter(&self) -> impl Iterator<Item = (Letters, &[u32])> {
        let all = self.letters.iter().copied().zip(self.burdens.slices().iter());
        all.filter(|(letters, _)| !letters.is_empty())
    }

    fn add(&mut self, letters: Letters, burdens: &[u32], cx: Context) -> Result<()> {
        cx.budget.spend(1 + burdens.len())?;
        cx.budget.reserve(self.burdens.growth(1))?;
        match self.letters.get_mut(self.burdens.intern(burdens).index()) {
            Some(known) => *known = cx.or(*known, letters)?,
            None => self.letters.push(letters),
        }
        cx.budget.check_edges(self.letters.len())
    }

    /// Takes from each way the letters of those whose burdens are a part of its own.
    fn drop_dearer(&mut self, cx: Context) -> Result<()> {
        let Self { burdens, letters } = self;
        if letters.len() < 2 {
            return Ok(());
        }
        let mut cheapest_first = Vec::from_iter(u32::below(letters.len()));
        cheapest_first.sort_by_key(|&way| burdens[way].len());
        // Each kept way has a word with a bit for each burden, which refutes most inclusions at once.
        let (mut kept, mut covered) = (Vec::<(u64, u32)>::new(), Letters::NONE);
        for way in cheapest_first {
            let digest = burdens[way].iter().fold(0u64, |bits, burden| bits | 1 << (burden % 64));
            let mut left = letters[way.index()];
            cx.budget.spend(1 + burdens[way].len())?;
            // Where each letter has one way, which is common, no pairs are compared.
            if cx.meet(left, covered)? {
                cx.budget.spend(kept.len())?;
                for &(_, other) in kept.iter().filter(|&&(bits, _)| bits & !digest == 0) {
                    if burdens[other].iter().all(|burden| burdens[way].binary_search(burden).is_ok()) {
                        left = cx.and_not(left, letters[other.index()])?;
                        if left.is_empty() {
                            break;
                        }
                    }
                }
            }
            letters[way.index()] = left;
            if !left.is_empty() {
                kept.push((digest, way));
                covered = cx.or(covered, left)?;
            }
        }
        Ok(())
    }
}
