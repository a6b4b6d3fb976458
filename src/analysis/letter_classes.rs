//! Groups the letters that some labels treat alike, so that work follows behaviours, not letters.

use super::alphabet::Letters;
use super::graph::Context;
use crate::base::error::Result;
use crate::base::rows::Rows;

/// The coarsest classes of letters that some labels cannot tell apart.
#[derive(Debug, Default)]
pub(crate) struct LetterClasses {
    pub(crate) classes: Vec<Letters>,
    /// The classes inside each label.
    pub(crate) inside: Rows<u32>,
}

impl LetterClasses {
    /// The classes cover the labels, and all other letters too if `with_rest`.
    pub(crate) fn new(labels: &[Letters], with_rest: bool, cx: Context) -> Result<Self> {
        let mut found = Self::at_most(labels, usize::MAX, cx)?.unwrap_or_default();
        if with_rest {
            let covered = cx.alphabet.union(labels.iter().copied(), cx.budget)?;
            let rest = cx.alphabet.and_not(cx.alphabet.all(), covered, cx.budget)?;
            found.classes.extend(Some(rest).filter(|rest| !rest.is_empty()));
        }
        Ok(found)
    }

    /// Classes that cover the labels, unless there are more than `most`.
    pub(crate) fn at_most(labels: &[Letters], most: usize, cx: Context) -> Result<Option<Self>> {
        let Context { alphabet, budget, .. } = cx;
        let (mut classes, mut covered) = (Vec::new(), Letters::NONE);
        // The labels that hold each class.
        let mut holders: Vec<Vec<u32>> = Vec::new();
        for (number, &label) in (0..).zip(labels) {
            let mut shared = alphabet.and(label, covered, budget)?;
            let fresh = alphabet.and_not(label, shared, budget)?;
            covered = alphabet.or(covered, fresh, budget)?;
            for class in 0..classes.len() {
                if shared.is_empty() {
                    break;
                }
                budget.spend(4)?;
                let common = alphabet.and(classes[class], label, budget)?;
                if common.is_empty() {
                    continue;
                }
                if common != classes[class] {
                    classes.push(alphabet.and_not(classes[class], label, budget)?);
                    holders.push(holders[class].clone());
                    classes[class] = common;
                }
                holders[class].push(number);
                shared = alphabet.and_not(shared, common, budget)?;
            }
            if !fresh.is_empty() {
                classes.push(fresh);
                holders.push(vec![number]);
            }
            if classes.len() > most {
                return Ok(None);
            }
        }
        let pairs =
            (0..).zip(&holders).flat_map(|(class, labels)| labels.iter().map(move |&label| (label, class)));
        Ok(Some(Self { classes, inside: Rows::grouped(labels.len(), pairs) }))
    }
}
