//! Points go by topic, so that a pass which lacks one cannot make up for it with many easy cases.

use serde::Deserialize;

use super::case::Rules;
use super::effect::{EffectRule, Measure};
use super::numbers::above_zero;
use super::toml_file::{list, string};

/// What reports call the cases that no topic lists.
const OTHERS: &str = "other cases";

/// A `[[topics]]` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Topic {
    pub name: String,
    #[serde(default)]
    pub about: String,
    #[serde(default = "one", deserialize_with = "above_zero")]
    pub weight: f64,
    /// How an optimiser must improve these cases. With none, it need only do no harm.
    pub effect: Option<Measure>,
    /// The forms that [`Measure::Forms`] counts.
    #[serde(default)]
    pub forms: Vec<String>,
    /// Whether its cases may be programs that only a later pass rejects.
    #[serde(default)]
    pub rejected_later: bool,
    /// Names, which may end in `*`.
    pub cases: Vec<String>,
}

fn one() -> f64 {
    1.0
}

impl Topic {
    pub fn rules(&self) -> Rules {
        let effect = self
            .effect
            .map_or(EffectRule::None, |measure| EffectRule::By(measure, self.forms.clone()));
        Rules { effect, may_be_rejected_later: self.rejected_later, ..Rules::for_meaning() }
    }

    pub fn write(&self) -> String {
        let mut text = format!("[[topics]]\nname = {}\n", string(&self.name));
        text += &format!("about = {}\nweight = {}\n", string(&self.about), self.weight);
        if let Some(measure) = self.effect {
            text += &format!("effect = {}\n", string(measure.key()));
        }
        if !self.forms.is_empty() {
            text += &format!("forms = {}\n", list(&self.forms));
        }
        if self.rejected_later {
            text += "rejected-later = true\n";
        }
        text + &format!("cases = {}\n", list(&self.cases))
    }
}

/// Whether it is that name, or ends in `*` and starts as that name does.
pub fn matches(pattern: &str, name: &str) -> bool {
    pattern.strip_suffix('*').map_or(name == pattern, |start| name.starts_with(start))
}

/// Some cases, and the part of the points for correctness that they share evenly.
pub struct Share {
    pub name: String,
    /// Indices of cases.
    pub cases: Vec<usize>,
    /// From 0 to 1.
    pub part: f64,
    /// Whether a pass that earns less than half of it is held to the cap.
    pub is_required: bool,
}

/// `topic_of_case` has an index into the topics for each case that is in one.
///
/// A case in no topic is worth as much as the average case. So without topics, all are worth the
/// same.
pub fn shares(topics: &[Topic], topic_of_case: &[Option<usize>]) -> Vec<Share> {
    let cases_of =
        |topic| (0..topic_of_case.len()).filter(move |&case| topic_of_case[case] == topic);
    let in_use =
        || topics.iter().enumerate().filter(|&(index, _)| cases_of(Some(index)).next().is_some());
    let total_weight: f64 = in_use().map(|(_, topic)| topic.weight).sum();
    let others: Vec<usize> = cases_of(None).collect();
    let others_part = others.len() as f64 / topic_of_case.len() as f64;

    let share = |(index, topic): (usize, &Topic)| Share {
        name: topic.name.clone(),
        cases: cases_of(Some(index)).collect(),
        part: (1.0 - others_part) * topic.weight / total_weight,
        is_required: true,
    };
    let mut shares: Vec<Share> = in_use().map(share).collect();
    if !others.is_empty() {
        shares.push(Share {
            name: OTHERS.into(),
            cases: others,
            part: others_part,
            is_required: false,
        });
    }
    shares
}
