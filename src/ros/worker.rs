//! The thread that reads, checks and synthesises descriptions, one change after another.

use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::state_keeper::check_writable;
use crate::base::parameter::Value;
use crate::node::Configuration;
use crate::node::filter::{Done, Job, Verdict};

pub(super) struct Worker {
    jobs: Sender<Job>,
    results: Receiver<Done>,
}

impl Worker {
    pub fn start(mut configuration: Configuration) -> std::io::Result<Self> {
        let ((jobs, queue), (done, results)) = (channel::<Job>(), channel());
        std::thread::Builder::new().name("synthesis".into()).spawn(move || {
            for job in queue {
                if done.send(job.run(&mut configuration, check_on_this_machine)).is_err() {
                    break;
                }
            }
        })?;
        Ok(Self { jobs, results })
    }

    pub fn submit(&self, job: Job) {
        if self.jobs.send(job).is_err() {
            log::error!("the thread that reads descriptions has ended");
        }
    }

    pub fn poll(&self) -> Option<Done> {
        self.results.try_recv().ok()
    }
}

pub(super) fn check_on_this_machine(name: &str, value: &Value) -> Verdict {
    match (name, value) {
        ("state_file", Value::Text(path)) if !path.is_empty() => check_writable(Path::new(path)),
        ("publish_speed_limit", Value::Bool(true)) if !cfg!(feature = "nav2_msgs") => {
            Err("publish_speed_limit: this build has no nav2_msgs; install and source it, and build cover_filter again"
                .into())
        }
        _ => Ok(()),
    }
}
