//! Runs the points of a sweep in turn, saving as it goes.

use std::ops::ControlFlow;
use std::time::Instant;

use sim::{Experiment, Plan, Shard, Simulator, Tally};

use super::forecast::Forecast;
use crate::error::{Error, Result};
use crate::fault::FORMAT_VERSION;
use crate::options::{Job, Point};
use crate::report::{Column, Event, Note, Observer, Progress, Row, Warning};
use crate::results::{Record, Store, cells};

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
    /// The name of the present point.
    label: String,
    /// The shares of the sweep's work that are done, and that the present point is.
    done: f64,
    present: f64,
    frames: u64,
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
        let label = String::new();
        Self { goal, simulator, store, observer, label, done: 0.0, present: 0.0, frames: 0 }
    }

    /// However the sweep ends, what it has is saved.
    pub(super) fn run(mut self, jobs: &[Job], columns: &[Column]) -> Result<()> {
        let total: f64 = jobs.iter().map(|job| work(&job.point)).sum();
        let result = jobs.iter().try_for_each(|job| {
            self.done += std::mem::replace(&mut self.present, work(&job.point) / total);
            self.label = job.point.to_string();
            self.run_point(job, columns)
        });
        self.store.as_mut().map_or(Ok(()), Store::save).and(result)
    }

    fn run_point(&mut self, job: &Job, columns: &[Column]) -> Result<()> {
        let record = match self.saved(&job.point)? {
            Some(saved)
                if self.goal.plan.is_complete(&saved.tally)
                    || saved.seconds >= self.goal.max_time =>
            {
                saved
            }
            Some(saved) => {
                let part = self.goal.plan.progress(&saved.tally);
                let experiment = job.experiment(|| self.wait_at(part))?;
                self.extend(saved, experiment)?
            }
            None => {
                let experiment = job.experiment(|| self.wait_at(0.0))?;
                let record = self.first_record(job.point, &experiment)?;
                self.extend(record, experiment)?
            }
        };
        if record.tally.trials() > 0 {
            self.keep(&record)?;
            self.advance_to(self.goal.plan.progress(&record.tally), false);
            record.warnings().for_each(|warning| self.observer.tell(Event::Warning(warning)));
            self.observer.tell(Event::Row(Row::new(columns, &cells(&record))));
        }
        self.observer.check()
    }

    /// What an earlier run left of this point.
    fn saved(&mut self, point: &Point) -> Result<Option<Record>> {
        let Some(store) = &self.store else { return Ok(None) };
        let Some(saved) = store.get(point, self.goal.shard)? else { return Ok(None) };
        self.advance_to(self.goal.plan.progress(&saved.tally), true);
        let trials = saved.tally.trials();
        if trials > self.goal.plan.trials() {
            self.observer.tell(Event::Note(Note::Kept { point: self.label.clone(), trials }));
            return Ok(Some(saved));
        }
        Ok(Some(Record { planned: self.goal.planned, ..saved }))
    }

    /// A record of no trials, with its thresholds chosen.
    fn first_record(&mut self, point: Point, experiment: &Experiment) -> Result<Record> {
        let start = Instant::now();
        let mut state = Ok(());
        let tuning = self.simulator.tune(experiment, point.stop.rule(), || {
            state = self.wait_at(0.0);
            go_on_if(state.is_ok())
        })?;
        let tuning = state.and(tuning.ok_or(Error::Cancelled))?;
        Ok(Record {
            point,
            shard: self.goal.shard,
            planned: self.goal.planned,
            pool: [].into(),
            origin: FORMAT_VERSION,
            thresholds: tuning.thresholds,
            fit: tuning.fit,
            tally: Tally::default(),
            seconds: start.elapsed().as_secs_f64(),
        })
    }

    /// Adds trials until the plan is met, the time is up or the caller cancels.
    fn extend(&mut self, record: Record, experiment: Experiment) -> Result<Record> {
        let start = Instant::now();
        let seconds = || record.seconds + start.elapsed().as_secs_f64();
        let Goal { plan, max_time, .. } = self.goal;
        let frames_before = self.frames;
        let frames = |tally: &Tally| frames_before + tally.trials() - record.tally.trials();
        let (mut saving, mut forecast) = (Ok(()), Forecast::default());
        let experiment = experiment.stopping_at(record.thresholds);
        let tally = self.simulator.resume(&experiment, &plan, record.tally.clone(), |tally| {
            self.frames = frames(tally);
            self.advance_to(plan.progress(tally).max(seconds() / max_time), false);
            if let Some(concern) = forecast.update(&plan, tally, seconds()) {
                self.observer.tell(Event::Warning(Warning::Point(self.label.clone(), concern)));
            }
            if tally.trials() > 0 && self.store.as_ref().is_some_and(Store::is_due) {
                let (tally, seconds) = (tally.clone(), seconds());
                saving = self.keep(&Record { tally, seconds, ..record.clone() });
            }
            let has_time = seconds() < max_time || tally.trials() == 0;
            go_on_if(has_time && saving.is_ok() && self.observer.check().is_ok())
        })?;
        self.frames = frames(&tally);
        saving.map(|()| Record { tally, seconds: seconds(), ..record.clone() })
    }

    /// Saves and listens to the caller while the present point stays at this part.
    fn wait_at(&mut self, part: f64) -> Result<()> {
        self.advance_to(part, false);
        self.save_if_due().and(self.observer.check())
    }

    /// Reports that this part of the present point is done.
    fn advance_to(&mut self, part: f64, resumed: bool) {
        let fraction = (self.done + part.min(1.0) * self.present).min(1.0);
        let progress = Progress { label: &self.label, fraction, frames: self.frames, resumed };
        self.observer.tell(Event::Progress(progress));
    }

    fn keep(&mut self, record: &Record) -> Result<()> {
        self.store.as_mut().map_or(Ok(()), |store| store.put(record))?;
        self.save_if_due()
    }

    fn save_if_due(&mut self) -> Result<()> {
        self.store.as_mut().filter(|store| store.is_due()).map_or(Ok(()), Store::save)
    }
}

fn go_on_if(condition: bool) -> ControlFlow<()> {
    if condition { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}
