//! The number of a class. It has a type of its own, since states, observations and needs are numbers too.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ClassId(pub u32);

impl ClassId {
    /// The first `count` classes.
    pub fn up_to(count: usize) -> impl Iterator<Item = Self> {
        (0..count as u32).map(Self)
    }
}

impl<T> Index<ClassId> for Vec<T> {
    type Output = T;

    fn index(&self, class: ClassId) -> &T {
        &self[class.0 as usize]
    }
}

impl<T> IndexMut<ClassId> for Vec<T> {
    fn index_mut(&mut self, class: ClassId) -> &mut T {
        &mut self[class.0 as usize]
    }
}
