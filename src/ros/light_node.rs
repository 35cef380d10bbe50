//! `light_observer`: images or illuminance in, numbered observations out.

use std::time::Duration;

use r2r::cover_filter::msg::Observation;
use r2r::sensor_msgs::msg::{Illuminance, Image};
use r2r::{Node, Publisher, QosProfile};

use super::diagnostics::{Diagnostics, Level};
use super::parameters::{ParameterServices, catalogue, launch_values};
use super::process::Failure;
use super::topics::{DEEP_QUEUE, follow_sim_time, header, now, send, subscribe};
use crate::base::Cancel;
use crate::observe::{LightObserver, LightSettings, median_brightness};

/// Deeper than the usual 5: a dropped frame could be all that there was to see of a marker.
const SENSOR_DATA: QosProfile = QosProfile::sensor_data().keep_last(30);

struct LightNode {
    observer: LightObserver,
    observations: Publisher<Observation>,
    sequence: u64,
    /// When the last usable sample came, and its brightness.
    last_sample: Option<(Duration, f64)>,
    is_quiet: bool,
    /// What was wrong with the latest sample.
    fault: Option<String>,
}

pub(super) fn spin(node: &mut Node, shutdown: &Cancel) -> Result<(), Failure> {
    let values = launch_values(node, |name| LightSettings::PARAMETERS.iter().any(|parameter| parameter.name == name));
    // Running on with other thresholds than were asked for would give false observations.
    let mut this = LightNode {
        observer: LightObserver::new(LightSettings::default().with(&values)?)?,
        observations: node.create_publisher("observation", QosProfile::default().keep_last(DEEP_QUEUE))?,
        sequence: 0,
        last_sample: None,
        is_quiet: false,
        fault: None,
    };
    let mut images = subscribe::<Image>(node, "image", SENSOR_DATA)?;
    let mut illuminances = subscribe::<Illuminance>(node, "illuminance", SENSOR_DATA)?;
    let (mut parameters, mut diagnostics) = (ParameterServices::new(node)?, Diagnostics::new(node)?);
    let adopt = |node: &mut Node, parameters: &mut ParameterServices, settings: &LightSettings| {
        parameters.update(node, catalogue(LightSettings::PARAMETERS, settings));
        follow_sim_time(node, settings.use_sim_time)
    };
    adopt(node, &mut parameters, this.observer.settings())?;

    while !shutdown.is_cancelled() {
        node.spin_once(Duration::from_millis(100));
        if let Some(Image { encoding, width, height, step, data, .. }) = images.take() {
            this.sample(node, median_brightness(&encoding, width as usize, height as usize, step as usize, &data));
        }
        if let Some(Illuminance { illuminance, .. }) = illuminances.take() {
            let is_usable = illuminance.is_finite() && illuminance >= 0.0;
            this.sample(
                node,
                if is_usable { Ok(illuminance) } else { Err(format!("the illuminance is {illuminance}")) },
            );
        }
        for request in parameters.poll() {
            // Thresholds, levels and markers only make sense together.
            let verdict = this.observer.configure(&request.values());
            adopt(node, &mut parameters, this.observer.settings())?;
            request.answer(&[verdict]);
        }
        this.watch_for_silence(node);
        if diagnostics.is_due() {
            this.diagnose(node, &mut diagnostics);
        }
    }
    Ok(())
}

impl LightNode {
    fn sample(&mut self, node: &Node, brightness: Result<f64, String>) {
        self.fault = brightness.clone().inspect_err(|reason| log::warn!("a sample was skipped: {reason}")).err();
        let Ok(brightness) = brightness else { return };
        self.last_sample = Some((now(node), brightness));
        if std::mem::take(&mut self.is_quiet) {
            log::info!("the sensor is back");
        }
        if let Some(symbol) = self.observer.sample(brightness) {
            self.report(node, symbol);
        }
    }

    fn report(&mut self, node: &Node, symbol: String) {
        self.sequence += 1;
        send(&self.observations, &Observation { header: header(node), symbol, sequence: self.sequence });
    }

    fn watch_for_silence(&mut self, node: &Node) {
        let LightSettings { quiet_after, quiet_symbol, .. } = self.observer.settings();
        // Simulated time reads 0 until the first `/clock`, and its jump from there is no silence.
        let since = self.last_sample.map(|(when, _)| when).filter(|when| !when.is_zero());
        let silence = since.map_or(0.0, |when| now(node).saturating_sub(when).as_secs_f64());
        if *quiet_after > 0.0 && silence > *quiet_after && !std::mem::replace(&mut self.is_quiet, true) {
            log::warn!("the sensor has gone quiet: no usable sample for {quiet_after} s, so moves may be missed");
            if !quiet_symbol.is_empty() {
                self.report(node, quiet_symbol.clone());
            }
            // The gap tells the filter, at the next observation, that it cannot trust its belief.
            self.sequence += 1;
        }
    }

    fn diagnose(&self, node: &Node, diagnostics: &mut Diagnostics) {
        let mut findings = vec![match self.last_sample {
            None => (Level::Warn, "waiting: no usable sample yet on image or illuminance".into()),
            Some(_) if self.is_quiet => (Level::Error, "quiet: the sensor has stopped giving usable samples".into()),
            Some(_) => (Level::Ok, "observing".into()),
        }];
        findings.extend(self.fault.iter().map(|reason| (Level::Warn, format!("skipped: {reason}"))));
        let values = [
            ("brightness", self.last_sample.map(|(_, brightness)| brightness.to_string()).unwrap_or_default()),
            ("level", self.observer.level().unwrap_or_default().into()),
            ("observations", self.sequence.to_string()),
        ];
        diagnostics.publish(node, findings, &values);
    }
}
