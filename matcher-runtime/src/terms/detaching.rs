//! `rewrite` on a term whose subterms cannot be reached by position: in a family, a tuple or a map.
//!
//! It takes all the nearest subterms out of a node at once, and leaves spare leaves in their places.
//! Once those are normal, it puts them back. So the parts in between are walked twice in all.

use alloc::vec::{self, Vec};
use core::mem::{replace, swap};

use super::{Node, Term};

/// A node whose subterms are out.
struct Frame<T> {
    node: T,
    done: Vec<T>,
    waiting: vec::IntoIter<T>,
}

/// The term, and whether it is normal.
pub(super) fn rewrite<T: Term + Clone>(
    mut focus: T,
    limit: usize,
    mut rule: impl FnMut(&T) -> Option<T>,
) -> (T, bool) {
    let (mut frames, mut spares) = (Vec::<Frame<T>>::new(), Vec::new());
    // The depth and the position of each node on the way to a change that is known, the first one last.
    let (mut trail, mut rewrites, mut is_fresh) = (Vec::new(), 0, true);
    loop {
        let place = (frames.len(), frames.last().map_or(0, |frame| frame.done.len()));
        if replace(&mut is_fresh, false) && may_change_below(&focus, place, &mut trail, &mut rule) {
            let mut subterms = Vec::new();
            focus.children_mut(&mut |child| {
                let spare = spare(&mut spares, child);
                subterms.push(replace(child, spare));
            });
            let mut waiting = subterms.into_iter();
            if let Some(first) = waiting.next() {
                frames.push(Frame { node: replace(&mut focus, first), done: Vec::new(), waiting });
                is_fresh = true;
                continue;
            }
        }
        let is_part = frames.last().is_some_and(|frame| frame.node.continues_in(&focus));
        if let Some(rewritten) = if is_part { None } else { rule(&focus) } {
            if rewrites == limit {
                return (
                    frames
                        .into_iter()
                        .rfold(focus, |focus, frame| attach(frame, focus, &mut spares)),
                    false,
                );
            }
            (focus, rewrites, is_fresh) = (rewritten, rewrites + 1, true);
            trail.clear();
            continue;
        }
        let Some(mut frame) = frames.pop() else { return (focus, true) };
        match frame.waiting.next() {
            Some(next) => {
                frame.done.push(replace(&mut focus, next));
                frames.push(frame);
                is_fresh = true;
            }
            None => focus = attach(frame, focus, &mut spares),
        }
    }
}

/// Taking subterms out copies what is shared, so that is done only above a change.
fn may_change_below<T: Term>(
    node: &T,
    place: (usize, usize),
    trail: &mut Vec<(usize, usize)>,
    rule: &mut impl FnMut(&T) -> Option<T>,
) -> bool {
    if trail.pop_if(|next| *next == place).is_some() || !node.shares_subterms() {
        return true;
    }
    let children = |node| {
        let mut children = Vec::new();
        Term::children(node, &mut |child| children.push(child));
        children
    };
    let mut path = alloc::vec![(node, children(node), 0)];
    while let Some((_, below, position)) = path.last() {
        if let Some(&child) = below.get(*position) {
            path.push((child, children(child), 0));
            continue;
        }
        let Some(((node, ..), (parent, _, position))) = path.pop().zip(path.last_mut()) else {
            break;
        };
        if !parent.continues_in(node) && rule(node).is_some() {
            trail.extend(
                path.iter()
                    .enumerate()
                    .rev()
                    .map(|(depth, (.., position))| (place.0 + depth + 1, *position)),
            );
            return true;
        }
        *position += 1;
    }
    false
}

fn attach<T: Term + Clone>(
    Frame { mut node, done, waiting }: Frame<T>,
    focus: T,
    spares: &mut Vec<T>,
) -> T {
    let mut subterms = done.into_iter().chain([focus]).chain(waiting);
    node.children_mut(&mut |place| {
        if let Some(mut subterm) = subterms.next() {
            swap(place, &mut subterm);
            spares.push(subterm);
        }
    });
    node
}

/// A term that is cheap to clone. The first of the spares stays, to be cloned.
fn spare<T: Term + Clone>(spares: &mut Vec<T>, mut any: &T) -> T {
    if spares.is_empty() {
        let mut below = Some(any);
        while let Some(node) = below.take() {
            any = node;
            Term::children(node, &mut |child| below = Some(child));
        }
        spares.push(any.clone());
    }
    if spares.len() > 1 { spares.swap_remove(spares.len() - 1) } else { spares[0].clone() }
}
