//! Parameter values, and how each kind is checked.

use crate::base::names::unknown;

/// The value of a parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The parameter is removed.
    Unset,
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Integer(i64),
    /// Any other number.
    Double(f64),
    /// A string.
    Text(String),
    /// A list of one of the others.
    List(Vec<Value>),
}

/// One parameter of the settings `S`, declared in one place.
pub struct Parameter<S> {
    /// Its name.
    pub name: &'static str,
    /// One line for `ros2 param describe`.
    pub help: &'static str,
    /// Reads it.
    pub get: fn(&S) -> Value,
    pub(crate) set: fn(&mut S, &Value) -> Result<(), String>,
}

impl<S> Parameter<S> {
    /// The name after `prefix`, the help and the value of each of `all`.
    pub(crate) fn listing(
        all: &[Self],
        settings: &S,
        prefix: &str,
    ) -> impl Iterator<Item = (String, &'static str, Value)> {
        all.iter()
            .map(move |parameter| (format!("{prefix}{}", parameter.name), parameter.help, (parameter.get)(settings)))
    }

    /// Sets the one of `all` that is called `name`.
    pub(crate) fn set_among(all: &[Self], settings: &mut S, name: &str, value: &Value) -> Result<(), String> {
        let found = all.iter().find(|parameter| parameter.name == name);
        let parameter = found.ok_or_else(|| unknown("parameter", name, all.iter().map(|parameter| parameter.name)))?;
        (parameter.set)(settings, value).map_err(|reason| format!("{name}: {reason}"))
    }
}

/// A parameter that is one field, read by the [`Value`] method `$read`.
macro_rules! field {
    ($name:literal, $($field:ident).+, $read:ident, $write:expr, $help:literal) => {
        Parameter {
            name: $name,
            help: $help,
            get: |settings| $write(settings.$($field).+.to_owned()),
            set: |settings, value| value.$read().map(|read| settings.$($field).+ = read),
        }
    };
}
pub(crate) use field;

impl Value {
    pub(crate) fn from_count(count: usize) -> Self {
        Self::Integer(count.try_into().unwrap_or(i64::MAX))
    }

    pub(crate) fn from_names(names: &[String]) -> Self {
        Self::List(names.iter().cloned().map(Self::Text).collect())
    }

    fn expected<T>(&self, wanted: &str) -> Result<T, String> {
        let found = match self {
            Self::Unset => "no value".into(),
            Self::Bool(flag) => format!("the boolean {flag}"),
            Self::Integer(number) => format!("the number {number}"),
            Self::Double(number) => format!("the number {number:?}"),
            Self::Text(text) => format!("the string {}", crate::base::names::quoted(text)),
            Self::List(_) => "a list".into(),
        };
        Err(format!("expected {wanted}, found {found}"))
    }

    pub(crate) fn flag(&self) -> Result<bool, String> {
        match self {
            Self::Bool(flag) => Ok(*flag),
            _ => self.expected("true or false"),
        }
    }

    pub(crate) fn text(&self) -> Result<String, String> {
        match self {
            Self::Text(text) => Ok(text.clone()),
            _ => self.expected("a string"),
        }
    }

    pub(crate) fn count(&self) -> Result<usize, String> {
        match *self {
            Self::Integer(count @ 1..) => Ok(count.try_into().unwrap_or(usize::MAX)),
            _ => self.expected("a whole number of at least 1"),
        }
    }

    /// A finite number that is not negative.
    pub(crate) fn amount(&self) -> Result<f64, String> {
        match *self {
            Self::Integer(number @ 0..) => Ok(number as f64),
            Self::Double(number) if number.is_finite() && number >= 0.0 => Ok(number),
            _ => self.expected("a finite number of at least 0"),
        }
    }

    /// The items of a list, or the one bare value.
    pub(crate) fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            Self::Unset => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// ROS has already read `Y` as true and `007` as 7, and the spelling is gone, so only strings will do.
    pub(crate) fn names(&self) -> Result<Vec<String>, String> {
        let name = |item: &Self| {
            item.text().map_err(|reason| format!("{reason}; put names such as Y, no, on and 7 in quotes"))
        };
        self.items().iter().map(name).collect()
    }
}
