//! Runs the points of a sweep in turn, saving as it goes.

use std::ops::ControlFlow;
use std::time::Instant;

use sim::{Experiment, Plan, Shard, Simulator, Tally};

use super::signals::Signals;
use crate::args::Job;
use crate::failure::{Failure, Result, tell};
use crate::output::{Printer, Progress};
use crate::results::{Point, Record, Store};

pub(super) struct Runner {
    pub(super) plan: Plan,
    pub(super) shard: Shard,
    pub(super) planned: Option<u64>,
    pub(super) max_time: f64,
    pub(super) simulator: Simulator,
    pub(super) signals: Signals,
    pub(super) store: Option<Store>,
    pub(super) progress: Progress,
}

/// The relative cost of a point, for the time left.
pub(super) fn work(point: &Point) -> f64 {
    (point.bits + 10.0) / point.channel.capacity()
}

impl Runner {
    /// However the sweep ends, what it has is saved and the output is well formed.
    pub(super) fn run(mut self, jobs: &[Job], mut printer: Printer) -> Result<()> {
        let result = jobs.iter().try_for_each(|job| self.run_point(job, &mut printer));
        let finished = self.progress.without_bar(|| printer.finish());
        self.store.as_mut().map_or(Ok(()), Store::save)?;
        if let Err(Failure::Signal(_)) = result {
            self.progress.note(match self.store {
                Some(_) => "interrupted and saved; the same command resumes the run",
                None => "interrupted; with --output a run can be resumed",
            });
        }
        result.and(finished)
    }

    fn run_point(&mut self, job: &Job, printer: &mut Printer) -> Result<()> {
        self.progress.begin(job.point.to_string(), work(&job.point));
        let record = match self.saved(&job.point) {
            Some(saved)
                if self.plan.is_complete(&saved.tally) || saved.seconds >= self.max_time =>
            {
                saved
            }
            Some(saved) => self.extend(saved, job.experiment()?)?,
            None => {
                let experiment = job.experiment()?;
                let Some(record) = self.first_record(job.point, &experiment)? else {
                    return self.signals.check();
                };
                self.extend(record, experiment)?
            }
        };
        if record.tally.trials() > 0 {
            if let Some(store) = &mut self.store {
                keep(store, &record)?;
            }
            self.progress.without_bar(|| {
                record.warnings().iter().for_each(|warning| tell("warning", warning));
                printer.print(&record.row())
            })?;
        }
        self.signals.check()
    }

    /// What an earlier run left of this point.
    fn saved(&self, point: &Point) -> Option<Record> {
        let saved = self.store.as_ref()?.get(point, self.shard)?.clone();
        self.progress.skip_to(self.plan.progress(&saved.tally));
        let trials = saved.tally.trials();
        if trials > self.plan.trials() {
            self.progress
                .note(format!("{point}: the file has {trials} trials already, and keeps them"));
            return Some(saved);
        }
        Some(Record { planned: self.planned, ..saved })
    }

    /// A record of no trials, with its thresholds chosen. `None` if a signal ends the pilot.
    fn first_record(&mut self, point: Point, experiment: &Experiment) -> Result<Option<Record>> {
        let start = Instant::now();
        let mut saving = Ok(());
        let tuning = self.simulator.tune(experiment, point.scheme.stop.into(), || {
            self.progress.advance_to(0.0);
            saving = self.store.as_mut().filter(|store| store.is_due()).map_or(Ok(()), Store::save);
            go_on_if(saving.is_ok() && self.signals.check().is_ok())
        })?;
        saving?;
        Ok(tuning.map(|tuning| Record {
            point,
            shard: self.shard,
            planned: self.planned,
            thresholds: tuning.thresholds,
            fit: tuning.fit,
            tally: Tally::default(),
            seconds: start.elapsed().as_secs_f64(),
        }))
    }

    /// Adds trials until the plan is met, the time is up or a signal comes.
    fn extend(&mut self, record: Record, experiment: Experiment) -> Result<Record> {
        let start = Instant::now();
        let seconds = || record.seconds + start.elapsed().as_secs_f64();
        let mut saving = Ok(());
        let experiment = experiment.stopping_at(record.thresholds);
        let tally =
            self.simulator.resume(&experiment, &self.plan, record.tally.clone(), |tally| {
                self.progress
                    .advance_to(self.plan.progress(tally).max(seconds() / self.max_time).min(1.0));
                if let Some(store) =
                    self.store.as_mut().filter(|store| store.is_due() && tally.trials() > 0)
                {
                    saving =
                        keep(store, &Record { tally: tally.clone(), seconds: seconds(), ..record });
                }
                let has_time = seconds() < self.max_time || tally.trials() == 0;
                go_on_if(has_time && saving.is_ok() && self.signals.check().is_ok())
            })?;
        saving.map(|()| Record { tally, seconds: seconds(), ..record })
    }
}

fn keep(store: &mut Store, record: &Record) -> Result<()> {
    store.put(record.clone())?;
    if store.is_due() { store.save() } else { Ok(()) }
}

fn go_on_if(condition: bool) -> ControlFlow<()> {
    if condition { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}
