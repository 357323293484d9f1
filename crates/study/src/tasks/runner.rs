//! Runs the points of a sweep in turn, saving as it goes.

use std::ops::ControlFlow;
use std::time::Instant;

use sim::{Experiment, Plan, Shard, Simulator, Tally};

use super::forecast::Forecast;
use crate::error::{Error, Result};
use crate::fault::FORMAT_VERSION;
use crate::options::{Job, Point, Tuned};
use crate::report::{Column, Concern, Digest, Event, Note, Observer, Progress, Row, Warning};
use crate::results::{Record, Store, cells, pending};

/// When each point ends.
pub(super) struct Goal {
    pub(super) plan: Plan,
    pub(super) shard: Shard,
    /// For a shard, the trials of all shards together.
    pub(super) planned: Option<u64>,
    pub(super) max_time: f64,
}

pub(super) struct Runner<'a> {
    goal: Goal,
    simulator: &'a Simulator,
    store: Option<Store>,
    observer: Observer<'a>,
    place: Place,
    forecast: Forecast,
    digest: Digest,
}

/// How far the sweep has come.
#[derive(Default)]
struct Place {
    /// The name of the present point, and its [`pending`] cell.
    label: String,
    pending: String,
    /// The shares of the sweep's work that are done, and that the present point is.
    done: f64,
    present: f64,
    frames: u64,
}

impl Place {
    /// The progress of the sweep once this part of the present point is done.
    fn progress(&self, part: f64) -> Progress<'_> {
        let fraction = (self.done + part.min(1.0) * self.present).min(1.0);
        Progress { label: &self.label, fraction, frames: self.frames, resumed: false }
    }
}

/// The relative cost of a point, for the time left.
fn work(point: &Point) -> f64 {
    (point.bits + 10.0) / point.channel.capacity()
}

impl<'a> Runner<'a> {
    pub(super) fn new(
        goal: Goal,
        simulator: &'a Simulator,
        store: Option<Store>,
        observer: Observer<'a>,
    ) -> Self {
        let (place, forecast, digest) = Default::default();
        Self { goal, simulator, store, observer, place, forecast, digest }
    }

    /// However the sweep ends, what it has is saved.
    pub(super) fn run(mut self, jobs: &[Job], columns: &[Column]) -> Result<()> {
        let total: f64 = jobs.iter().map(|job| work(&job.point)).sum();
        let result = jobs.iter().enumerate().try_for_each(|(index, job)| {
            let place = &mut self.place;
            place.done += std::mem::replace(&mut place.present, work(&job.point) / total);
            place.label = job.point.to_string();
            place.pending = pending::cell(jobs[index + 1..].iter().map(|job| &job.point));
            self.run_point(job, columns)
        });
        let saved = self.store.as_mut().map_or(Ok(()), Store::save);
        self.digest.tell(&mut self.observer);
        saved.and(result).and(self.observer.check())
    }

    fn run_point(&mut self, job: &Job, columns: &[Column]) -> Result<()> {
        let Goal { plan, max_time, shard, .. } = self.goal;
        let record = match self.saved(&job.point)? {
            Some(saved) if plan.is_complete(&saved.tally) || saved.seconds >= max_time => {
                Some(saved)
            }
            Some(saved) => {
                let part = plan.progress(&saved.tally);
                let experiment = job.experiment(saved.trust, &mut || self.wait_at(part))?;
                Some(self.extend(&saved, &experiment.stopping_at(saved.thresholds))?)
            }
            None => self.begin(job)?,
        };
        let Some(mut record) = record.filter(|record| record.tally.trials() > 0) else {
            self.observer.check()?;
            self.digest.add(self.place.label.clone(), Concern::PilotOverTime);
            return Ok(());
        };
        self.keep(record.clone())?;
        self.advance_to(plan.progress(&record.tally));
        for concern in record.concerns() {
            self.digest.add(self.place.label.clone(), concern);
        }
        if record.is_late_without_a_plan() {
            self.digest.late.push(self.place.label.clone());
        }
        if record.is_late_for_its_slots() {
            self.digest.slotted.push(self.place.label.clone());
        }
        // A shard's rows may be merged from wherever they went, so they all say what is to come.
        if shard != Shard::WHOLE {
            record.pending.clone_from(&self.place.pending);
        }
        self.observer.ask(Event::Row(Row::new(columns, &cells(&record))))
    }

    /// What an earlier run left of this point.
    fn saved(&mut self, point: &Point) -> Result<Option<Record>> {
        let Some(store) = &self.store else { return Ok(None) };
        let Some(saved) = store.get(point, self.goal.shard)? else { return Ok(None) };
        let progress = self.place.progress(self.goal.plan.progress(&saved.tally));
        self.observer.tell(Event::Progress(Progress { resumed: true, ..progress }));
        let trials = saved.tally.trials();
        if trials > self.goal.plan.trials() {
            self.observer.tell(Event::Note(Note::Kept { point: self.place.label.clone(), trials }));
            return Ok(Some(saved));
        }
        Ok(Some(Record { planned: self.goal.planned, ..saved }))
    }

    /// Runs the pilots and then the trials. It gives nothing if the pilots are cut short.
    fn begin(&mut self, job: &Job) -> Result<Option<Record>> {
        let (start, has_pilot) = (Instant::now(), job.point.variant.has_pilot());
        let seconds = || start.elapsed().as_secs_f64();
        let tuned =
            job.tune(self.simulator, &mut || match has_pilot && seconds() >= self.goal.max_time {
                true => Err(Error::Cancelled),
                false => self.wait_at(0.0),
            });
        let Tuned { experiment, trust, tuning } = match tuned {
            Err(Error::Cancelled) => return Ok(None),
            tuned => tuned?,
        };
        let record = Record {
            point: job.point,
            shard: self.goal.shard,
            planned: self.goal.planned,
            pool: [].into(),
            origin: FORMAT_VERSION,
            trust,
            thresholds: tuning.thresholds,
            fit: tuning.fit,
            tally: Tally::default(),
            seconds: seconds(),
            pending: String::new(),
        };
        self.extend(&record, &experiment).map(Some)
    }

    /// Adds trials until the plan is met, the time is up or the caller cancels.
    fn extend(&mut self, record: &Record, experiment: &Experiment) -> Result<Record> {
        let start = Instant::now();
        let seconds = || record.seconds + start.elapsed().as_secs_f64();
        let Goal { plan, max_time, .. } = self.goal;
        let frames_before = self.place.frames;
        let frames = |tally: &Tally| frames_before + tally.trials() - record.tally.trials();
        let mut saving = Ok(());
        self.forecast.restart();
        let tally = self.simulator.resume(experiment, &plan, record.tally.clone(), |tally| {
            self.place.frames = frames(tally);
            self.advance_to(plan.progress(tally).max(seconds() / max_time));
            if let Some(concern) = self.forecast.update(&plan, tally, seconds()) {
                self.observer
                    .tell(Event::Warning(Warning::Point(self.place.label.clone(), concern)));
            }
            if tally.trials() > 0 && self.store.as_ref().is_some_and(Store::is_due) {
                let (tally, seconds) = (tally.clone(), seconds());
                saving = self.keep(Record { tally, seconds, ..record.clone() });
            }
            // A first frame may take what it needs, but the pilot for its weights may not.
            let has_time =
                seconds() < max_time || tally.trials() == 0 && !record.point.variant.has_weights();
            let go_on = has_time && saving.is_ok() && self.observer.check().is_ok();
            if go_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        self.place.frames = frames(&tally);
        saving?;
        Ok(Record { tally, seconds: seconds(), ..record.clone() })
    }

    /// Saves and listens to the caller while the present point stays at this part.
    fn wait_at(&mut self, part: f64) -> Result<()> {
        self.advance_to(part);
        self.save_if_due()?;
        self.observer.check()
    }

    /// Reports that this part of the present point is done.
    fn advance_to(&mut self, part: f64) {
        self.observer.tell(Event::Progress(self.place.progress(part)));
    }

    fn keep(&mut self, record: Record) -> Result<()> {
        let record = Record { pending: self.place.pending.clone(), ..record };
        if let Some(store) = &mut self.store {
            store.put(record)?;
        }
        self.save_if_due()
    }

    fn save_if_due(&mut self) -> Result<()> {
        match &mut self.store {
            Some(store) if store.is_due() => store.save(),
            _ => Ok(()),
        }
    }
}
