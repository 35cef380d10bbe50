//! A mode that is its own speed limit: `25`, in per cent, or `0.5m/s`.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SpeedLimit {
    Percent(f64),
    MetresPerSecond(f64),
}

impl SpeedLimit {
    pub const NONE: Self = Self::Percent(100.0);

    pub fn of_mode(mode: &str) -> Option<Self> {
        let amount = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
        match mode.trim().strip_suffix("m/s") {
            Some(speed) => amount(speed).map(Self::MetresPerSecond),
            None => amount(mode).filter(|percent| *percent <= 100.0).map(Self::Percent),
        }
    }

    /// Nav2 takes 0 for no limit, so only the gate can enforce that.
    pub fn is_standstill(self) -> bool {
        matches!(self, Self::Percent(0.0) | Self::MetresPerSecond(0.0))
    }

    /// `None` where that depends on the robot's top speed.
    pub fn lower(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Percent(one), Self::Percent(other)) => Some(Self::Percent(one.min(other))),
            (Self::MetresPerSecond(one), Self::MetresPerSecond(other)) => Some(Self::MetresPerSecond(one.min(other))),
            (Self::NONE, limit) | (limit, Self::NONE) => Some(limit),
            _ => None,
        }
    }
}
