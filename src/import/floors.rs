//! Which floor of a building is above which. Open-RMF writes levels alphabetically, so their order in a file says
//! nothing, and a navigation graph has no elevations.

use crate::base::names::{Names, composed, listed, quoted, unknown};

/// What stands before or after the number of a floor above the ground, as in `L10` and `8F`.
const STOREYS: [&str; 10] = ["", "l", "f", "lv", "lvl", "fl", "level", "floor", "storey", "story"];
const BASEMENTS: [&str; 6] = ["b", "bf", "bl", "bsmt", "basement", "cellar"];
const GROUND: [&str; 5] = ["g", "gf", "gl", "ground", "eg"];
const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

#[derive(Default)]
pub(super) struct FloorOrder {
    /// The numbers of the levels in the file, from the bottom up.
    pub upwards: Vec<usize>,
    pub is_guess: bool,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum FloorsError {
    #[error("--floors: {0}")]
    Unknown(String),
    #[error("--floors: the level {0} is repeated")]
    Repeated(String),
    #[error("--floors has to name every level, and leaves out {0}")]
    Missing(String),
}

impl FloorOrder {
    /// As the user has `given` it, or else by elevation, or else by name.
    pub fn of(levels: &[(&str, f64)], given: &[String]) -> Result<Self, FloorsError> {
        if !given.is_empty() {
            return Self::as_given(levels, given);
        }

        let heights: Vec<_> = levels.iter().map(|(name, _)| Height::of(name)).collect();
        let rank = |level: usize| (levels[level].1, heights[level].storey);
        let mut upwards: Vec<_> = (0..levels.len()).collect();
        upwards.sort_by(|&low, &high| rank(low).partial_cmp(&rank(high)).unwrap_or(std::cmp::Ordering::Equal));

        let is_certain = |low: usize, high: usize| {
            let names_tell =
                heights[low].is_usual && heights[high].is_usual && heights[low].storey < heights[high].storey;
            levels[low].1 < levels[high].1 || names_tell
        };
        let is_guess = !upwards.windows(2).all(|pair| is_certain(pair[0], pair[1]));
        Ok(Self { upwards, is_guess })
    }

    fn as_given(levels: &[(&str, f64)], given: &[String]) -> Result<Self, FloorsError> {
        let names = levels.iter().map(|&(name, _)| name);
        let known: Names = names.clone().collect();
        let mut is_given = vec![false; levels.len()];
        let mut upwards = Vec::new();
        for name in given {
            let level = known.id(name).ok_or_else(|| FloorsError::Unknown(unknown("level", name, names.clone())))?;
            if std::mem::replace(&mut is_given[level as usize], true) {
                return Err(FloorsError::Repeated(quoted(name)));
            }
            upwards.push(level as usize);
        }

        let missing: Vec<_> = names.zip(is_given).filter(|(_, is_given)| !is_given).map(|(name, _)| name).collect();
        if !missing.is_empty() {
            return Err(FloorsError::Missing(listed(missing)));
        }
        Ok(Self { upwards, is_guess: false })
    }
}

/// What a level's name says of its height.
struct Height {
    /// 0 for the ground floor.
    storey: f64,
    /// Whether the name is spelt in a way that has one meaning.
    is_usual: bool,
}

impl Height {
    fn of(name: &str) -> Self {
        let name = composed(name).to_lowercase();
        let usual = |storey| Self { storey, is_usual: true };
        let guessed = |storey| Self { storey, is_usual: false };
        let (word, number) = word_and_number(&name);
        let word = word.as_str();

        let Some(number) = number else {
            return match (word, ORDINALS.iter().position(|ordinal| *ordinal == word)) {
                (_, Some(index)) => usual(index as f64 + 1.0),
                _ if GROUND.contains(&word) => usual(0.0),
                _ if BASEMENTS.contains(&word) => usual(-1.0),
                ("lg" | "lowerground", _) => usual(-0.5),
                ("roof" | "rooftop" | "rf" | "r", _) => usual(f64::MAX),
                ("lobby", _) => guessed(0.0),
                ("m" | "mezzanine" | "ug" | "upperground", _) => guessed(0.5),
                // Above all numbered floors, and below the roof.
                _ => guessed(f64::MAX / 2.0),
            };
        };
        match word {
            _ if BASEMENTS.contains(&word) => usual(-number),
            "" if name.starts_with('-') => usual(-number),
            // In `L-1` the hyphen may be a minus sign.
            _ if name.contains('-') => guessed(number),
            _ if STOREYS.contains(&word) => usual(number),
            // Parking, lower ground and the German Untergeschoss count downwards.
            "p" | "lg" | "ug" | "u" => guessed(-number),
            _ => guessed(number),
        }
    }
}

/// The letters of a lower-case name, less those that only say "floor", and its last number.
fn word_and_number(name: &str) -> (String, Option<f64>) {
    let is_numeral = |letter: char| letter.is_ascii_digit() || letter == '.';
    let numbers: Vec<f64> = name.split(|letter| !is_numeral(letter)).filter_map(|text| text.parse().ok()).collect();

    let letters: String = name.chars().filter(|letter| letter.is_alphabetic()).collect();
    let word = letters.replace("floor", "").replace("level", "");
    match numbers[..] {
        [_] if ["st", "nd", "rd", "th"].contains(&word.as_str()) => (String::new(), numbers.last().copied()),
        [] | [_] => (word, numbers.last().copied()),
        // With several numbers it is none of the usual spellings.
        _ => (name.into(), numbers.last().copied()),
    }
}
