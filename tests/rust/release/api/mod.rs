//! Names every released public item at every path that it had, with its signature, fields, variants and traits.
//! The test is that this compiles. It records the releases, so a line that fails is mended in the library.

// Nothing here is called, and the types are as long as the release made them.
#![allow(dead_code, clippy::type_complexity)]

use std::panic::{RefUnwindSafe, UnwindSafe};

/// The traits that a private field can take away.
trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {
        const _: () = {
            const fn check<T: $($traits)+>() {}
            check::<$type>()
        };
    };
}

macro_rules! same_type {
    ($one:ty, $other:ty) => {
        const _: fn(*mut $one) -> std::marker::PhantomData<$other> = |pointer| pointee(pointer);
    };
}

/// Unlike a reference, the result is not coerced to another type.
fn pointee<T: ?Sized>(_: *mut T) -> std::marker::PhantomData<T> {
    std::marker::PhantomData
}

macro_rules! has_fields {
    ($type:ty { $($field:ident: $field_type:ty),+ $(,)? }) => {
        $(const _: fn($type) -> $field_type = |it| it.$field;)+
    };
}

/// A user can write this struct out, so a new field would be a break.
macro_rules! has_only_fields {
    ($type:ident { $($field:ident: $field_type:ty),+ $(,)? }) => {
        const _: fn($($field_type),+) -> $type = |$($field),+| $type { $($field),+ };
    };
}

mod first;
mod second;
