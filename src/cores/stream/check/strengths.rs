//! The blocks of several strengths, mixed.

use std::sync::Arc;

use fastrand::Rng;

use super::framing::Framing;
use super::{decoder, encoder};
use crate::check::{Job, Traffic, below};
use crate::code::{BlockCode, Radius};
use crate::cores::request::End;
use crate::cores::stream::settings::Settings;
use crate::error::Result;
use crate::random::shuffle;

pub(crate) struct Strengths<'a> {
    pub codes: &'a [Arc<BlockCode>],
    pub strongest: usize,
}

impl Strengths<'_> {
    /// Each code's own traffic. Only a first beat has a `strength`, so the others get junk there.
    pub fn traffic(
        &self,
        job: &Job,
        end: End,
        settings: Settings,
        random: &mut Rng,
    ) -> Result<Traffic> {
        let (count, width) = (self.codes.len(), job.interface.width("strength"));
        let job = &Job { size: job.size / count, ..job.clone() };
        let past_the_list = count..1 << width;
        let mut all = Traffic {
            exact_latency: job.generated,
            back_to_back: job.generated,
            ..Traffic::default()
        };
        // The latency is stated for the strongest, so one of its blocks goes first.
        for index in (0..count).map(|index| (index + self.strongest) % count) {
            let code = &self.codes[index];
            let (framing, t) = (Framing { job, code, settings }, code.default_radius().0);
            let own = match end {
                End::Encoder => encoder::traffic(framing, random)?,
                End::Decoder => decoder::traffic(framing, Radius::Within(t), random)?,
            };
            all.covered.extend(own.covered.iter().map(|line| format!("t = {t}: {line}")));
            let may_stray = index == self.strongest && job.generated && !past_the_list.is_empty();
            for (number, mut packet) in own.packets.into_iter().enumerate() {
                let strays = may_stray && number % 2 == 1;
                let given = if strays { count + below(random, past_the_list.len()) } else { index };
                packet.about = format!("strength {given}, {}", packet.about);
                packet.sent[0] = packet.sent[0].clone().number("strength", given as u128, width);
                all.packets.push(packet);
            }
            all.covered.extend(may_stray.then(|| format!("t = {t}: by indices past the list too")));
        }
        shuffle(random, &mut all.packets[1..]);
        Ok(all)
    }
}
