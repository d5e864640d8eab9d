//! Subscripts that are part of a name, as in `R_v` and `T_{rel}`, and are no indices.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::syntax::{Index, Name, Shape, Tree};
use super::time::has_partials;
use super::token::{is_usual_index, is_usual_variable, listed};
use crate::symbolic::error::{Result, refuse};
use crate::symbolic::names::Names;

/// The letters of a subscript that has nothing else.
pub(super) fn letters(indices: &[Index]) -> Option<Vec<char>> {
    let letter = |index: &Index| index.letter.filter(|&letter| *index == Index::letter(letter));
    indices.iter().map(letter).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
}

/// Whether several letters spell a word, and are not indices such as `jk` or variables such as `xx`.
pub(super) fn is_word(letters: &[char]) -> bool {
    let are_neighbours = |pair: &[char]| u32::from(pair[0]).abs_diff(pair[1].into()) == 1;
    let are_indices = letters.windows(2).all(are_neighbours)
        || letters.windows(2).all(|pair| pair[0] == pair[1])
        || letters.iter().all(|&letter| is_usual_index(letter))
            && !listed("in min lin kin lim nl", &String::from_iter(letters));
    !are_indices
        && letters.iter().all(char::is_ascii)
        && !letters.iter().all(|&c| is_usual_variable(c))
}

/// Makes each subscript that can be a label part of its name. `unknowns` have equations.
pub(super) fn attach(trees: &mut [Tree], unknowns: &BTreeSet<String>, time: char) {
    let all = || trees.iter().flat_map(Tree::walk);
    if all().any(|tree| matches!(tree.shape, Shape::Series(_))) {
        return;
    }
    // What is an index in one place is one everywhere.
    let mut indices = BTreeSet::from([time]);
    for tree in all() {
        if let Some(name) = tree.name() {
            let is_tensor = "εδ".contains(name.glyph.letter) && name.indices.len() > 1;
            let is_label = letters(&name.indices).is_some_and(|letters| match letters[..] {
                [_] => !unknowns.contains(&name.text()),
                _ => is_word(&letters) && !is_tensor,
            });
            indices.extend(name.index_letters().filter(|_| !is_label));
        }
        let is_summed = |&letter: &char| {
            (is_usual_index(letter) || "abαβμν".contains(letter)) && names_with(tree, letter) > 1
        };
        indices.extend(tree.names().flat_map(|(name, _)| name.index_letters()).filter(is_summed));
    }
    let has_partials = has_partials(trees);
    let is_label = |name: &Name, letters: &[char]| match *letters {
        [letter] if has_partials && is_usual_variable(letter) => name.glyph.letter == 'σ',
        [letter] => !indices.contains(&letter),
        _ => is_word(letters) && !"εδ".contains(name.glyph.letter),
    };
    for tree in trees {
        let Ok(()) = tree.visit::<core::convert::Infallible>(&mut |tree| {
            if let Shape::Name(name) = &mut tree.shape
                && let Some(letters) = letters(&name.indices)
                && name.digits.is_empty()
                && is_label(name, &letters)
            {
                name.digits = core::iter::once('_').chain(letters).collect();
                name.indices.clear();
            }
            Ok(())
        });
    }
}

/// The most names in any one term that have this letter alone as their subscript.
fn names_with(tree: &Tree, letter: char) -> usize {
    let inside = tree.children.iter().map(|child| names_with(child, letter));
    match &tree.shape {
        Shape::Name(name) => (name.indices == [Index::letter(letter)]).into(),
        Shape::Sum | Shape::Equation => inside.max().unwrap_or(0),
        _ => inside.sum(),
    }
}

/// Refuses a label that is also the name of another matrix's array, as `A_a` is beside `A`.
pub(super) fn check_clashes(trees: &[Tree], names: &Names) -> Result<()> {
    for (name, at) in trees.iter().flat_map(Tree::names) {
        let (base, label) = (String::from(name.glyph.letter), name.digits.trim_start_matches('_'));
        if listed("r rt a at rho alpha", label)
            && names.find(&base).is_some_and(|id| names.is_matrix(id))
        {
            let cause =
                format!("`{}` is the name of an array of `{base}`: use another label", name.text());
            return refuse(at, cause);
        }
    }
    Ok(())
}
