//! `sampled`: the table of a `level` sensor, for one that speaks only when its reading changes.
//!
//! What it owes depends on what it last reported, which is part of a situation and not of the table.

use super::context::Context;
use super::level::Levels;
use crate::base::names::Names;
use crate::base::problem::Step::Key;
use crate::description::SensorModel;

pub(super) fn resolve<'a>(model: &'a SensorModel, symbols: &mut Names, context: &mut Context<'a, '_>) -> Levels {
    if !model.silent.is_empty() {
        let path = context.path(&[Key("silent")]);
        context.errors.at(&path, || "a `sampled` sensor takes no `silent`: it reports every change of reading".into());
    }
    Levels::resolve(model, symbols, context)
}
