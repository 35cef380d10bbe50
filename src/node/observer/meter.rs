//! The two kinds of sensor that measure metres. A landmark sensor reads the odometer's distance.

use std::cell::RefCell;
use std::rc::Rc;

use super::clock::Now;
use crate::base::names::composed;
use crate::description::SensorKind;
use crate::description::counter::{sighting_symbol, step_symbol};
use crate::observe::odometer::{Odometer, Steps};
use crate::observe::rules::{Rules, Sample};
use crate::observe::sightings::{Sightings, Untimely};

#[derive(Debug, Default)]
pub(crate) struct Meter {
    odometer: Rc<RefCell<Odometer>>,
    sightings: Sightings,
    /// Why the latest sighting was dropped.
    pub untimely: Option<Untimely>,
}

/// What a meter has to say.
#[derive(Default)]
pub(super) struct Reports {
    pub symbols: Vec<String>,
    /// The robot may have gone farther than they say.
    pub is_cut_short: bool,
}

impl Meter {
    pub fn sharing(odometer: &Rc<RefCell<Odometer>>) -> Self {
        Self { odometer: odometer.clone(), ..Self::default() }
    }

    pub(super) fn take(&mut self, sample: &Sample, rules: &Rules, now: Now) -> Reports {
        let mut odometer = self.odometer.borrow_mut();
        let seen = match sample {
            Sample::Place { at, stamp } => {
                let stamp = stamp.unwrap_or(now.stamp.as_secs_f64());
                return reports_of(odometer.take(*at, stamp, now.world, &rules.odometer), rules);
            }
            Sample::Sightings(seen) => seen,
            _ => return Reports::default(),
        };

        let mut reports = Reports::default();
        for sighting in seen.iter().filter(|sighting| !rules.is_silent(&composed(&sighting.id))) {
            let range = self.sightings.take(sighting, &odometer, now.world, &rules.sighting);
            reports.symbols.extend(range.ok().flatten().map(|metres| sighting_symbol(&sighting.id, metres)));
            self.untimely = range.err();
        }
        reports
    }

    pub(super) fn wait(&mut self, rules: &Rules, now: Now) -> Reports {
        match rules.kind {
            SensorKind::Odometer => reports_of(self.odometer.borrow_mut().wait(now.world, &rules.odometer), rules),
            _ => Reports::default(),
        }
    }

    /// The most metres that the robot can have gone.
    pub fn charged(&self) -> f64 {
        self.odometer.borrow().charged()
    }
}

fn reports_of(Steps { count, is_cut_short }: Steps, rules: &Rules) -> Reports {
    Reports { symbols: (0..count).map(|_| step_symbol(rules.odometer.step)).collect(), is_cut_short }
}
