//! The events that change what runs: parameters, descriptions, and the progress of the search.

use std::sync::Arc;
use std::time::Duration;

use super::effect::{Effect, Reply, Ticket};
use super::job::{Done, Job, Verdict};
use super::queue::Origin;
use super::search::Progress;
use super::state::{FilterNode, SearchState};
use crate::base::parameter::Value;
use crate::node::configuration::Change;
use crate::node::settings::Settings;
use crate::tracking::{Lost, Model, SavedState};

const TOO_BUSY: &str = "too many changes are waiting; try again when they are done";

impl FilterNode {
    /// A description, or a part of one, has come on a topic.
    pub fn describe(&mut self, change: Result<Change, String>) {
        self.submit(change.map_or_else(Job::Malformed, Job::Whole), Origin::Topic);
    }

    pub fn set_parameters(&mut self, ticket: Ticket, values: Vec<(String, Value)>, is_atomic: bool) {
        if self.jobs.is_full() {
            let verdicts = vec![Err(TOO_BUSY.into()); if is_atomic { 1 } else { values.len() }];
            return self.effects.push(Effect::Reply(ticket, Reply::Verdicts(verdicts)));
        }
        let job = if is_atomic { Job::Whole(Change::Parameters(values)) } else { Job::EachOf(values) };
        self.submit(job, Origin::Parameters(ticket));
    }

    pub fn reload(&mut self, ticket: Ticket) {
        if self.jobs.is_full() {
            return self
                .effects
                .push(Effect::Reply(ticket, Reply::Outcome { success: false, message: TOO_BUSY.into() }));
        }
        // A file that was wrong at launch has not become the parameter's value, and may be right by now.
        let refused = self.mistakes.values(|name| name == "description_file");
        let change = if refused.is_empty() { Change::Reload } else { Change::Parameters(refused) };
        self.submit(Job::Whole(change), Origin::Reload(ticket));
    }

    /// The oldest job is done.
    pub fn conclude(&mut self, Done { settings, outcome, mut verdicts }: Done, now: Duration) {
        self.advance_to(now);
        let Some((job, origin)) = self.jobs.pop() else { return };
        self.effects.extend(self.jobs.first().map(|(next, _)| Effect::Submit(next.clone())));
        outcome.warnings.iter().for_each(|warning| log::warn!("{warning}"));
        let may_fit_now = self.search.too_large.is_some() && settings.limits != self.settings.limits;
        let searches_anew = may_fit_now || settings.searches_unlike(&self.settings);
        let was_monitored = self.settings.monitor;
        self.adopt(settings);

        // What is wrong or mended has to be known before the new model gives an answer.
        let model = outcome.model.as_deref();
        match origin {
            Origin::Launch => self.note_launch_verdicts(job.values(), &mut verdicts, model),
            _ => self.note_verdicts(&job, &origin, &mut verdicts, model.is_some()),
        }
        if let Some(model) = model {
            self.note_replacement(&job, &origin, model);
        }

        // A description that is sent again leaves the search, and what it has found, alone.
        let may_change_the_mode = model.is_some() || was_monitored != self.settings.monitor;
        let running = self.tracker.model().cloned();
        match outcome.model.filter(|model| !running.as_ref().is_some_and(|running| running.is_same_as(model))) {
            Some(model) => self.load(model),
            None => {
                running.filter(|_| searches_anew).into_iter().for_each(|model| self.start_search(model));
                self.tracker
                    .answer()
                    .filter(|_| may_change_the_mode)
                    .into_iter()
                    .for_each(|answer| self.announce(answer));
            }
        }

        self.update();
        self.report_verdicts(&job, origin, verdicts);
        self.make_transitions();
    }

    pub(super) fn adopt(&mut self, settings: Settings) {
        let old = std::mem::replace(&mut self.settings, settings);
        if old.state_file != self.settings.state_file && !old.state_file.is_empty() {
            // The old file will fall behind.
            self.effects.push(Effect::Save(old.state_file, SavedState::claiming_no_place()));
        }
        self.check_speed_limits();
        self.tracker.set_monitor(self.settings.monitor);
        self.tracker.watch(self.settings.sensor_timeout, self.settings.require_heartbeat);
        self.effects.push(Effect::SettingsChanged);
    }

    fn note_launch_verdicts(&mut self, values: &[(String, Value)], verdicts: &mut [Verdict], model: Option<&Model>) {
        for ((name, value), verdict) in values.iter().zip(verdicts) {
            let Err(reason) = &*verdict else { continue };
            let has_region =
                |region| model.and_then(Model::world).is_some_and(|world| world.regions().id(region).is_some());
            let is_for_a_gone_region = Settings::region_of(name).is_some_and(|region| !has_region(region));
            if is_for_a_gone_region && self.kept.overrides.0.remove(name).is_some() {
                log::warn!("an override from the state file is dropped: {reason}");
                *verdict = Ok(());
            } else {
                self.mistakes.add(name, value, reason, model);
            }
        }
    }

    fn note_verdicts(&mut self, job: &Job, origin: &Origin, verdicts: &mut [Verdict], has_new_model: bool) {
        let is_each = matches!(job, Job::EachOf(_));
        for (index, (name, value)) in job.values().iter().enumerate() {
            let verdict = &mut verdicts[if is_each { index } else { 0 }];
            if is_each && *value == Value::Unset && self.mistakes.has(name) {
                // A refused value was never set, so there is only the mistake to delete.
                *verdict = Ok(());
            }
            if verdict.is_ok() {
                self.mend(name);
                if matches!(origin, Origin::Parameters(_)) {
                    self.kept.overrides.note(name, value);
                }
            }
        }

        if has_new_model && (job.values().is_empty() || job.names_a_description()) {
            let worth_a_retry = self.mistakes.mend_description();
            if !worth_a_retry.is_empty() {
                self.submit(Job::EachOf(worth_a_retry), Origin::Retry);
            }
        }
    }

    /// A description that came while the node ran may be stricter than the launch's, and the state file does not hold it.
    fn note_replacement(&mut self, job: &Job, origin: &Origin, model: &Model) {
        match origin {
            Origin::Launch if self.kept.replacement.is_empty() || self.kept.replacement == model.identity() => {
                self.kept.replacement.clear()
            }
            Origin::Launch => self.mistakes.add_stale_description(),
            Origin::Topic => self.kept.replacement = model.identity(),
            Origin::Parameters(_) if job.names_a_description() => self.kept.replacement = model.identity(),
            _ if self.kept.replacement.is_empty() || self.mistakes.has("description") => {}
            _ => self.kept.replacement = model.identity(),
        }
    }

    fn mend(&mut self, name: &str) {
        let was_wrong = self.mistakes.mend(name);
        // These two are read at launch, when their defaults had to serve.
        let doubts_the_start = name == "state_file" || name == "assume_start" && !self.settings.assume_start;
        if was_wrong && doubts_the_start {
            self.tracker.lose(Lost::UnknownStart(format!("{name} was wrong at launch, so the start is unknown")));
        }
    }

    fn report_verdicts(&mut self, job: &Job, origin: Origin, verdicts: Vec<Verdict>) {
        let mut reasons: Vec<_> = verdicts.iter().filter_map(|verdict| verdict.clone().err()).collect();
        reasons.iter().for_each(|reason| log::error!("refused: {reason}"));
        match origin {
            Origin::Topic | Origin::Retry => {}
            Origin::Launch => reasons.extend(Some(self.refusal.clone()).filter(|earlier| !earlier.is_empty())),
            Origin::Reload(ticket) => {
                let message = reasons.first().cloned().unwrap_or_else(|| "reloaded".into());
                self.effects.push(Effect::Reply(ticket, Reply::Outcome { success: reasons.is_empty(), message }));
            }
            Origin::Parameters(ticket) => {
                self.effects.push(Effect::Reply(ticket, Reply::Verdicts(verdicts)));
                let is_about =
                    |name: &str| Settings::describes(name) || reasons.is_empty() && self.refusal.starts_with(name);
                if !job.values().iter().any(|(name, _)| is_about(name)) {
                    return;
                }
            }
        }
        self.refusal = reasons.join("\n");
    }

    fn load(&mut self, model: Arc<Model>) {
        self.mistakes.check_regions(&self.settings, &model);
        let answers = self.tracker.load(model.clone());
        self.check_speed_limits();
        answers.into_iter().for_each(|answer| self.announce(answer));

        self.search = SearchState { lower_bound: 1, ..SearchState::default() };
        self.start_search(model);
    }

    fn start_search(&mut self, model: Arc<Model>) {
        (self.search.is_running, self.search.too_large) = (true, None);
        if !model.is_listed() {
            self.effects.push(Effect::FilterText(String::new()));
        }
        self.effects.push(Effect::Search(model));
    }

    /// Takes the `news` of one search. Returns whether that search is over.
    pub fn follow_search(&mut self, news: impl IntoIterator<Item = Progress>, now: Duration) -> bool {
        for progress in news {
            // `Listed` starts the next search, whose end the listing's own `Ended` would seem to be.
            let is_last = matches!(progress, Progress::Listed(_) | Progress::Ended);
            self.progress(progress, now);
            if is_last {
                return true;
            }
        }
        false
    }

    pub(super) fn progress(&mut self, progress: Progress, now: Duration) {
        self.advance_to(now);
        match progress {
            Progress::Listed(model) => {
                self.load(model);
                self.update();
            }
            Progress::TooLarge(reason) => self.search.too_large = Some(reason),
            Progress::Bound(bound) => self.search.lower_bound = self.search.lower_bound.max(bound),
            Progress::Filter(stage, text) => {
                if let Some(answer) = self.tracker.swap(stage.clone()) {
                    self.announce(answer);
                }
                if self.tracker.filter() == Some(stage.filter()) {
                    self.effects.push(Effect::FilterText(text));
                }
            }
            Progress::Ended => {
                self.search.is_running = false;
                log::info!("{}", self.without_table().unwrap_or_else(|| self.status().sizes()));
            }
        }
        self.effects.push(Effect::StatusChanged);
    }
}
