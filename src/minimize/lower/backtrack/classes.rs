//! Sets of classes as the bits of a word, and the two questions that are asked of many sets at once.

use wide::{i16x16, i32x8};

use crate::filter::StateId;
use crate::minimize::cover::ClassId;

pub(super) type Classes = u32;
pub(crate) const MOST_CLASSES: usize = Classes::BITS as usize;

/// How many sets are tested in one go. Lists of sets are padded to a multiple of this.
pub(super) const BLOCK: usize = 16;

/// The set that has `class` alone.
pub(super) fn only(class: ClassId) -> Classes {
    1 << class.0
}

pub(super) fn lowest(classes: Classes) -> ClassId {
    ClassId(classes.trailing_zeros())
}

pub(super) fn has_at_most_one(classes: Classes) -> bool {
    classes & classes.wrapping_sub(1) == 0
}

/// The indices of the bits that are set, in rising order.
pub(super) fn each(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let index = (word != 0).then(|| word.trailing_zeros());
        word &= word.wrapping_sub(1);
        index
    })
}

/// As bits, those of a block of states that are held by a class which is no option, or that are
/// held by none and have at most one `live` option.
pub(super) fn cornered(options: &[Classes; BLOCK], held: &[Classes; BLOCK], live: Classes) -> u64 {
    let half = |first: usize| {
        let lanes =
            |sets: &[Classes; BLOCK]| i32x8::from(std::array::from_fn::<_, 8, _>(|lane| sets[first + lane] as i32));
        let (options, held) = (lanes(options), lanes(held));
        let open = options & i32x8::splat(live as i32);
        let is_short = (held | (open & (open - i32x8::ONE))).simd_eq(i32x8::ZERO);
        u64::from((is_short | !(held & !options).simd_eq(i32x8::ZERO)).to_bitmask()) << first
    };
    half(0) | half(BLOCK / 2)
}

/// For the `transitions` on one observation, and the `targets` that each class may have on it: takes from the
/// `options` of each source the classes that cannot go to an option of its successor.
pub(super) fn strike_stranded(targets: &[Classes], transitions: &[(StateId, StateId)], options: &mut [Classes]) {
    match targets.as_chunks().0 {
        [first] => strike_stranded_in([first], transitions, options),
        [first, second] => strike_stranded_in([first, second], transitions, options),
        _ => debug_assert!(false, "a row of the table has one or two blocks"),
    }
}

/// Half a set fills a lane, so that one instruction tests eight classes.
fn strike_stranded_in<const BLOCKS: usize>(
    targets: [&[Classes; BLOCK]; BLOCKS],
    transitions: &[(StateId, StateId)],
    options: &mut [Classes],
) {
    let half = |set: Classes, which: usize| (set >> (BLOCK * which)) as i16;
    let targets: [[i16x16; BLOCKS]; BLOCKS] =
        targets.map(|block| std::array::from_fn(|which| i16x16::from(block.map(|set| half(set, which)))));

    for &(source, successor) in transitions {
        let allowed = options[successor as usize];
        let mut stranded = 0;
        for (block, halves) in targets.iter().enumerate() {
            let shared = (0..BLOCKS).map(|which| halves[which] & i16x16::splat(half(allowed, which)));
            let shared = shared.fold(i16x16::ZERO, |all, lanes| all | lanes);
            stranded |= shared.simd_eq(i16x16::ZERO).to_bitmask() << (BLOCK * block);
        }
        options[source as usize] &= !stranded;
    }
}
