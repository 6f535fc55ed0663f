//! Measures the thresholds of the automatic method, and prints `src/theta/tuning/measured.rs`, or with `--pairs` its neighbour.
//!
//! For each genus and precision it times the series and every sensible number of duplication steps, at points of
//! many heights, and keeps the thresholds that lose least against the best choice at each point.

mod points;

use certheta::ball::Bits;
use certheta::kernel::pairs::digits_for;
use certheta::series::{Point, Request};
use certheta::siegel::Selection;
use certheta::theta::tuning::{MEASURED_GENUS, PAIR_TIERS, TIERS, Thresholds, terms};
use certheta::{duplication, series};
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

const HEIGHTS: u32 = 14;

/// The least time of a few runs, which is the one least disturbed.
fn time(point: &Point, request: &Request, levels: u32) -> f64 {
    let (begin, mut best, mut runs) = (Instant::now(), f64::INFINITY, 0);
    while runs < 2 || begin.elapsed().as_secs_f64() < 1e-3 {
        let start = Instant::now();
        black_box(if levels == 0 {
            Some(series::evaluate(point, request))
        } else {
            duplication::evaluate(point, request, levels)
        });
        (best, runs) = (best.min(start.elapsed().as_secs_f64()), runs + 1);
    }
    best
}

fn tune(genus: usize, at_origin: bool, bits: u64) -> Thresholds {
    let request = Request::values(Selection::All, Bits(bits + 3));
    // From the most terms that could be worth summing, down to about one on each axis.
    let (tallest, widest) = (bits as f64 / 2.0, [150.0, 20.0, 13.0, 8.0][genus - 1]);
    let lowest = (tallest / (widest * widest)).max(0.6);
    let scale = |j: u32| lowest * (tallest / lowest).powf(f64::from(j) / f64::from(HEIGHTS));
    let inputs: Vec<_> =
        (0..HEIGHTS).map(|j| points::generic(genus, scale(j), at_origin, bits, j.into())).collect();
    let points: Vec<_> =
        inputs.iter().map(|(z, tau)| Point::new(z, tau).expect("the point is reduced")).collect();
    // The first call at a precision fills the caches.
    time(&points[0], &request, 1);
    let times = points.iter().map(|point| {
        let sensible =
            (0..).take_while(|&levels| levels < 2 || terms(point, request.precision, levels) > 2.0);
        sensible.map(|levels| time(point, &request, levels)).collect()
    });
    let times: Vec<Vec<f64>> = times.collect();

    // The time of each choice of steps, over the best from `least` steps on.
    let loss = |least: usize, levels: &dyn Fn(&Point) -> u32| -> f64 {
        let relative = points.iter().zip(&times).map(|(point, times)| {
            let chosen = times.get(levels(point) as usize).unwrap_or(&f64::INFINITY);
            chosen / times[least..].iter().copied().fold(f64::INFINITY, f64::min)
        });
        relative.sum()
    };
    let top = best(|top| loss(1, &|point| Thresholds { series: 0.0, top }.levels(point, request.precision)));
    Thresholds {
        series: best(|series| loss(0, &|point| Thresholds { series, top }.levels(point, request.precision))),
        top,
    }
}

/// Many thresholds do about equally well, and their median is the steadiest choice.
fn best(loss: impl Fn(f32) -> f64) -> f32 {
    let candidates = (8..96).map(|j| 2f32.powf(j as f32 / 8.0));
    let least = candidates.clone().map(&loss).fold(f64::INFINITY, f64::min);
    let good: Vec<_> = candidates.filter(|&threshold| loss(threshold) <= least * 1.004).collect();
    good[good.len() / 2]
}

/// A burst of noise can spoil one whole measurement.
fn median_of_three(genus: usize, at_origin: bool, bits: u64) -> Thresholds {
    let [a, b, c] = [(); 3].map(|()| tune(genus, at_origin, bits));
    let median = |a: f32, b: f32, c: f32| c.clamp(a.min(b), a.max(b));
    Thresholds { series: median(a.series, b.series, c.series), top: median(a.top, b.top, c.top) }
}

/// A threshold for the series in balls. Where pairs would serve, only the portable path sums in balls, and the path is
/// chosen once for each process.
fn in_balls(genus: usize, at_origin: bool, bits: u64) -> Thresholds {
    if digits_for(bits).is_none() {
        // In a higher genus the last tier would take minutes, and differs little from the one before.
        return median_of_three(genus, at_origin, if genus > 2 { bits.min(12288) } else { bits });
    }
    let output = Command::new(std::env::current_exe().expect("the program has a path"))
        .args(["--bench".into(), "--cell".into(), format!("{genus} {} {bits}", u8::from(at_origin))])
        .env("CERTHETA_PORTABLE", "1")
        .output()
        .expect("the program can run itself");
    let [series, top] = numbers(&String::from_utf8_lossy(&output.stdout));
    Thresholds { series, top }
}

fn numbers<const N: usize>(text: &str) -> [f32; N] {
    let mut words = text.split_whitespace();
    [(); N]
        .map(|()| words.next().and_then(|word| word.parse().ok()).expect("the other process gives numbers"))
}

fn print_rows(first_genus: usize, tiers: &[u64], measure: fn(usize, bool, u64) -> Thresholds) {
    for genus in first_genus..=MEASURED_GENUS {
        println!("    [");
        for at_origin in [true, false] {
            let measured = tiers.iter().map(|&bits| measure(genus, at_origin, bits));
            println!(
                "        {:.1?},",
                Vec::from_iter(measured.map(|Thresholds { series, top }| [series, top]))
            );
        }
        println!("    ],");
    }
    println!("];");
}

fn main() {
    let arguments: Vec<_> = std::env::args().collect();
    let has = |flag: &str| arguments.iter().any(|argument| argument == flag);
    // `cargo test --all-targets` runs this too, without the flag.
    if !has("--bench") {
        return;
    }
    if has("--cell") {
        let [genus, at_origin, bits] = numbers(&arguments[arguments.len() - 1]);
        let Thresholds { series, top } = median_of_three(genus as usize, at_origin == 1.0, bits as u64);
        return println!("{series} {top}");
    }
    println!("//! Written by `scripts/generate/tune`.\n");
    if has("--pairs") {
        assert!(digits_for(64).is_some(), "these thresholds need the vector path");
        println!("/// `[series, top]` by genus from 2 on, then for z = 0 and a generic z, then by tier.");
        println!(
            "pub const PAIR_THRESHOLDS: [[[[f32; 2]; super::PAIR_TIERS.len()]; 2]; super::MEASURED_GENUS - 1] = ["
        );
        print_rows(2, &PAIR_TIERS, median_of_three);
    } else {
        println!("/// `[series, top]` by genus, then for z = 0 and a generic z, then by tier.");
        println!("pub const THRESHOLDS: [[[[f32; 2]; super::TIERS.len()]; 2]; super::MEASURED_GENUS] = [");
        print_rows(1, &TIERS, in_balls);
    }
}
