//! A situation: all about the robot and its sensors that bears on what may be heard next.
//!
//! A move and its first report are one step, since the robot counts as in the new region from that report.
//! Which of its symbols an owed report will be is left open until it arrives, so that several sensors with
//! several readings each make one situation and not a product of them.

use std::ops::Range;

use smallvec::SmallVec;

use crate::base::rows::holds;
use crate::description::RegionId;
use crate::description::reports::{Owed, ReportId, Reporter, Reports};
use crate::filter::ObservationId;

/// What a sampled sensor last reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Last {
    Nothing,
    Was(ObservationId),
    /// Anything, or nothing. Only a tracker that has lost the robot is this unsure.
    Unknown,
}

pub(crate) type OwedReports = SmallVec<[Owed; 2]>;
pub(crate) type LastReports = SmallVec<[Last; 2]>;

/// Sorting puts those that differ only in `until_fault` side by side, the lowest first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Situation {
    pub region: RegionId,
    /// What the last move still owes, in the order of the sensors.
    pub owed: OwedReports,
    /// For each sampled sensor.
    pub last: LastReports,
    /// How many sound reports must come before the next fault.
    pub until_fault: u32,
}

/// What went wrong in a step.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    Missed(ReportId),
    Misread(ReportId),
    Spurious,
}

impl Situation {
    pub fn at_start(region: RegionId, reports: &Reports) -> Self {
        let last = LastReports::from_elem(Last::Nothing, reports.readings.len());
        Self { region, owed: OwedReports::new(), last, until_fault: 0 }
    }

    /// Whether all that can follow `other` can follow this.
    pub fn covers(&self, other: &Self) -> bool {
        self.region == other.region
            && self.until_fault <= other.until_fault
            && self.owed == other.owed
            && self.last == other.last
    }

    /// Gives `emit` each situation that one step leads to with no report.
    pub fn unheard(&self, reports: &Reports, mut emit: impl FnMut(Self, Option<Fault>)) {
        if !self.owed.is_empty() {
            return self.end_move(self.region, self.owed.iter().copied(), reports, &mut emit);
        }
        for (target, owed) in reports.moves(self.region) {
            self.end_move(target, self.owed_now(owed, reports), reports, &mut emit);
        }
    }

    /// Gives `emit` each situation that one step leads to with one of the `wanted` observations.
    pub fn heard(
        &self,
        reports: &Reports,
        wanted: Range<ObservationId>,
        emit: impl FnMut(ObservationId, Self, Option<Fault>),
    ) {
        let mut step = HeardStep { from: self, reports, wanted, emit };
        if self.owed.is_empty() {
            for (target, owed) in reports.moves(self.region) {
                step.owed_reports(target, self.owed_now(owed, reports));
            }
        } else {
            step.owed_reports(self.region, self.owed.iter().copied());
        }
        step.changes_of_reading();
        step.spurious_reports();
    }

    /// What a move owes from here: a sampled sensor may read what it last reported, and then owes nothing.
    fn owed_now(&self, owed: &[Owed], reports: &Reports) -> impl Iterator<Item = Owed> + Clone {
        owed.iter().filter_map(|&owed| {
            let readings = &reports.report(owed.report).observations;
            match reports.maker(owed.report).sampled.map(|sampled| self.last[sampled]) {
                Some(Last::Was(last)) if readings[..] == [last] => None,
                Some(Last::Was(last)) => Some(Owed { is_optional: holds(readings, last), ..owed }),
                Some(Last::Unknown) => Some(Owed { is_optional: true, ..owed }),
                Some(Last::Nothing) | None => Some(owed),
            }
        })
    }

    /// The move to `region` ends with none of `owed` heard: all are optional, or the only other is missed.
    fn end_move(
        &self,
        region: RegionId,
        owed: impl Iterator<Item = Owed>,
        reports: &Reports,
        emit: &mut impl FnMut(Self, Option<Fault>),
    ) {
        let ended = |until_fault| Self { region, owed: OwedReports::new(), last: self.last.clone(), until_fault };
        let mut required = owed.filter(|owed| !owed.is_optional);
        match (required.next(), required.next()) {
            (None, _) => emit(ended(self.until_fault), None),
            (Some(only), None) if self.until_fault == 0 && reports.maker(only.report).may_miss => {
                emit(ended(reports.apart), Some(Fault::Missed(only.report)));
            }
            _ => {}
        }
    }
}

/// The ways in which a report may arrive.
struct HeardStep<'a, Emit> {
    from: &'a Situation,
    reports: &'a Reports,
    wanted: Range<ObservationId>,
    emit: Emit,
}

impl<Emit: FnMut(ObservationId, Situation, Option<Fault>)> HeardStep<'_, Emit> {
    /// One of `owed` arrives, sound or misread, with the robot in `region`.
    fn owed_reports(&mut self, region: RegionId, owed: impl Iterator<Item = Owed> + Clone) {
        let reports = self.reports;
        for Owed { report, .. } in owed.clone() {
            let (sensor, sound) = (reports.maker(report), &reports.report(report).observations);
            let others = || owed.clone().filter(|other| other.report != report);
            for &observation in self.wanted_among(sound) {
                self.arrive(sensor, observation, region, others(), None);
            }
            if self.from.until_fault == 0 && sensor.may_misread {
                for observation in self.wanted_from(sensor).filter(|&observation| !holds(sound, observation)) {
                    self.arrive(sensor, observation, region, others(), Some(Fault::Misread(report)));
                }
            }
        }
    }

    /// A sampled sensor that owes nothing reports a reading of the present region.
    fn changes_of_reading(&mut self) {
        let (from, reports) = (self.from, self.reports);
        for report in reports.readings.iter().map(|readings| readings[from.region as usize]) {
            if from.owed.iter().any(|owed| owed.report == report) {
                continue;
            }
            for &observation in self.wanted_among(&reports.report(report).observations) {
                self.arrive(reports.maker(report), observation, from.region, from.owed.iter().copied(), None);
            }
        }
    }

    fn spurious_reports(&mut self) {
        let (from, reports) = (self.from, self.reports);
        if from.until_fault > 0 {
            return;
        }
        for sensor in reports.sensors.iter().filter(|sensor| sensor.may_be_spurious) {
            for observation in self.wanted_from(sensor) {
                // A sampled sensor that has just said what it owed, if only by chance, will not say it again.
                let says_it =
                    |report| sensor.sampled.is_some() && holds(&reports.report(report).observations, observation);
                let owed = from
                    .owed
                    .iter()
                    .map(|&owed| Owed { is_optional: owed.is_optional || says_it(owed.report), ..owed });
                self.arrive(sensor, observation, from.region, owed, Some(Fault::Spurious));
            }
        }
    }

    fn arrive(
        &mut self,
        sensor: &Reporter,
        observation: ObservationId,
        region: RegionId,
        owed: impl Iterator<Item = Owed>,
        fault: Option<Fault>,
    ) {
        let mut last = LastReports::from_slice(&self.from.last);
        if let Some(sampled) = sensor.sampled {
            // Not even a fault makes it report one symbol twice in a row.
            if last[sampled] == Last::Was(observation) {
                return;
            }
            last[sampled] = Last::Was(observation);
        }

        // A sampled sensor may report a reading at any time, so owing one adds nothing but the chance to misread it.
        let adds_nothing = |owed: &Owed| {
            let maker = self.reports.maker(owed.report);
            owed.is_optional && maker.sampled.is_some() && !maker.may_misread
        };
        let owed = owed.filter(|owed| !adds_nothing(owed)).collect();
        let until_fault = if fault.is_some() { self.reports.apart } else { self.from.until_fault.saturating_sub(1) };
        (self.emit)(observation, Situation { region, owed, last, until_fault }, fault);
    }

    fn wanted_among<'a>(&self, sorted: &'a [ObservationId]) -> &'a [ObservationId] {
        let position = |bound| sorted.partition_point(|&observation| observation < bound);
        &sorted[position(self.wanted.start)..position(self.wanted.end)]
    }

    fn wanted_from(&self, sensor: &Reporter) -> Range<ObservationId> {
        self.wanted.start.max(sensor.observations.start)..self.wanted.end.min(sensor.observations.end)
    }
}
