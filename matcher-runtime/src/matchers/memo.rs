//! What a comparison remembers, so that terms which share subterms take polynomial time.
//!
//! In a tree no pair of nodes comes twice, and remembering them all would be slow. So it notes one
//! pair in a few hundred. Once one of those comes again, it remembers every answer.

use hashbrown::HashMap;

/// One pair in so many is noted. It is prime, so that it keeps in step with no regular term.
pub(super) const PAIRS_A_SAMPLE: u32 = 251;

/// The addresses of two nodes, and that of the function that compares them: a node may begin with one of another type.
pub(super) type ComparedNodes = [usize; 3];

#[derive(Default)]
pub(super) struct Memo {
    answers: HashMap<ComparedNodes, Option<bool>>,
    pub is_on: bool,
}

impl Memo {
    pub(super) fn recall(&mut self, pair: ComparedNodes) -> Option<bool> {
        if !self.is_on {
            self.is_on = self.answers.insert(pair, None).is_some();
        }
        *self.answers.get(&pair)?
    }

    pub(super) fn learn(&mut self, pair: ComparedNodes, is_equal: bool) {
        if self.is_on {
            self.answers.insert(pair, Some(is_equal));
        }
    }
}
