//! Binary strings in files, such as `"011"`.

use serde::de::{Error, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::certificate::proof::Bits;

#[derive(Serialize, Deserialize)]
pub struct Word(#[serde(with = "self")] pub Bits);

pub fn serialize<S: Serializer>(bits: &[bool], serializer: S) -> Result<S::Ok, S::Error> {
    serializer
        .serialize_str(&String::from_iter(bits.iter().map(|&bit| if bit { '1' } else { '0' })))
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Bits, D::Error> {
    let bit = |digit| match digit {
        '0' | '1' => Ok(digit == '1'),
        _ => Err(Error::invalid_value(Unexpected::Char(digit), &"0 or 1")),
    };
    String::deserialize(deserializer)?.chars().map(bit).collect()
}

/// A string of one bit.
pub mod single {
    use super::{Deserializer, Error, Serializer};

    pub fn serialize<S: Serializer>(bit: &bool, serializer: S) -> Result<S::Ok, S::Error> {
        super::serialize(&[*bit], serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<bool, D::Error> {
        match super::deserialize(deserializer)?[..] {
            [bit] => Ok(bit),
            ref bits => Err(Error::invalid_length(bits.len(), &"one bit")),
        }
    }
}
