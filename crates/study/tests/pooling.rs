//! Rows of several seeds as one row.

mod common;

use std::fs;
use std::path::Path;

use common::{attempt, csv, merge, simulate, table, texts};
use study::{Concern, Conflict, Stop, Table, Warning};

fn seed(seed: u64, trials: u64, stop: Stop) -> Table {
    let mut run = simulate(6.0, 0.1, trials);
    (run.sweep.epsilon, run.scheme.seed, run.scheme.stop) = (vec![0.05], seed, stop);
    table(&run)
}

fn plain(number: u64, trials: u64) -> Table {
    seed(number, trials, Stop::Standard)
}

fn pool(tables: &[&Table]) -> (Table, Vec<Conflict>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("seeds.csv");
    fs::write(&path, tables.iter().map(|table| csv(table)).collect::<String>()).unwrap();
    let mut task = merge(&[Path::new(&path)]);
    task.pool = true;
    let (table, warnings) = attempt(&task).unwrap();
    let conflict = |warning| match warning {
        Warning::Point(_, Concern::NotPooled(conflict)) => Some(conflict),
        _ => None,
    };
    (table, warnings.into_iter().filter_map(conflict).collect())
}

fn number(table: &Table, column: &str) -> f64 {
    table.rows().next().unwrap().number(column).unwrap()
}

#[test]
fn a_pooled_row_has_the_mean_and_the_variance_of_all_its_trials() {
    let parts = [plain(3, 300), plain(1, 500), plain(2, 200)];
    let other_point = table(&simulate(7.0, 0.1, 100));
    let (pooled, conflicts) = pool(&[&parts[0], &other_point, &parts[1], &parts[2]]);
    assert_eq!(conflicts, []);
    assert_eq!(texts(&pooled, "trials"), ["1000", "100"]);
    assert_eq!(texts(&pooled, "seeds"), ["3", "1"]);
    assert_eq!(texts(&pooled, "seed"), ["", "1"]);
    assert_eq!(texts(&pooled, "first_error")[0], "");
    let errors: f64 = parts.iter().map(|part| number(part, "errors")).sum();
    assert!(errors > 0.0 && number(&pooled, "errors") == errors);

    for column in ["length", "fer", "counted_length"] {
        let moments = |table| {
            let (n, mean) = (number(table, "trials"), number(table, column));
            (n, mean, number(table, &format!("{column}_se")).powi(2) * n * (n - 1.0))
        };
        let (_, mean, squares) = moments(&pooled);
        let parts = parts.each_ref().map(moments);
        let sum: f64 = parts.iter().map(|(n, own, _)| n * own).sum();
        let spread: f64 = parts.iter().map(|(n, own, s)| s + n * (own - mean).powi(2)).sum();
        assert!((sum / 1000.0 / mean - 1.0).abs() < 1e-12, "{column}");
        assert!((spread / squares - 1.0).abs() < 1e-9, "{column}");
    }
}

#[test]
fn no_trial_counts_twice_in_any_order_or_grouping() {
    let [a, b, c] = [1, 2, 3].map(|seed| plain(seed, 200));
    let (ab, bc) = (pool(&[&a, &b]).0, pool(&[&b, &c]).0);
    let all = texts(&pool(&[&a, &b, &c]).0, "state");
    for tables in [&[&c, &b, &a, &b][..], &[&ab, &c], &[&a, &plain(2, 50), &bc, &bc, &c]] {
        assert_eq!(texts(&pool(tables).0, "state"), all);
    }
    let lopsided = pool(&[&plain(1, 100), &plain(2, 400)]).0;
    for (overlapping, seed) in [(&bc, 2), (&plain(2, 300), 2), (&lopsided, 1)] {
        let (rows, conflicts) = pool(&[&ab, overlapping]);
        assert_eq!((rows.rows().len(), conflicts), (2, vec![Conflict::Overlap(seed)]));
    }
}

#[test]
fn seeds_that_tuned_their_own_thresholds_stay_apart() {
    let [a, b] = [1, 2].map(|number| seed(number, 100, Stop::Randomized));
    let (rows, conflicts) = pool(&[&a, &b]);
    assert_eq!(conflicts, [Conflict::SeedThresholds]);
    assert_eq!(texts(&rows, "seed"), ["1", "2"]);
}

#[test]
fn a_pooled_row_is_kept_beside_a_run_of_one_of_its_seeds() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.csv");
    fs::write(&path, csv(&pool(&[&plain(1, 100), &plain(2, 100)]).0)).unwrap();
    let mut run = simulate(6.0, 0.1, 150);
    (run.sweep.epsilon, run.output) = (vec![0.05], Some(path.clone()));
    assert_eq!(texts(&table(&run), "state"), texts(&plain(1, 150), "state"));
    assert_eq!(texts(&table(&merge(&[&path])), "trials"), ["200", "150"]);
}
